import { bindRoutes, type Routes, routeTable } from "../../../net/http/router.ts";
import type { CardFiles } from "./card-files.ts";
import { makeFolder, remove, rename } from "./changes.ts";
import { download } from "./download.ts";
import { listFolder, listTree } from "./listings.ts";
import { receiveUpload } from "./upload.ts";

const TABLE = routeTable<CardFiles>([
  { method: "POST", path: "/_upload", handle: receiveUpload },
  { method: "GET", path: "/admin/files", handle: listFolder },
  { method: "GET", path: "/admin/download", handle: download },
  { method: "GET", path: "/admin/backup/list", handle: listTree },
  { method: "POST", path: "/admin/mkdir", handle: makeFolder },
  { method: "POST", path: "/admin/rename", handle: rename },
  { method: "POST", path: "/admin/delete", handle: remove },
]);

/** The file manager. */
export function fileRoutes(files: CardFiles): Routes {
  return bindRoutes(TABLE, files);
}
