import { decodeUtf8 } from "#shared/text";
import type { Request, Response } from "../../net/http/message.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import type { CardFiles } from "../admin/files/card-files.ts";
import { receiveUpload } from "../admin/files/upload.ts";
import { plainPage } from "../plain-page/plain-page.ts";
import { donePage, RESCUE_PATH, refusalPage } from "../update/outcome-page.ts";
import type { Updater } from "../update/updater.ts";
import { rescuePieces } from "./rescue-page.ts";

interface Rescue {
  readonly updater: Updater;
  readonly files: CardFiles;
}

function showPage({ updater }: Rescue): Response {
  return plainPage(updater.core.board.crypto, "Rescue", rescuePieces(updater));
}

/** The file manager's short answer, which for `config.txt` lists its mistakes. */
function describeUpload({ body }: Response): string {
  const bytes = new Uint8Array(body?.length ?? 0);
  body?.read(bytes);
  body?.close();
  return decodeUtf8(bytes).replace(/^OK\.?/, "The file is in place.");
}

async function upload({ updater, files }: Rescue, request: Request): Promise<Response> {
  try {
    return donePage(updater.core, "Uploaded", describeUpload(await receiveUpload(files, request)));
  } catch (error) {
    return refusalPage(updater.core, request, error);
  }
}

function restart({ updater }: Rescue, request: Request): Response {
  try {
    updater.restart("asked for on the rescue page");
    return donePage(updater.core, "Restarting", "The chip will be back in a few seconds.");
  } catch (error) {
    return refusalPage(updater.core, request, error);
  }
}

const TABLE = routeTable<Rescue>([
  { method: "GET", path: RESCUE_PATH, handle: showPage },
  { method: "POST", path: `${RESCUE_PATH}/upload`, handle: upload },
  { method: "POST", path: `${RESCUE_PATH}/restart`, handle: restart },
]);

/** Admin routes, unguarded. */
export function rescueRoutes(updater: Updater, files: CardFiles): Routes {
  return bindRoutes(TABLE, { updater, files });
}
