import { expect } from "vitest";
import {
  MAX_MESSAGE_BYTES,
  startUplink,
  UPGRADED,
} from "../../device/moddable/board/net/uplink/testing/rig.ts";
import { fuzz, inPieces } from "./harness/fuzz.ts";

const answer = (frames) => Buffer.concat([Buffer.from(UPGRADED), Buffer.from(frames, "hex")]);
const REFUSAL = /^(the (server|upgrade|answer to the upgrade) |closed by the server )[ -~]+$/;

fuzz("the link's WebSocket", {
  samples: {
    messages: answer(`8203010203827e0080${"07".repeat(128)}`),
    fragments: answer("0202010289016100008a00800103"),
  },
  maxBytes: 5000,
  runs: 500,
  limits: { steps: 200_000, valueBytes: 4200 },
  run(input) {
    const { uplink, heard, arrive, runTimers } = startUplink();
    uplink.onWritable();
    for (const piece of inPieces(input)) arrive(piece);
    runTimers();
    for (const message of heard.filter(Buffer.isBuffer))
      expect(message.length).toBeLessThanOrEqual(MAX_MESSAGE_BYTES);
    const reasons = heard.filter((news) => typeof news === "string" && news !== "open");
    if (reasons.length > 0) expect(reasons).toEqual([expect.stringMatching(REFUSAL)]);
    return reasons.length === 0;
  },
});
