import { ESP32, findBoard } from "../../../common/boards.ts";
import type { Board, ReadableVolume, ResetReason, Volume } from "../../../src/board.ts";
import { call, fill, get, keep, listeners, nextId, Remote } from "./remote.ts";

/** A new `join` replaces the listener of the last. */
const JOIN_ID = 0;

function open(target: string, member: string, args: unknown[], listener?: unknown): Remote {
  return new Remote(keep(target, member, args, listener));
}

function readableVolume(name: string): ReadableVolume {
  return {
    stat: (path) => call(name, "stat", path),
    openRead: (path) => open(name, "openRead", [path]),
    openDirectory: (path) => open(name, "openDirectory", [path]),
  };
}

function volume(name: string): Volume {
  return {
    ...readableVolume(name),
    openWrite: (path) => open(name, "openWrite", [path]),
    makeDirectory: (path) => call(name, "makeDirectory", path),
    remove: (path) => call(name, "remove", path),
    rename: (from, to) => call(name, "rename", from, to),
    space: () => call(name, "space"),
  };
}

/** Forwards every call to the simulated board in the host process. */
export const board: Board = {
  get spec() {
    return findBoard(get<string>("spec", "name")) ?? ESP32;
  },
  clock: {
    monotonicMs: () => call("clock", "monotonicMs"),
    unixMs: () => call("clock", "unixMs"),
    setUnixMs: (unixMs) => call("clock", "setUnixMs", unixMs),
    setTimeout(callback, delayMs) {
      const id = nextId();
      call("bridge", "setTimeout", id, delayMs);
      listeners.set(id, callback);
      return id;
    },
    clearTimeout(id) {
      listeners.delete(id as number);
      call("bridge", "clearTimeout", id);
    },
  },
  card: {
    ...volume("card"),
    mount: (pins) => call("card", "mount", pins),
    isPresent: () => call("card", "isPresent"),
  },
  flash: volume("flash"),
  builtIn: readableVolume("builtIn"),
  wifi: {
    join(ssid, password, listener) {
      call("wifi", "join", ssid, password, { $: "listener", id: JOIN_ID });
      listeners.set(JOIN_ID, listener);
    },
    status: () => call("wifi", "status"),
    scan: (done) => void keep("wifi", "scan", [], done),
    openAccessPoint: (ssid, password) => open("wifi", "openAccessPoint", [ssid, password]),
  },
  network: {
    resolve: (host, done) => void keep("network", "resolve", [host], done),
    connect: (address, port, listener) => open("network", "connect", [address, port], listener),
    listen: (port, accept) =>
      open("bridge", "listen", [port], (id: number) => {
        const listener = accept(new Remote(id));
        if (listener) listeners.set(id, listener);
      }),
    // The simulated link has no TLS, so it has no use for certificates.
    openUplink: (options, listener) =>
      open("network", "openUplink", [{ ...options, extraRoots: [] }], listener),
    openUdp: (port, onPacket) => open("network", "openUdp", [port], onPacket),
  },
  io: {
    openI2c: (...args) => open("io", "openI2c", args),
    openInput: (...args) => open("io", "openInput", args),
    openOutput: (...args) => open("io", "openOutput", args),
    openAnalog: (...args) => open("io", "openAnalog", args),
    openPwm: (...args) => open("io", "openPwm", args),
    openPulseCounter: (...args) => open("io", "openPulseCounter", args),
    openStrobe: (...args) => open("io", "openStrobe", args),
    openOneWire: (...args) => open("io", "openOneWire", args),
    openPixels: (...args) => open("io", "openPixels", args),
    openSerial: (options, onReadable) => open("io", "openSerial", [options], onReadable),
  },
  crypto: {
    createHash: (algorithm) => open("crypto", "createHash", [algorithm]),
    fillRandom: (into) => fill("crypto", "fillRandom", into),
  },
  update: {
    get slotBytes() {
      return get<number>("update", "slotBytes");
    },
    begin: () => open("update", "begin", []),
    isOnTrial: () => call("update", "isOnTrial"),
    confirm: () => call("update", "confirm"),
    rollBack: () => call("update", "rollBack"),
  },
  system: {
    get model() {
      return get<string>("system", "model");
    },
    get resetReason() {
      return get<ResetReason>("system", "resetReason");
    },
    health: () => call("system", "health"),
    print: (line) => call("system", "print", line),
    openConsole: (onReadable) => open("system", "openConsole", [], onReadable),
    restart: () => call("system", "restart"),
  },
};
