import type { FileInfo, ReadableVolume } from "../../board.ts";
import { FileBody } from "./bodies.ts";
import type { Request, Response } from "./message.ts";
import { respond, text } from "./responses.ts";

type ByteRange = readonly [start: number, end: number];

/** One range, with `end` exclusive. A malformed header or several ranges give undefined: send everything. */
function parseRange(header: string, size: number): ByteRange | undefined {
  const [, first, last] = /^bytes=(\d{0,20})-(\d{0,20})$/.exec(header) ?? [];
  if (!first) return last ? [Math.max(0, size - Number(last)), size] : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return [Number(first), last ? Math.min(size, Number(last) + 1) : size];
}

export interface FileOptions {
  readonly type: string;
  readonly cacheControl: string;
  /** Stands in for the file's time in its `etag`, on a volume that keeps none. */
  readonly revision?: string;
  /** The file is the gzipped form of another. */
  readonly isPacked?: boolean;
}

/** A size alone would not tell a file from its replacement, so the chip's flash gives none. */
function fileEtag(
  { size, modified }: FileInfo,
  { revision = "", isPacked }: FileOptions,
): string | undefined {
  if (!modified && !revision) return undefined;
  return `"${size.toString(36)}-${modified.toString(36)}${revision}${isPacked ? "z" : ""}"`;
}

/** Streams a file with `etag` and `Range` support. Undefined when there is no such file. */
export function fileResponse(
  request: Request,
  volume: ReadableVolume,
  path: string,
  options: FileOptions,
): Response | undefined {
  const info = volume.stat(path);
  if (!info || info.isDirectory) return undefined;
  const etag = fileEtag(info, options);
  const wanted = (request.header("if-range") ?? etag) === etag ? request.header("range") : undefined;
  const range = wanted === undefined ? undefined : parseRange(wanted, info.size);
  const [start, end] = range ?? [0, info.size];
  if (range && start >= end) {
    const refusal = text(416, "That range is outside the file.");
    refusal.headers["content-range"] = `bytes */${info.size}`;
    return refusal;
  }
  const body = new FileBody(volume.openRead(path), start, end);
  const response = respond(range ? 206 : 200, options.type, body, options.cacheControl);
  if (etag) response.headers.etag = etag;
  response.headers["accept-ranges"] = "bytes";
  if (range) response.headers["content-range"] = `bytes ${start}-${end - 1}/${info.size}`;
  return response;
}
