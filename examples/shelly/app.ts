import type { Site } from "chipsite/app";

// For a Shelly plug of the second generation or later. Type its address into the panel, under Things.
export default function (site: Site) {
  const address = site.thing("shelly_address");
  const options = { name: "Power", unit: "W", decimals: 1, class: "power", public: true, log: true };

  // As its id is `power`, /status.svg?metric=power shows it.
  site.sensor("power", { ...options, everyMs: 5000 }, async () => {
    if (!address.value) return null;
    const answer = await site.fetch(`http://${address.value}/rpc/Switch.GetStatus?id=0`);
    if (!answer.ok) throw new Error(`The plug answered ${answer.status}`);
    return (await answer.json<{ apower: number }>()).apower;
  });
}
