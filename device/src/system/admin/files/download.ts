import { isConfig, nameOf, reachablePath } from "../../../../common/card-paths.ts";
import { HttpError } from "../../../../common/errors.ts";
import { holdsSecrets } from "../../../base/secrets/secret-files.ts";
import { BytesBody } from "../../../net/http/bodies.ts";
import { fileResponse } from "../../../net/http/file-response.ts";
import { parameter } from "../../../net/http/input.ts";
import type { Request, Response } from "../../../net/http/message.ts";
import { NO_STORE, respond } from "../../../net/http/responses.ts";
import { redactedConfig } from "../settings/redact.ts";
import type { CardFiles } from "./card-files.ts";

const BYTES_TYPE = "application/octet-stream";

function open(files: CardFiles, path: string, request: Request): Response | undefined {
  if (isConfig(path)) return respond(200, BYTES_TYPE, new BytesBody(redactedConfig(files.core.board)));
  if (holdsSecrets(files.core, path))
    throw new HttpError(403, `${path} may hold secrets, so it is not sent.`);
  return fileResponse(request, files.volume, path, { type: BYTES_TYPE, cacheControl: NO_STORE });
}

/** A file as an attachment, which no browser shows, and which could run nothing if one did. */
export function download(files: CardFiles, request: Request): Response {
  const path = reachablePath(parameter(request.query, "path"));
  const response = open(files, path, request);
  if (!response) throw new HttpError(404, `${path} is not a file.`);
  const name = nameOf(path);
  const encoded = encodeURIComponent(name).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  response.headers["content-disposition"] =
    `attachment; filename="${name.replace(/[^ -~]|%/g, "_")}"; filename*=UTF-8''${encoded}`;
  response.headers["content-security-policy"] = "sandbox; default-src 'none'";
  return response;
}
