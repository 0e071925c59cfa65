import { HttpError } from "../../../common/errors.ts";
import { parameter, readText } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { JSON_TYPE, json, streamed, text } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { APPROVED, DELETED, DENIED, PENDING, parseStatus, type Status } from "./entry.ts";
import type { Guestbook } from "./guestbook.ts";
import { checkedId, readPageQuery } from "./query.ts";

const MAX_BATCH_OPERATIONS = 100;
const MAX_FORM_BYTES = 2048;

function checkedStatus(typed: string | undefined): Status {
  const status = parseStatus(typed);
  if (status !== undefined) return status;
  throw new HttpError(400, "status must be 0 (pending), 1 (approved), 2 (denied) or 3 (deleted).");
}

function filteredStatus(filter: string): Status | undefined {
  if (filter === "all") return undefined;
  if (filter === "new") return PENDING;
  if (filter === "approved") return APPROVED;
  if (filter === "denied") return DENIED;
  throw new HttpError(400, "filter must be new, approved, denied or all.");
}

async function list(book: Guestbook, request: Request): Promise<Response> {
  const status = filteredStatus(parameter(request.query, "filter") || "all");
  const query = readPageQuery(request.query);
  const response = streamed(JSON_TYPE, await book.list({ ...query, status }));
  return query.search ? book.searches.join(request, response) : response;
}

async function moderate(book: Guestbook, request: Request): Promise<Response> {
  const form = await readText(request, MAX_FORM_BYTES);
  const id = checkedId(parameter(form, "id") ?? parameter(form, "idx"));
  const isFound = await book.setStatus(id, checkedStatus(parameter(form, "status")));
  return isFound ? text(200, "OK") : text(404, "There is no such entry.");
}

function parseOperation(operation: string): readonly [id: string, status: Status] {
  const colon = operation.indexOf(":");
  if (colon < 0) throw new HttpError(400, "ops must be ID:STATUS pairs, separated by commas.");
  return [checkedId(operation.slice(0, colon)), checkedStatus(operation.slice(colon + 1))];
}

async function moderateBatch(book: Guestbook, request: Request): Promise<Response> {
  const operations = (parameter(await readText(request, MAX_FORM_BYTES), "ops") ?? "").split(
    ",",
    MAX_BATCH_OPERATIONS + 1,
  );
  if (operations.length > MAX_BATCH_OPERATIONS) {
    throw new HttpError(400, `A batch takes at most ${MAX_BATCH_OPERATIONS} operations.`);
  }
  // One malformed operation refuses the batch before any is applied.
  operations.forEach(parseOperation);
  let applied = 0;
  let deletes = 0;
  for (const operation of operations) {
    const [id, status] = parseOperation(operation);
    await book.core.timers.pause(0);
    if (!(await book.setStatus(id, status))) continue;
    applied++;
    if (status === DELETED) deletes++;
  }
  return json({ applied, submitted: operations.length, deletes });
}

const TABLE = routeTable<Guestbook>([
  { method: "GET", path: "/guestbook/pending", handle: list },
  { method: "POST", path: "/guestbook/moderate", handle: moderate },
  { method: "POST", path: "/guestbook/moderate-batch", handle: moderateBatch },
]);

/** Moderation. These routes check no credentials: they belong behind the admin guards. */
export function guestbookAdminRoutes(book: Guestbook): Routes {
  return bindRoutes(TABLE, book);
}
