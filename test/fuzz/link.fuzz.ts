import { expect, vi } from "vitest";
import { CloseCode, decodeFrames, encodeFrame, FrameType, ProtocolError } from "../../shared/src/frames.ts";
import { MAX_MESSAGE_TO_CHIP_BYTES } from "../../shared/src/limits.ts";
import { Connection } from "../../worker/src/relay/link/connection.ts";
import { HelloSchema, parsePayload } from "../../worker/src/relay/link/schemas.ts";
import { bootChip, KEY, usedCard } from "./chip.ts";
import { fuzz, OFF_CHIP, startCounting } from "./harness/fuzz.ts";

const card = await usedCard();
const NONCE = "0".repeat(32);

/** A frame is a line of its type, its stream and its payload, so that a mutant's lengths still add up. */
const script = (...frames) =>
  frames
    .map(([type, stream, payload = ""]) => {
      const text = typeof payload === "string" ? payload : JSON.stringify(payload);
      return String.fromCharCode(FrameType[type], stream) + text;
    })
    .join("\n");

function messagesOf(input, sample) {
  if (sample === "raw") return [input];
  const lines = input.toString("latin1").split("\n");
  return lines
    .map((line) => Buffer.from(line, "latin1"))
    .map((line) => encodeFrame(line[0], line[1], line.subarray(2)));
}

const raw = (text) => Buffer.concat(messagesOf(Buffer.from(text), ""));
const request = (url, headers = {}, method = "GET") => ({
  method,
  url,
  headers,
  address: "203.0.113.7",
  country: "NZ",
});
const VIEW = { time: 1_776_675_600, country: "NZ", method: "GET", path: "/", status: 200 };
const DOWNLOAD = script(
  ["request", 1, request("/clip.mp4", { range: "bytes=1-", "accept-encoding": "gzip" })],
  ["end", 1],
  ["credit", 1, "\0\0 \0"],
  ["ping", 0],
);

fuzz("link frames, at the chip", {
  samples: {
    raw: raw(DOWNLOAD),
    handshake: script(
      ["challenge", 0, { versions: [1], nonce: NONCE }],
      ["welcome", 0, { proof: NONCE + NONCE }],
    ),
    download: DOWNLOAD,
    search: script(
      ["request", 3, request("/guestbook/entries?q=Ada")],
      ["request", 5, request("/")],
      ["reset", 3, "left"],
    ),
    post: script(
      ["request", 7, request("/guestbook/submit", { "content-length": "16" }, "POST")],
      ["data", 7, "name=A&message=B"],
      ["end", 7],
    ),
    views: script(["event", 0, { name: "views", data: { id: "a1", visits: [["NZ", 3]], recent: [VIEW] } }]),
  },
  maxBytes: 6000,
  runs: 100,
  limits: { steps: 500_000, valueBytes: 8192 },
  async run(input, sample) {
    const chip = await bootChip(card.clone());
    const [uplink] = chip.network.uplinks;
    if (sample === "handshake") uplink.listener.onOpen();
    else uplink.greet(KEY);
    startCounting();
    for (const message of messagesOf(input, sample)) {
      if (!uplink.closed) uplink.deliver(message.subarray(0, MAX_MESSAGE_TO_CHIP_BYTES));
      if (!uplink.closed) uplink.drain();
      await chip.clock.advance();
    }
    expect([undefined, ...Object.values(CloseCode)]).toContain(uplink.closed?.code);
    expect(uplink.sentJson(FrameType.response).filter(({ status }) => status === 500)).toEqual([]);
    const isAccepted = uplink.closed?.code !== CloseCode.protocol;
    if (!uplink.closed) uplink.listener.onClosed("closed");
    for (const url of ["/console.json", "/countries", "/stats"]) JSON.parse((await chip.get(url)).text);
    await chip.expectUnharmed();
    return isAccepted;
  },
});

const REPLY = script(
  ["response", 1, { status: 200, headers: { etag: '"1"' }, page: "/" }],
  ["data", 1, "Hello"],
  ["end", 1],
);

fuzz("link frames, at the relay", {
  samples: {
    raw: raw(REPLY),
    reply: REPLY,
    hello: JSON.stringify({
      version: 1,
      nonce: NONCE,
      proof: "",
      firmware: "1.0.0",
      maxStreams: 4,
      queries: [["/a", ["q"]]],
    }),
    call: script(
      ["request", 2, { method: "GET", url: "/a", headers: {} }],
      ["data", 2, "x"],
      ["credit", 2, "\0\0 \0"],
      ["end", 2],
      ["reset", 1],
    ),
    events: script(["event", 0, { name: "stats", data: { visitors: 1 } }], ["ping", 0]),
  },
  maxBytes: 10_000,
  runs: 500,
  limits: { ...OFF_CHIP, steps: 500_000, valueBytes: 32_768 },
  async run(input, sample) {
    // Node's `Request` refuses some calls that workerd's takes. The relay logs that, and resets their streams.
    vi.spyOn(console, "error").mockImplementation(() => {});
    const socket = { send: (message) => [...decodeFrames(message)], close() {}, serializeAttachment() {} };
    const clock = { now: () => 0, after: () => () => {} };
    const services = { fetch: () => new Response("done") };
    const link = new Connection(
      socket,
      { maxStreams: 1, unusedStreamId: 1 },
      { clock, services, onEvent() {} },
    );
    const stream = await link.streams.open(request("/"));
    const head = stream.response().catch(() => undefined);
    let isAccepted = true;
    try {
      if (sample === "hello") parsePayload(HelloSchema, input, "hello");
      else for (const message of messagesOf(input, sample)) link.receive(Uint8Array.from(message).buffer);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      isAccepted = false;
    }
    link.close(CloseCode.protocol, "");
    const { status = 200 } = (await head) ?? {};
    expect(new Response(null, { status }).status).toBe(status);
    return isAccepted;
  },
});
