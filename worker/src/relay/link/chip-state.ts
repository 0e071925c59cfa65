import * as v from "valibot";
import { QueriesSchema } from "./schemas.ts";

/** What is known of the chip. While it is linked this lives on its socket, where updates cost no rows. */
export const ChipStateSchema = v.object({
  version: v.literal(1),
  isLinked: v.boolean(),
  firmware: v.string(),
  maxStreams: v.number(),
  queries: QueriesSchema,
  heardAt: v.number(),
  /** No stream of this link has had this id or a higher one. */
  unusedStreamId: v.number(),
  /** The latest `stats` event as it came, which bounds its size. */
  report: v.optional(v.object({ receivedAt: v.number(), payload: v.instance(Uint8Array) })),
});

export type ChipState = v.InferOutput<typeof ChipStateSchema>;

/** The socket that was the link before the object hibernated. */
export function findLinkedSocket(sockets: readonly WebSocket[]): [WebSocket, ChipState] | undefined {
  for (const socket of sockets) {
    const attachment = v.safeParse(ChipStateSchema, socket.deserializeAttachment());
    if (attachment.success && attachment.output.isLinked) return [socket, attachment.output];
  }
}
