import type { Site } from "chipsite/app";

const ON_PPM = 1000;
const OFF_PPM = 800;
const ALERT_PPM = 1500;

export default function (site: Site) {
  const fan = site.thing("fan");

  site.thing("co2").onChange((ppm) => {
    if (typeof ppm !== "number") return;
    // Between the two levels the fan stays as it is, so it does not chatter.
    if (ppm > ON_PPM) fan.set(true);
    else if (ppm < OFF_PPM) fan.set(false);
    if (ppm > ALERT_PPM) site.alert("The air is stale", `CO₂ is at ${ppm} ppm. Open a window.`);
  });
}
