import * as v from "valibot";
import { decodeJsonPayload, ProtocolError } from "#shared/frames";
import { isNonce } from "#shared/handshake";

/** The queries share the socket's 16 KB attachment with the latest stats. */
const MAX_QUERIES_LENGTH = 3000;
const MAX_PAGE_LENGTH = 256;

const HeadersSchema = v.record(
  v.pipe(v.string(), v.regex(/^[a-z0-9!#$%&'*+.^_`|~-]+$/)),
  v.pipe(v.string(), v.regex(/^[^\0\r\n]*$/)),
);

export const QueriesSchema = v.array(v.tuple([v.string(), v.array(v.string())]));

/** All of `hello` that is the same in every version. */
export const VersionSchema = v.object({ version: v.number() });

export const HelloSchema = v.object({
  nonce: v.custom<string>(isNonce),
  proof: v.optional(v.string(), ""),
  deviceProof: v.optional(v.string(), ""),
  probe: v.optional(v.boolean()),
  purge: v.optional(v.boolean()),
  firmware: v.pipe(v.string(), v.maxLength(100)),
  maxStreams: v.pipe(v.number(), v.integer(), v.minValue(1)),
  queries: v.pipe(
    QueriesSchema,
    v.check((queries) => JSON.stringify(queries).length <= MAX_QUERIES_LENGTH),
  ),
});
export type CheckedHello = v.InferOutput<typeof HelloSchema>;

export const EventSchema = v.object({ name: v.string(), data: v.optional(v.unknown()) });

export const RequestHeadSchema = v.object({
  method: v.pipe(v.string(), v.regex(/^[A-Z]+$/)),
  url: v.pipe(v.string(), v.startsWith("/")),
  headers: HeadersSchema,
});

export const ResponseHeadSchema = v.object({
  status: v.pipe(v.number(), v.integer(), v.minValue(200), v.maxValue(599)),
  headers: HeadersSchema,
  page: v.optional(v.pipe(v.string(), v.maxLength(MAX_PAGE_LENGTH))),
});

/** Throws `ProtocolError` for a payload of the wrong shape. */
export function parsePayload<T>(schema: v.GenericSchema<unknown, T>, payload: Uint8Array, frame: string): T {
  const result = v.safeParse(schema, decodeJsonPayload(payload));
  if (!result.success) throw new ProtocolError(`malformed ${frame}`);
  return result.output;
}
