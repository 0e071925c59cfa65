import type { Site } from "chipsite/app";

// Sunset needs latitude and longitude in config.txt.
export default function (site: Site) {
  const lamp = site.thing("lamp");

  site.at("sunset", () => lamp.set(true));
  site.at("23:30", () => lamp.set(false));
  site.page("Lamp", () => [lamp.value ? "On until 23:30" : "Off until sunset"]);
}
