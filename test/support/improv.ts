import { ImprovSerial } from "improv-wifi-serial-sdk/dist/serial.js";
import { onTestFinished } from "vitest";

const QUIET = { log() {}, debug() {}, error() {} };

/** Improv's own client, on a simulated chip's serial port. */
export async function openImprov(console) {
  const port = {
    readable: new ReadableStream({
      start: (controller) => Object.assign(console, { onOutput: (bytes) => controller.enqueue(bytes) }),
      cancel: () => void Object.assign(console, { onOutput: undefined }),
    }),
    writable: new WritableStream({ write: (bytes) => console.send(bytes) }),
  };
  const client = new ImprovSerial(port, QUIET);
  onTestFinished(() => client.close());
  await client.initialize(60_000);
  return client;
}
