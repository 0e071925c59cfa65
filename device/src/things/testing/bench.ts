import { As7341 } from "../../../sim/parts/as7341.ts";
import { Bme280 } from "../../../sim/parts/bme280.ts";
import { createWire } from "../../../sim/parts/ds18b20.ts";
import { Htu21d } from "../../../sim/parts/htu21d.ts";
import { createTestBus } from "../../base/i2c/testing/test-bus.ts";
import { Router } from "../../net/http/router.ts";
import { LanServer } from "../../net/lan/lan-server.ts";
import { adminThingRoutes, lanThingRoutes } from "../../outputs/rest/lan-routes.ts";
import { publicThingRoutes } from "../../outputs/rest/public-routes.ts";
import { Things } from "../../outputs/things.ts";
import { SocketHub } from "../../outputs/websocket/hub.ts";
import { wwwRoutes } from "../../site/files/www.ts";
import { AdminGuard } from "../../system/admin/guard.ts";
import { LanDispatcher } from "../../system/admin/lan-dispatcher.ts";
import { askAsOwner, PASSWORD } from "../../system/admin/testing/owner.ts";
import { ask } from "../../testing/ask.ts";
import { FakeNetwork } from "../../testing/fake-network.ts";
import { MemoryVolume } from "../../testing/memory-volume.ts";
import { createTestCore } from "../../testing/test-core.ts";

/** Pins that refuse a second user, and note every level that they are driven to. */
export function createIo() {
  const io = Object.assign(createTestBus(), { pins: {}, trace: [], open: new Set(), serial: [] });
  const claim = (pin, initial) => {
    if (io.open.has(pin)) throw new Error(`pin ${pin} was opened twice`);
    io.open.add(pin);
    const write = (level) => {
      io.pins[pin] = level;
      io.trace.push([pin, level]);
    };
    if (initial !== undefined) write(initial);
    return { write, fill: write, read: () => io.pins[pin] ?? 0, close: () => io.open.delete(pin) };
  };
  return Object.assign(io, {
    openOutput: claim,
    openInput: (pin) => claim(pin),
    openAnalog: (pin) => claim(pin),
    openPwm: (pin) => claim(pin, 0),
    openPixels: (pin) => claim(pin, 0),
    openPulseCounter: (pin) => claim(pin),
    probes: [],
    openOneWire: (pin) => ({ ...claim(pin), ...createWire(() => io.probes) }),
    openStrobe(pulsePin, ledPin) {
      const [counter, led] = [claim(pulsePin), claim(ledPin, 0)];
      const setFlash = (...times) => led.write(times);
      return { read: counter.read, setFlash, close: () => counter.close() && led.close() };
    },
    openSerial({ receivePin, sendPin, baud }, onReadable) {
      io.baud = baud;
      io.receive = (bytes) => {
        io.serial.push(...Buffer.from(bytes));
        onReadable();
      };
      const read = (into) => Buffer.from(io.serial.splice(0, into.length)).copy(into);
      const write = (bytes) => io.trace.push([sendPin, [...bytes]]) && bytes.length;
      return { ...claim(receivePin), read, write };
    },
  });
}

const asFile = (content) => (Array.isArray(content) ? JSON.stringify({ things: content }) : content);

/** The things on a board in memory, behind the real guard and routers. `content` is a list of entries, or the file. */
export async function startBench(
  content,
  { files = {}, card = new MemoryVolume(files), isMounted = true, ...parts } = {},
) {
  const io = createIo();
  const network = new FakeNetwork();
  const core = createTestCore({ io, network, card, config: { admin_pass: PASSWORD }, ...parts });
  const { clock } = core.board;
  const room = { temperatureC: 21.5, humidityPercent: 45, pressureHpa: 1008, co2Ppm: null, vocPpb: null };
  const light = { lightLux: 400, lightKelvin: 3000 };
  const htu21d = new Htu21d(room, () => clock.monotonicMs());
  const as7341 = new As7341(light, () => clock.monotonicMs());
  const bme280 = new Bme280(room);
  io.parts.add(htu21d).add(as7341).add(bme280);

  const guard = new AdminGuard(core);
  const things = new Things(core, { total: 7 }, guard);
  const hub = new SocketHub(things, { served: () => ({ online: true }) });
  const site = [publicThingRoutes(things), wwwRoutes(core, things)];
  const door = new LanDispatcher(
    core,
    guard,
    [adminThingRoutes(hub)],
    new Router([lanThingRoutes(hub), ...site], core.log),
  );
  new LanServer(core, door, new Uint8Array(2048));

  const owner = (url, options) => askAsOwner(core, door, url, options);
  const put = (file) => {
    if (card.stat("/things.json")) card.remove("/things.json");
    const handle = card.openWrite("/things.json");
    handle.write(Buffer.from(asFile(file)), 0);
    handle.close();
  };
  // The BME280 gives its first reading once two samples agree.
  clock.advanceSync(750);
  if (content !== undefined) put(content);
  if (isMounted) core.mount();
  await clock.advance(0);
  return {
    ...{ core, card, clock, io, network, things, room, light, bme280, htu21d, as7341, owner, put },
    visit: (url, options) => ask(core, site, url, options),
    get: async (id) => (await owner(`/api/things/${id}`)).json(),
    post: (id, value, options) => owner(`/api/things/${id}`, { body: JSON.stringify({ value }), ...options }),
    ids: () => things.registry.declared.map((thing) => thing.id),
    mistakes: async () => (await owner("/admin/things")).json().mistakes,
    async save(file) {
      put(file);
      things.file.onFileChanged("/things.json");
      await clock.advance(0);
    },
  };
}

export const LAMP = { id: "lamp", kind: "switch", pin: 25, name: "Desk lamp" };
export const FAN = { id: "fan", kind: "pwm", pin: 26 };
export const LIGHT = {
  ...{ id: "light", kind: "analog", pin: 36, public: true },
  labels: [{ below: 500, text: "Dark" }, { below: 3501, text: "Medium" }, { text: "Bright" }],
};
export const WHEELS = {
  ...{ id: "wheels", kind: "drive" },
  pins: { left_forward: 13, left_back: 14, right_forward: 16, right_back: 17 },
};
