import { FakeNetwork } from "../../../testing/fake-network.ts";
import { createTestCore } from "../../../testing/test-core.ts";
import { Station } from "../station.ts";
import { createTestRadio } from "./test-radio.ts";

/** A station on a test core. `radio` changes the radio before the first attempt; the rest goes to the core. */
export function bootStation({ radio: settings = {}, config = {}, ...parts } = {}) {
  const radio = createTestRadio();
  const core = createTestCore({
    wifi: radio,
    network: new FakeNetwork(),
    config: { wifi_ssid: "Attic", wifi_pass: "secret", ...config },
    ...parts,
  });
  const { clock, system } = core.board;
  Object.assign(radio, { clock }, settings);
  return { core, radio, system, station: new Station(core), run: (ms) => clock.advanceSync(ms) };
}
