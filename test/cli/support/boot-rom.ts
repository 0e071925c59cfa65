import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { inflateSync } from "node:zlib";
import { onTestFinished } from "vitest";

const [END, ESCAPE] = [0xc0, 0xdb];
const ESP32_MAGIC = 0x00f01d83;
const REGISTERS = { magic: 0x40001000, spiData: 0x3ff42080, clockDivider: 0x3ff40014 };

function frame(bytes) {
  const escaped = [...bytes].flatMap((byte) =>
    byte === END ? [ESCAPE, 0xdc] : byte === ESCAPE ? [ESCAPE, 0xdd] : byte,
  );
  return Buffer.from([END, ...escaped, END]);
}

function unframe(text) {
  return Buffer.from(text.replaceAll("\xdb\xdc", "\xc0").replaceAll("\xdb\xdd", "\xdb"), "latin1");
}

/** A stand-in for an ESP32 in download mode, with esptool's stub already running. */
function answerLoader(socket, board) {
  let unread = "";
  let writing;
  const reply = (command, value = 0, data = [], status = [0, 0]) => {
    const head = Buffer.from([1, command, data.length + 2, 0, 0, 0, 0, 0]);
    head.writeUInt32LE(value, 4);
    socket.write(frame([...head, ...data, ...status]));
  };
  const values = {
    [REGISTERS.magic]: ESP32_MAGIC,
    [REGISTERS.spiData]: (Math.log2(board.flash.length) << 16) | 0x40ef,
    [REGISTERS.clockDivider]: 347,
  };
  const obey = (packet) => {
    const [command, data] = [packet[1], packet.subarray(8)];
    if (command === 0x08) for (let copy = 1; copy < 8; copy++) reply(command);
    if (command === 0x0a) return reply(command, values[data.readUInt32LE(0)]);
    if (command === 0x14) return reply(0, 0, [], [1, 5]);
    if (command === 0x10) writing = { at: data.readUInt32LE(12), pieces: [] };
    if (command === 0x11) writing.pieces.push(data.subarray(16));
    if (command === 0x12 && !board.losesWrites)
      inflateSync(Buffer.concat(writing.pieces)).copy(board.flash, writing.at);
    if (command !== 0x13) return reply(command);
    const at = data.readUInt32LE(0);
    reply(
      command,
      0,
      createHash("md5")
        .update(board.flash.subarray(at, at + data.readUInt32LE(4)))
        .digest(),
    );
  };
  socket.on("data", (bytes) => {
    const pieces = (unread + bytes.toString("latin1")).split("\xc0");
    unread = pieces.pop();
    for (const piece of pieces) if (piece) obey(unframe(piece));
  });
}

/** A board on a cable. The first connection meets the loader, and later ones the simulated chip's `console`. */
export async function plugInBoard(console, { megabytes = 4, losesWrites = false, isLoading = true } = {}) {
  const board = { flash: Buffer.alloc(megabytes << 20, 0x5a), losesWrites, isLoading, sockets: [] };
  const server = createServer({ noDelay: true }, (socket) => {
    board.sockets.push(socket.on("error", () => {}));
    if (board.isLoading) answerLoader(socket, board);
    else {
      console.onOutput = (bytes) => socket.write(bytes);
      socket.on("data", (bytes) => console.send(bytes));
    }
    board.isLoading = false;
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return Object.assign(board, { port: `socket://127.0.0.1:${server.address().port}` });
}
