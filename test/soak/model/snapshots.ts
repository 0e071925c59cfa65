import assert from "node:assert/strict";
import { sha256 } from "../platform/bucket.ts";
import type { World } from "../world.ts";

const DAY_MS = 86_400_000;
const ALWAYS_THERE = ["/www/index.html", "/data/visitors.json", "/data/periods.json", "/data/records.json"];
/** 1970 began on a Thursday. */
const sundayWeekOf = (date: string): number => Math.floor((Date.parse(date) / DAY_MS + 4) / 7);

/** The retention that the manual promises, written without the relay's code. `dates` are sorted. */
function retain(dates: readonly string[], latest: string): string[] {
  const past = dates.filter((date) => date <= latest);
  const firstOfEach = (periodOf: (date: string) => unknown): string[] =>
    past.filter((date, index) => index === 0 || periodOf(date) !== periodOf(past[index - 1] as string));
  const kept = new Set([
    ...past.slice(-7),
    ...firstOfEach(sundayWeekOf).slice(-4),
    ...firstOfEach((date) => date.slice(0, 7)).slice(-12),
    ...firstOfEach((date) => date.slice(0, 4)),
  ]);
  return dates.filter((date) => date > latest || kept.has(date));
}

/** Each day has its backup, the bucket holds the snapshots that it should, and each is what its manifest says. */
export class SnapshotModel {
  commits = 0;
  dates: string[] = [];
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
    world.cloud.bucket.onPut = (key) => {
      if (key !== "state/latest.json") return;
      const { date } = this.#readJson(key);
      this.commits++;
      this.dates = retain([...new Set([...this.dates, date])].sort(), date);
    };
  }

  /** A snapshot's files by their paths on the card, checked against its manifest. */
  read(date: string): Map<string, Buffer> {
    const { bucket } = this.#world.cloud;
    const files = new Map<string, Buffer>();
    for (const file of this.#readJson(`state/${date}/_manifest.json`).files) {
      const bytes = bucket.objects.get(`state/${date}/${file.path}`)?.bytes;
      assert(bytes && sha256(bytes) === file.sha256, `${file.path} is missing from ${date}, or damaged.`);
      files.set(`/${file.path}`, bytes);
    }
    assert.equal(bucket.keys(`state/${date}/`).length, files.size + 1, `${date} has stray objects.`);
    return files;
  }

  check(): void {
    const { today, cloud } = this.#world;
    assert(this.dates.includes(today), `There is no backup of ${today}.`);
    const manifests = cloud.bucket.keys("state/").filter((key) => key.endsWith("/_manifest.json"));
    const names = manifests.map((key) => key.split("/")[1] as string).sort();
    // What a day's second backup set aside stays as long as that day's own snapshot.
    const days = [...new Set(names.map((name) => name.replace(/-earlier-\d+$/, "")))];
    assert.deepEqual(days, this.dates, `The bucket keeps ${names}, and should keep ${this.dates}.`);
    const { snapshots } = this.#readJson("state/index.json");
    assert.deepEqual(snapshots.map(({ date }: { date: string }) => date).sort(), names, "The index is off.");
    for (const name of new Set([...this.dates, ...names])) this.read(name);
    const files = this.read(today);
    for (const path of ALWAYS_THERE) assert(files.has(path), `The backup of ${today} lacks ${path}.`);
  }

  #readJson(key: string) {
    return JSON.parse(String(this.#world.cloud.bucket.objects.get(key)?.bytes));
  }
}
