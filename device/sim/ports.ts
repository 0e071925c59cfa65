import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { SetupError } from "../host/errors.ts";
import { LOOPBACK } from "./board/radio.ts";

/** Listens on loopback and returns the URL. `flag` is what the user may change if the port is taken. */
export async function listenOnLoopback(server: Server, port: number, flag: string): Promise<string> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const problem = code === "EADDRINUSE" ? "is already in use" : `cannot be opened (${code})`;
    throw new SetupError(`Port ${port} ${problem}. Choose another with ${flag}.`);
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
}

/** For a port that another process is about to open. */
export async function checkPortIsFree(port: number, flag: string): Promise<void> {
  const probe = createServer((socket) => socket.destroy());
  await listenOnLoopback(probe, port, flag);
  await once(probe.close(), "close");
}
