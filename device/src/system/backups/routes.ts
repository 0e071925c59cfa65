import { HttpError } from "../../../common/errors.ts";
import { isCardFull, removeIfPresent } from "../../base/storage/files.ts";
import { isDate } from "../../base/time/calendar.ts";
import type { Volume } from "../../board.ts";
import { BytesBody, FileBody } from "../../net/http/bodies.ts";
import { parameter, readText } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { JSON_TYPE, json, respond, text } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import type { Backups } from "./backups.ts";
import { BACKUP_FOLDER } from "./places.ts";
import { get, readReply, requireLink } from "./relay.ts";
import { appendBody, requireRestorable } from "./staging.ts";

const MAX_FORM_BYTES = 1024;
/** Some 70 snapshots. */
const MAX_UNSPOOLED_BYTES = 4096;

/** A file that goes once it has been sent. */
class SpooledBody extends FileBody {
  readonly #volume: Volume;
  readonly #path: string;

  constructor(volume: Volume, path: string) {
    super(volume.openRead(path));
    this.#volume = volume;
    this.#path = path;
  }

  override close(): void {
    super.close();
    try {
      this.#volume.remove(this.#path);
    } catch {
      // The card is out, and a leftover does no harm.
    }
  }
}

/** A list can be longer than the chip's memory, and arrives at the relay's pace, so it passes through the card. */
async function relayList({ core }: Backups, path: string): Promise<Response> {
  requireLink(core.link);
  const volume = core.storage.requireVolume();
  const reply = await get(core.link, path);
  let number = Math.floor(core.timers.nowMs());
  while (volume.stat(`${BACKUP_FOLDER}/${number}.tmp`)) number++;
  const spool = `${BACKUP_FOLDER}/${number}.tmp`;
  try {
    await appendBody(volume, reply, spool);
    return respond(200, JSON_TYPE, new SpooledBody(volume, spool));
  } catch (error) {
    reply.close();
    removeIfPresent(volume, spool);
    // A full card can still show a short list.
    const short = isCardFull(error) ? await readReply(await get(core.link, path), MAX_UNSPOOLED_BYTES) : "";
    if (!short.endsWith("]}")) throw error;
    return respond(200, JSON_TYPE, new BytesBody(short));
  }
}

/** The query and the form together, so that a field may come in either. */
async function readFields(request: Request): Promise<string> {
  return `${request.query}&${await readText(request, MAX_FORM_BYTES)}`;
}

function dateIn(fields: string): string {
  const date = parameter(fields, "date") ?? "";
  // One that was set aside has more after its date.
  if (!isDate(date.replace(/-[a-z]{1,9}-\d{1,4}$/, "")))
    throw new HttpError(400, "Give the snapshot's date, such as date=2026-04-20.");
  return date;
}

/** A manifest's paths have no leading slash, and the card's have one. */
function pathIn(fields: string): string {
  const path = parameter(fields, "path") ?? "";
  return !path || path.startsWith("/") ? path : `/${path}`;
}

async function backUpNow(backups: Backups, request: Request): Promise<Response> {
  backups.request(parameter(await readFields(request), "force") === "1");
  return text(200, "Backup started.");
}

function checkBucket(backups: Backups): Response {
  requireLink(backups.core.link);
  void backups.checkBucket();
  return text(200, "R2 test started.");
}

function bucketResult({ health, core }: Backups): Response {
  return json({
    at_unix: health ? Math.floor(health.atMs / 1000) : 0,
    age_s: health ? Math.max(0, Math.floor((core.time.unixMs() - health.atMs) / 1000)) : -1,
    pass: health?.pass ?? false,
    detail: health?.detail ?? "",
  });
}

async function begin(backups: Backups, date: string, path: string): Promise<Response> {
  if (backups.isRunning) throw new HttpError(409, "A backup is running. Try again when it has ended.");
  await backups.restorer.begin(date, path);
  return text(200, "Restore started.");
}

async function restore(backups: Backups, request: Request): Promise<Response> {
  const fields = await readFields(request);
  const date = dateIn(fields);
  const path = pathIn(fields);
  if (path) requireRestorable(path);
  requireLink(backups.core.link);
  return begin(backups, date, path);
}

async function cancel({ restorer }: Backups): Promise<Response> {
  await restorer.cancel();
  return text(200, "Restore cancelled.");
}

async function upload({ restorer }: Backups, request: Request): Promise<Response> {
  await restorer.upload(pathIn(request.query), request);
  return text(200, "Received.");
}

function applyUpload(backups: Backups): Response {
  if (backups.isRunning) throw new HttpError(409, "A backup is running. Try again when it has ended.");
  backups.restorer.applyUpload();
  return text(200, "Putting the files in place. The chip restarts next.");
}

const TABLE = routeTable<Backups>([
  { method: "POST", path: "/admin/backup-now", handle: backUpNow },
  { method: "GET", path: "/admin/backup-status", handle: (backups) => json(backups.status()) },
  { method: "POST", path: "/admin/r2-healthcheck", handle: checkBucket },
  { method: "GET", path: "/admin/r2-healthcheck-result", handle: bucketResult },
  { method: "GET", path: "/admin/snapshots", handle: (backups) => relayList(backups, "snapshots") },
  {
    method: "GET",
    path: "/admin/snapshots/files",
    handle: (backups, { query }) => relayList(backups, `snapshots/${dateIn(query)}`),
  },
  { method: "POST", path: "/admin/restore", handle: restore },
  { method: "GET", path: "/admin/restore-status", handle: ({ restorer }) => json(restorer.status()) },
  { method: "POST", path: "/admin/restore/cancel", handle: cancel },
  { method: "POST", path: "/admin/restore/begin", handle: (backups) => begin(backups, "", "") },
  { method: "POST", path: "/admin/restore/file", handle: upload },
  { method: "POST", path: "/admin/restore/apply", handle: applyUpload },
]);

/** For the admin router only: nothing here checks who is asking. */
export function backupAdminRoutes(backups: Backups): Routes {
  return bindRoutes(TABLE, backups);
}
