import type { JSX } from "preact";
import { MAX_DUTY } from "../../board/conditions.ts";
import type { Attachment, Dial } from "../../board/reports.ts";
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

function Condition({ name, bench }: { name: Dial; bench: Bench }): JSX.Element {
  return (
    <Slider
      {...SLIDERS[name]}
      value={bench.state.settings[name]}
      onChange={(value) => bench.set({ [name]: value })}
    />
  );
}

function Lead({ plug, label, bench }: { plug: string; label: string; bench: Bench }): JSX.Element {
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

function describeLead({ kind, plug, address, pins }: Attachment): string {
  const place = address === undefined ? `on pin ${pins.pin}` : `at 0x${address.toString(16)}`;
  return `${plug === kind ? kind.toUpperCase() : "Meter"} connected ${place}`;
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

/** What the part does, or else its pin. */
function Part(props: PartProps): JSX.Element | null {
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
  }
  if (part.flash) {
    const { delayUs, lengthUs } = part.flash;
    const text = lengthUs ? `${lengthUs} µs, ${delayUs} µs after each pulse` : "dark";
    return <Lamp color={lengthUs ? "#fff6c8" : "none"} text={text} />;
  }
  if (part.ledMilliamps !== undefined) {
    return <Lamp color={part.ledMilliamps ? "#fff6c8" : "none"} text={`LED at ${part.ledMilliamps} mA`} />;
  }
  if (part.plug || part.dials) return null;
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
          {part.plug && <Lead plug={part.plug} label={describeLead(part)} bench={bench} />}
          <Part part={part} bench={bench} />
          {part.dials?.map((name) => (
            <Condition key={name} name={name} bench={bench} />
          ))}
        </fieldset>
      ))}
    </Panel>
  );
}
