import { expect } from "vitest";
import { helloEspFiles } from "../../device/src/helloesp/testing/helloesp-card.ts";
import { bootChip, IMAGE, OWNER, usedCard } from "./chip.ts";
import { fuzz, inPieces, startCounting } from "./harness/fuzz.ts";

const card = await usedCard(helloEspFiles(2));
const FORM = "application/x-www-form-urlencoded";

const get = (url, headers = "") => `GET ${url} HTTP/1.1\r\n${OWNER}${headers}\r\n`;

const isSuccess = (received) => received !== "" && !/HTTP\/1\.1 [45]\d\d/.test(received);

async function send(bytes, opening?) {
  const chip = await bootChip(card.clone());
  const socket = chip.network.admitClient();
  if (opening) socket.send(opening);
  await chip.clock.advance();
  startCounting();
  for (const piece of inPieces(bytes)) socket.send(piece);
  await chip.clock.advance();
  expect(socket.received).toMatch(/^(HTTP\/1\.1 (?!500)|$)/);
  socket.hangUp();
  await chip.expectUnharmed();
  expect((await chip.get("/ping")).text).toBe("pong");
  return socket.received;
}

fuzz("HTTP heads, paths and queries", {
  samples: {
    page: get("/", 'Accept-Encoding: gzip;q=0.5, br\r\nCookie: a=b\r\nIf-None-Match: W/"1"\r\n'),
    range:
      get("/clip.mp4", "Range: bytes=10-99\r\n") +
      get("/clip.mp4", "Range: bytes=-5\r\nConnection: close\r\n"),
    old: "HEAD /stats HTTP/1.0\n\n",
    search: get("/guestbook/entries?page=1&q=Hi%2C+Ada") + get("/guestbook/replies?id=e0000001"),
    history: get("/stats/weekly/2026-W16") + get("/logs/hourly/2026-04") + get("/logs/2026-04-19"),
    things: get("/api/things/lamp", "Origin: http://192.168.1.20\r\nSec-Fetch-Site: same-origin\r\n"),
    files: get("/admin/files?path=/www") + get("/admin/download?path=/www/index.html"),
    post: `POST /guestbook/submit HTTP/1.1\r\n${OWNER}Expect: 100-continue\r\nContent-Length: 16\r\n\r\nname=A&message=B`,
  },
  maxBytes: 20_000,
  runs: 100,
  limits: { steps: 500_000, valueBytes: 8192 },
  run: async (input) => isSuccess(await send(input)),
});

const part = (disposition, content) =>
  `--cut\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`;
const BODIES = {
  "/guestbook/submit": [FORM, "name=Ada+L&message=Hi%2C+%F0%9F%91%8B&reply_to=e0000001"],
  "/guestbook/moderate": [FORM, "id=e0000001&status=3"],
  "/guestbook/moderate-batch": [FORM, "ops=e0000001:2,e0000002:1"],
  "/admin/settings": [
    FORM,
    "site_title=Caf%C3%A9&timezone=Europe/Berlin&latitude=52,5&longitude=13.4&status_led=2",
  ],
  "/admin/rename": [FORM, "path=/www/clip.mp4&to=/www/film.mp4"],
  "/admin/mkdir": [FORM, "path=/www/new"],
  "/api/things/wheels": ["application/json", '{"value":{"speed":100,"steering":-50}}'],
  "/api/things/glow": ["application/json", '{"value":"#ff8800"}'],
  "/api/things/note": ["application/json", '{"value":"Back at \\u0035"}'],
  "/_upload": [
    "multipart/form-data; boundary=cut",
    `${part('name="path"', "/www")}${part('name="file"; filename="a b.txt"', "one\r\n--cu two")}--cut--\r\n`,
  ],
  "/_ota": ["application/octet-stream", IMAGE],
};

fuzz("forms, JSON writes, multipart uploads and firmware images", {
  samples: Object.fromEntries(Object.entries(BODIES).map(([url, [, body]]) => [url, body])),
  maxBytes: 10_000,
  runs: 100,
  limits: { steps: 500_000, valueBytes: 16_384 },
  async run(body, url) {
    const head = `POST ${url} HTTP/1.1\r\n${OWNER}Content-Type: ${BODIES[url][0]}\r\nContent-Length: ${body.length}\r\n\r\n`;
    const received = await send(body, head);
    expect(received).toMatch(/^HTTP/);
    return isSuccess(received);
  },
});

/** With a mask of zeros, so that the text can be mutated in the clear. */
function frame(first, content) {
  const payload = Buffer.from(content);
  const { length } = payload;
  return Buffer.from([
    first,
    ...(length < 126 ? [0x80 | length] : [0xfe, length >> 8, length]),
    0,
    0,
    0,
    0,
    ...payload,
  ]);
}
const UPGRADE = get("/ws", "Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: a2V5\r\n");
const WRITE = '{"ref":1,"id":"fan","value":128}';

fuzz("WebSocket frames and messages", {
  samples: {
    whole: Buffer.concat([frame(0x81, WRITE.padEnd(200)), frame(0x89, "ping"), frame(0x88, [3, 232])]),
    fragments: Buffer.concat([frame(0x01, WRITE.slice(0, 9)), frame(0x8a, ""), frame(0x80, WRITE.slice(9))]),
    message: WRITE,
  },
  maxBytes: 3000,
  runs: 60,
  limits: { steps: 500_000, valueBytes: 4096 },
  async run(input, sample) {
    const received = await send(sample === "message" ? frame(0x81, input) : input, UPGRADE);
    expect(received).toMatch(/^HTTP\/1\.1 101/);
    expect(received).not.toContain('"status":500');
    return received.includes('"status":200');
  },
});
