import { checkChanges } from "../../../common/config/check-changes.ts";
import type { Config } from "../../../common/config/keys.ts";
import { isConfigKey } from "../../../common/config/parse-config.ts";
import { describeError } from "../../../common/errors.ts";
import {
  Command,
  decodeStrings,
  encodePacket,
  encodeStrings,
  Fault,
  type PacketListener,
  PacketReader,
  PacketType,
  State,
} from "../../../common/improv/packets.ts";
import { FIRMWARE_VERSION } from "../../../common/version.ts";
import type { Core } from "../../base/core.ts";
import type { SerialConsole } from "../../board.ts";
import type { Station } from "../../net/wifi/station.ts";
import { saveSettings } from "../admin/settings/save-settings.ts";
import { Attempt } from "../portal/attempt.ts";
import type { Choice } from "../portal/choice.ts";
import { findNetworks } from "../portal/networks.ts";

const READ_BYTES = 64;
/** Longer than any setting, so that one which is cut here is still refused. */
const MAX_SETTING_LENGTH = 512;
/** For the answer to leave the serial port. */
const RESTART_DELAY_MS = 200;

type Needs = Pick<Core, "board" | "config" | "lifecycle" | "log" | "timers">;
type Radio = Pick<Station, "isJoined" | "lend">;

/** Takes Wi-Fi and settings over the serial port. It asks for no password: a cable can also rewrite the flash. */
export class Improv implements PacketListener {
  readonly #core: Needs;
  readonly #station: Radio;
  readonly #console: SerialConsole;
  readonly #reader = new PacketReader();
  #changes: Partial<Record<keyof Config, string>> | undefined;
  /** The command that has the radio. */
  #running: number | undefined;

  constructor(core: Needs, station: Radio) {
    this.#core = core;
    this.#station = station;
    this.#console = core.board.system.openConsole(this.#read.bind(this));
  }

  /** For the reader to call. */
  onPacket(type: number, data: Uint8Array): void {
    if (type !== PacketType.command) return;
    const command = data[0] ?? 0;
    const strings = decodeStrings(data);
    const { board, config } = this.#core;
    this.#send(PacketType.error, strings ? Fault.none : Fault.badPacket);
    if (!strings) return;
    const [first = "", second = ""] = strings;
    if (command === Command.state) this.#reportState(command);
    else if (command === Command.info) {
      // Every client starts with this, and must not save what an earlier one left.
      this.#changes = undefined;
      this.#answer(command, "chipsite", FIRMWARE_VERSION, board.system.model, config.hostname);
    } else if (this.#running !== undefined) this.#send(PacketType.error, Fault.other);
    else if (command === Command.scan) void this.#scan();
    else if (command === Command.join) this.#join({ wifi_ssid: first, wifi_pass: second });
    else if (command === Command.setting) this.#answer(command, this.#set(first, second));
    else if (command === Command.restart) {
      this.#answer(command);
      this.#restart();
    } else this.#send(PacketType.error, Fault.unknownCommand);
  }

  #read(): void {
    const bytes = new Uint8Array(READ_BYTES);
    for (let count = this.#console.read(bytes); count > 0; count = this.#console.read(bytes)) {
      this.#reader.take(bytes.subarray(0, count), this.#core.timers.nowMs(), this);
    }
  }

  #send(type: number, value: number): void {
    this.#console.write(encodePacket(type, new Uint8Array([value])));
  }

  #answer(command: number, ...strings: string[]): void {
    this.#console.write(encodePacket(PacketType.result, encodeStrings(command, strings)));
  }

  #reportState(command: number): void {
    const isJoining = this.#running === Command.join;
    const address = isJoining ? undefined : this.#core.board.wifi.status()?.address;
    this.#send(PacketType.state, isJoining ? State.joining : address ? State.joined : State.ready);
    if (address) this.#answer(command, `http://${address}/`);
  }

  async #scan(): Promise<void> {
    this.#running = Command.scan;
    const loan = this.#station.isJoined ? undefined : this.#station.lend();
    const networks = await findNetworks(this.#core).catch(() => []);
    loan?.close();
    this.#running = undefined;
    for (const { ssid, rssi, secured } of networks) {
      this.#answer(Command.scan, ssid, String(rssi), secured ? "YES" : "NO");
    }
    this.#answer(Command.scan);
  }

  /** Only a network that the chip got on is saved. */
  #join(choice: Choice): void {
    const [mistake] = choice.wifi_ssid === "" ? ["wifi_ssid is empty"] : checkChanges(choice);
    if (mistake) {
      // The protocol has only a number for it, but the log goes down the same cable.
      this.#core.log.write("improv", mistake);
      this.#send(PacketType.error, Fault.cannotJoin);
      return;
    }
    const loan = this.#station.lend();
    this.#running = Command.join;
    this.#reportState(Command.join);
    const attempt = new Attempt(this.#core, choice, (failure) => {
      attempt.close();
      this.#running = undefined;
      const problem = failure ?? this.#save(choice);
      if (failure === undefined && problem === "") {
        this.#reportState(Command.join);
        this.#restart();
        return;
      }
      this.#core.log.write("improv", `${choice.wifi_ssid}: ${problem}`);
      loan.close();
      this.#send(PacketType.state, State.ready);
      this.#send(PacketType.error, failure === undefined ? Fault.other : Fault.cannotJoin);
    });
  }

  #set(key: string, piece: string): string {
    const changes = this.#changes ?? {};
    this.#changes = key === "" ? undefined : changes;
    if (key === "") return this.#save(changes);
    if (!isConfigKey(key)) return `this firmware has no setting ${key}`;
    changes[key] = ((changes[key] ?? "") + piece).slice(0, MAX_SETTING_LENGTH);
    return "";
  }

  /** Returns what is wrong, if anything. */
  #save(changes: Partial<Record<keyof Config, string>>): string {
    try {
      return saveSettings(this.#core.board, changes)[0] ?? "";
    } catch (error) {
      return describeError(error);
    }
  }

  #restart(): void {
    const { lifecycle, timers } = this.#core;
    timers.after(RESTART_DELAY_MS, "improv", () => lifecycle.restart("new settings by cable"));
  }
}
