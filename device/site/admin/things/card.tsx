import type { ComponentType, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { messageOf } from "../kit/api.ts";
import { Colour } from "./controls/colour.tsx";
import type { ControlProps } from "./controls/control.tsx";
import { Joystick } from "./controls/joystick.tsx";
import { Dimmer, PushButton, SwitchControl } from "./controls/outputs.tsx";
import { Reading } from "./controls/reading.tsx";
import { Relays } from "./controls/relays.tsx";
import { Strobe } from "./controls/strobe.tsx";
import { link } from "./link.ts";
import { isBuiltIn, type Thing } from "./model.ts";
import { Spectrometer } from "./spectrum/spectrometer.tsx";

/** A kind that is not here is shown as a reading. */
const CONTROLS: Readonly<Record<string, ComponentType<ControlProps>>> = {
  switch: SwitchControl,
  pwm: Dimmer,
  button: PushButton,
  rgb: Colour,
  relays: Relays,
  drive: Joystick,
  strobe: Strobe,
  as7341: Spectrometer,
};

export function Card({ thing }: { thing: Thing }): VNode {
  const id = useId();
  const [refusal, setRefusal] = useState("");
  const write = (value: unknown): Promise<void> =>
    link.write(thing.id, value).then(
      () => setRefusal(""),
      (error) => setRefusal(messageOf(error)),
    );
  const Control = CONTROLS[thing.kind] ?? Reading;
  return (
    <article class="card" data-kind={thing.kind} aria-labelledby={id}>
      <header>
        <h3 id={id}>{thing.name}</h3>
        {thing.declaration.public && !isBuiltIn(thing) && <span class="label">Public</span>}
      </header>
      <Control thing={thing} write={write} />
      <p class="mistake" role="alert">
        {refusal}
      </p>
    </article>
  );
}
