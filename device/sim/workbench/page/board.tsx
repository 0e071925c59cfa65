import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { PLUGS, type Plug } from "../../board/conditions.ts";
import { OLED_HEIGHT, OLED_WIDTH } from "../../parts/ssd1306.ts";
import { type Bench, useRepeated } from "./bench.ts";
import { Switch } from "./controls.tsx";

const OLED_INTERVAL_MS = 200;

/** The other plugs belong to things. */
const PLUG_NAMES: Readonly<Partial<Record<Plug, string>>> = {
  bme280: "BME280",
  ccs811: "CCS811",
  oled: "OLED",
  rtc: "DS3231",
  card: "SD card",
};

function Oled(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useRepeated(async () => {
    const picture = await createImageBitmap(await (await fetch("/oled.png")).blob());
    canvas.current?.getContext("2d")?.drawImage(picture, 0, 0);
    picture.close();
  }, OLED_INTERVAL_MS);
  return (
    <div class="screen" role="img" aria-label="The board's display">
      <canvas ref={canvas} width={OLED_WIDTH} height={OLED_HEIGHT} />
    </div>
  );
}

function Led({ name, bench }: { name: "status" | "notify"; bench: Bench }): JSX.Element {
  const isLit = bench.state.leds[name];
  const blinks = bench.state.blinks[name];
  const firstBlinks = useRef(blinks).current;
  // The key replays the flash for a blink that began and ended between two looks.
  return (
    <span class={`led ${name}`} role="img" aria-label={`${name} LED ${isLit ? "on" : "off"}`}>
      <i key={blinks} class={isLit ? "lit" : blinks === firstBlinks ? "" : "flash"} />
      {name}
    </span>
  );
}

function Plugs({ state, set }: Bench): JSX.Element {
  const { unplugged } = state.settings;
  return (
    <div class="plugs">
      {PLUGS.filter((plug) => plug in PLUG_NAMES).map((plug) => {
        const isIn = !unplugged.includes(plug);
        const toggled = isIn ? [...unplugged, plug] : unplugged.filter((other) => other !== plug);
        return (
          <button
            key={plug}
            type="button"
            role="switch"
            class={`plug ${plug}`}
            aria-checked={isIn}
            onClick={() => set({ unplugged: toggled })}
          >
            <span>{PLUG_NAMES[plug]}</span>
          </button>
        );
      })}
    </div>
  );
}

/** The board itself: its display, its LEDs, its power and the parts that can be pulled. */
export function Board(bench: Bench): JSX.Element {
  return (
    <section aria-label="The board" class="board">
      <div class="pcb">
        <Oled />
        <div class="strip">
          <span class="module">{bench.state.chipFamily}</span>
          <Led name="status" bench={bench} />
          <Led name="notify" bench={bench} />
          <Switch
            label="Power"
            isOn={bench.state.settings.power}
            onChange={(power) => bench.set({ power })}
          />
        </div>
      </div>
      <Plugs {...bench} />
      <p class="hint">Click a part to pull it, and again to plug it back in.</p>
    </section>
  );
}
