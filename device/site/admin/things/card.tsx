import type { ComponentType, VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useState } from "preact/hooks";
import { messageOf } from "../kit/api.ts";
import { useShared } from "../kit/shared-state.ts";
import { Colour } from "./controls/colour.tsx";
import type { ControlProps } from "./controls/control.tsx";
import { Joystick } from "./controls/joystick.tsx";
import { Dimmer, PushButton, SwitchControl } from "./controls/outputs.tsx";
import { Reading } from "./controls/reading.tsx";
import { Relays } from "./controls/relays.tsx";
import { Strobe } from "./controls/strobe.tsx";
import { ThingHistory } from "./history.tsx";
import { link } from "./link.ts";
import { isBuiltIn, type Thing } from "./model.ts";
import { Spectrometer } from "./spectrum/spectrometer.tsx";

/** Some causes pass without a sign, as when the card is put back. */
const REFUSAL_MS = 10_000;

/** A kind that is not here is shown as a reading, or as a switch if it is one of the app's that acts like one. */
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
  const [refusal, setRefusal] = useState<{ readonly text: string }>();
  const { isLive } = useShared(link.live);
  // A rover's value changes all the time while somebody else has the seat.
  useLayoutEffect(() => setRefusal(undefined), [thing.parts?.taken ?? thing.value]);
  useLayoutEffect(() => {
    if (isLive) setRefusal(undefined);
  }, [isLive]);
  useEffect(() => {
    const timer = refusal && setTimeout(() => setRefusal(undefined), REFUSAL_MS);
    return () => clearTimeout(timer);
  }, [refusal]);
  const write = (value: unknown): Promise<void> =>
    link.write(thing.id, value).then(
      () => setRefusal(undefined),
      (error) => setRefusal({ text: messageOf(error) }),
    );
  const Control =
    CONTROLS[thing.kind] ?? (thing.writable && typeof thing.value === "boolean" ? SwitchControl : Reading);
  return (
    <article class="card" data-kind={thing.kind} aria-labelledby={id}>
      <header>
        <h3 id={id}>{thing.name}</h3>
        {thing.declaration.public && !isBuiltIn(thing) && <span class="label">Public</span>}
      </header>
      <Control thing={thing} write={write} />
      {thing.declaration.log && <ThingHistory id={thing.id} />}
      <p class="mistake" role="alert">
        {refusal?.text}
      </p>
    </article>
  );
}
