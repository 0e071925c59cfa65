import { Client, inLanes } from "./client.ts";
import { atMost, exactly, type Figure, noted } from "./figure.ts";
import { SLOW_LINK, visitsCounted, waitForImport, waitUntil, withSystem } from "./rig.ts";
import { readHomePage, visit } from "./visitor.ts";

const VISITORS = 10_000;
const VISITORS_AT_ONCE = 64;

/** 10,000 visitors with empty caches, on a cold edge and the demo's card. */
export async function measureCrowd(): Promise<Figure[]> {
  // Static assets reach neither the Worker nor the chip.
  const paths = (await readHomePage()).wholePage;
  return withSystem({ demo: true, settings: SLOW_LINK }, async (system) => {
    await waitForImport(system);
    const client = new Client(system.urls.site);
    const visitsBefore = await visitsCounted(system);
    const errors: string[] = [];
    const startMs = performance.now();
    await inLanes(
      VISITORS_AT_ONCE,
      (done) => done < VISITORS,
      () => visit(client, paths).catch((error) => errors.push(String(error))),
    );
    const seconds = (performance.now() - startMs) / 1000;
    client.close();
    for (const error of new Set(errors)) console.error(error);
    const counted = async (): Promise<number> => (await visitsCounted(system)) - visitsBefore;
    // Waiting for one too many gives a double count the time to show.
    await waitUntil(async () => (await counted()) > VISITORS, 15_000);
    return [
      noted("Visitors a second", VISITORS / seconds),
      exactly("Of 10,000 visitors, those who met an error", errors.length, 0),
      atMost("Requests a second at the chip", system.state().link.requests / seconds, 5),
      exactly("Visits counted", await counted(), VISITORS),
    ];
  });
}
