import { ARCHIVE_KEYS } from "#shared/helloesp-names";
import type { UptimeReport } from "#shared/uptime";
import { getJson } from "../common/api.ts";
import { onFittingChange, pickChannel, publicChannels, unfitted } from "../common/chart/picker.ts";
import { byId, chosen, element, fill, whenInView } from "../common/dom.ts";
import { FetchOnce } from "../common/fetch-once.ts";
import { startFrame } from "../common/frame.ts";
import { notice, Panel } from "../common/panel.ts";
import { Units } from "../common/units.ts";
import { archiveTable } from "./archives.ts";
import { yearOverYear } from "./months.ts";
import { archived, PERIOD_KINDS, Periods } from "./periods.ts";
import { loadPeriods, yearOfReadings } from "./readings.ts";
import { hallOfFame, type Records } from "./records.ts";
import { uptimeRecord } from "./uptime.ts";

const live = startFrame();
const units = new Units();
const files = new FetchOnce();
const periods = new Periods(files);
const yearPicker = byId<HTMLSelectElement>("year");

/** Empty until the chip has known the date. */
async function chosenYear(): Promise<string> {
  const years = await periods.years();
  if (yearPicker.length === 0) fill(yearPicker, ...years.map((year) => element("option", {}, year)));
  yearPicker.disabled = years.length < 2;
  return yearPicker.value;
}

const records = new Panel(byId("records"), live, async () =>
  hallOfFame(await files.json<Records>("/records.json"), units.scale),
);

const months = new Panel(byId("months"), live, async () => {
  const year = Number(await chosenYear());
  if (!year) return notice("The count by month starts once the chip knows the date.");
  const both = await Promise.all([year, year - 1].map((each) => periods.list("month", String(each))));
  return yearOverYear(year, both.flat());
});

const readings = new Panel(byId("readings"), live, async () => {
  const [channels, year] = await Promise.all([publicChannels(files), chosenYear()]);
  if (!year) return notice("Logging starts once the chip knows the date.");
  const months = await periods.list("month", year);
  // A sensor that has been taken out keeps its past.
  const hasPast = (id: string): boolean => months.some((month) => archived(month, id));
  const channel = pickChannel(
    byId("channel"),
    channels.filter(({ id }) => !unfitted(live).includes(id) || hasPast(id)),
  );
  byId("readings-chapter").hidden = !channel;
  if (!channel) return undefined;
  return yearOfReadings(files, channel, yearPicker.selectedIndex > 0 ? year : undefined, units.scale);
});

const archives = new Panel(byId("archives"), live, async () => {
  const kind = PERIOD_KINDS.find((name) => name === chosen(byId("period"))) ?? "month";
  const year = await chosenYear();
  const list = await periods.list(kind, year);
  if (list.length === 0) return notice(`No ${kind} has been summed up yet.`);
  const id = chosen(byId("channel"));
  const more = id && !ARCHIVE_KEYS.has(id) ? [await loadPeriods(files, id, kind, year)] : [];
  return archiveTable(list, [...more, ...(await publicChannels(files))], units.scale);
});

const uptime = new Panel(byId("uptime"), live, async () => {
  await live.settled();
  // The relay keeps the record, so there is none on the LAN.
  byId("uptime-chapter").hidden = live.isOnLan;
  if (live.isOnLan) return undefined;
  const report = await getJson<UptimeReport>("/uptime.json");
  return report.since ? uptimeRecord(report) : notice("The record starts when the chip first links.");
});

function loader(...panels: Panel[]): () => void {
  return () => {
    for (const panel of panels) void panel.load();
  };
}

onFittingChange(live, loader(readings));
units.onChange(loader(records, readings, archives));
yearPicker.addEventListener("change", loader(months, readings, archives));
byId("channel").addEventListener("change", loader(readings, archives));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", loader(readings));
byId("period").addEventListener("change", loader(archives));
loader(records, months, archives, uptime)();
whenInView(byId("readings"), loader(readings));
