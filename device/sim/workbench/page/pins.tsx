import type { JSX } from "preact";
import { MAX_ANALOG_LEVEL, MAX_DUTY } from "../../board/conditions.ts";
import type { PinMode } from "../../board/reports.ts";
import type { Bench } from "./bench.ts";
import { Entry, Panel, Slider, Switch } from "./controls.tsx";

export function PinControl({ pin, mode, bench }: { pin: string; mode: PinMode; bench: Bench }): JSX.Element {
  const level = bench.state.pins[pin] ?? 0;
  const apply = (value: number): void => bench.set({ pins: { [pin]: value } });
  switch (mode) {
    case "input":
      return <Switch label={`Pin ${pin} high`} isOn={level > 0} onChange={(isOn) => apply(Number(isOn))} />;
    case "analog":
      return (
        <Slider
          label={`Pin ${pin} level`}
          unit=""
          min={0}
          max={MAX_ANALOG_LEVEL}
          step={1}
          value={level}
          onChange={apply}
        />
      );
    case "pulse":
      return (
        <button type="button" onClick={() => bench.set({ pulses: { [pin]: 1 } })}>
          Pulse pin {pin}
        </button>
      );
    case "serial":
      return (
        <Entry
          label={`A line for pin ${pin}`}
          action="Send"
          onSubmit={(line) => bench.set({ serial: { [pin]: `${line}\r\n` } })}
        />
      );
    case "output":
      return <span class={level ? "level high" : "level"}>{level ? "high" : "low"}</span>;
    case "strobe":
      return <span class="level">flashed by hardware</span>;
    case "1-wire":
      return <span class="level">thermometers</span>;
    case "pwm":
      return <meter aria-label={`Duty of pin ${pin}`} max={MAX_DUTY} value={level} />;
    case "pixels": {
      const color = `#${level.toString(16).padStart(6, "0")}`;
      return (
        <span class="level">
          <i class="swatch" style={{ background: color }} /> {color}
        </span>
      );
    }
  }
}

/** A row for each pin that the firmware has open. */
export function Pins(bench: Bench): JSX.Element {
  const open = Object.entries(bench.state.pinModes).flatMap(([pin, mode]) => (mode ? [{ pin, mode }] : []));
  return (
    <Panel title="Pins">
      {open.length === 0 && <p class="note">The firmware has no pin open.</p>}
      <ul class="pins">
        {open.map(({ pin, mode }) => (
          <li key={pin}>
            <b>{pin}</b>
            <span class="mode">{mode}</span>
            <PinControl pin={pin} mode={mode} bench={bench} />
          </li>
        ))}
      </ul>
    </Panel>
  );
}
