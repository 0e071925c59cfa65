import type { JSX } from "preact";
import { MAX_DUTY, type Plug } from "../../board/conditions.ts";
import type { Attachment } from "../../board/reports.ts";
import type { Bench } from "./bench.ts";
import { Panel, Slider, Switch } from "./controls.tsx";
import { PinControl } from "./pins.tsx";

const RELAY_COUNT = 16;

const SLIDERS = {
  fanRpm: { label: "Fan speed", unit: "rpm", min: 0, max: 4000, step: 30 },
  meterVa: { label: "Load", unit: "VA", min: 0, max: 9000, step: 10 },
  lightLux: { label: "Light", unit: "lx", min: 0, max: 3000, step: 10 },
  lightKelvin: { label: "Colour temperature", unit: "K", min: 2000, max: 9000, step: 100 },
} as const;

type PartProps = { readonly part: Attachment; readonly bench: Bench };

function Condition({ name, bench }: { name: keyof typeof SLIDERS; bench: Bench }): JSX.Element {
  return (
    <Slider
      {...SLIDERS[name]}
      value={bench.state.settings[name]}
      onChange={(value) => bench.set({ [name]: value })}
    />
  );
}

function Lead({ plug, label, bench }: { plug: Plug; label: string; bench: Bench }): JSX.Element {
  const others = bench.state.settings.unplugged.filter((other) => other !== plug);
  const isIn = others.length === bench.state.settings.unplugged.length;
  return (
    <Switch
      label={label}
      isOn={isIn}
      onChange={() => bench.set({ unplugged: isIn ? [...others, plug] : others })}
    />
  );
}

/** How hard a pin drives its load, from 0 to 1. One that is not driven drives nothing. */
function strength({ part, bench: { state } }: PartProps, role: string): number {
  const pin = String(part.pins[role]);
  if (!state.pinModes[pin]) return 0;
  const level = (state.pins[pin] ?? 0) / (state.pinModes[pin] === "pwm" ? MAX_DUTY : 1);
  return part.isInverted ? 1 - level : level;
}

function Lamp({ color, text }: { color: string; text: string }): JSX.Element {
  return (
    <span class="level">
      <i class="swatch" style={{ background: color }} /> {text}
    </span>
  );
}

function Motor({ side, ...props }: PartProps & { side: string }): JSX.Element {
  const percent = Math.round(100 * (strength(props, `${side}_forward`) - strength(props, `${side}_back`)));
  return (
    <p class="reading">
      The {side} motor
      <span class="value">
        {percent === 0 ? "stopped" : `${Math.abs(percent)}% ${percent > 0 ? "forward" : "back"}`}
      </span>
    </p>
  );
}

function Part(props: PartProps): JSX.Element {
  const { part, bench } = props;
  switch (part.kind) {
    case "switch":
    case "button":
    case "pwm": {
      const percent = Math.round(100 * strength(props, "pin"));
      const text = part.kind === "pwm" ? `${percent}%` : percent ? "on" : "off";
      return <Lamp color={`rgb(255 190 60 / ${percent}%)`} text={text} />;
    }
    case "relays":
      return (
        <div class="relays" role="img" aria-label={`Closed relays: ${part.relays?.join(", ") || "none"}`}>
          {Array.from({ length: RELAY_COUNT }, (_, index) => (
            <span key={index} class={part.relays?.includes(index + 1) ? "closed" : ""}>
              {index + 1}
            </span>
          ))}
        </div>
      );
    case "drive":
      return (
        <>
          <Motor side="left" {...props} />
          <Motor side="right" {...props} />
        </>
      );
    case "pulse":
      return <Condition name="fanRpm" bench={bench} />;
    case "htu21d":
      return <Lead plug="htu21d" label="HTU21D in the room" bench={bench} />;
    case "teleinfo":
      return (
        <>
          <Lead plug="meter" label="Meter connected" bench={bench} />
          <Condition name="meterVa" bench={bench} />
        </>
      );
    case "as7341":
      return (
        <>
          <Lead plug="as7341" label="AS7341 connected" bench={bench} />
          <Lamp color={part.ledMilliamps ? "#fff6c8" : "none"} text={`LED at ${part.ledMilliamps} mA`} />
          <Condition name="lightLux" bench={bench} />
          <Condition name="lightKelvin" bench={bench} />
        </>
      );
  }
  if ("red" in part.pins) {
    const color = `rgb(${["red", "green", "blue"].map((role) => Math.round(MAX_DUTY * strength(props, role))).join(" ")})`;
    return <Lamp color={color} text={color} />;
  }
  const mode = bench.state.pinModes[String(part.pins.pin)];
  return mode ? (
    <PinControl pin={String(part.pins.pin)} mode={mode} bench={bench} />
  ) : (
    <p class="note">Not running</p>
  );
}

/** The simulated part of each thing in the card's `things.json`. */
export function Things(bench: Bench): JSX.Element | null {
  if (bench.state.things.length === 0) return null;
  return (
    <Panel title="Things">
      {bench.state.things.map((part) => (
        <fieldset key={part.id} class="thing">
          <legend>
            {part.name} <span class="mode">{part.kind}</span>
          </legend>
          <Part part={part} bench={bench} />
        </fieldset>
      ))}
    </Panel>
  );
}
