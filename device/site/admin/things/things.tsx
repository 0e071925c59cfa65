import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect } from "preact/hooks";
import type { SectionProps } from "../kit/chip.ts";
import { Badge } from "../kit/layout.tsx";
import { Await, useJson } from "../kit/loading.tsx";
import { useShared } from "../kit/shared-state.ts";
import { Editor } from "./editor/editor.tsx";
import { link } from "./link.ts";
import { countMistakes, type Inventory, isBuiltIn, pagesOf } from "./model.ts";
import { Page } from "./page.tsx";
import { Tree } from "./tree/tree.tsx";

const POLL_INTERVAL_MS = 2000;
/** The socket brings everything but the broker's state. */
const LIVE_POLL_INTERVAL_MS = 15_000;
const PAGE = "/page/";
const TREE = "/values";
const FILE = "/file";

function Tab({
  href,
  isCurrent,
  children,
}: {
  href: string;
  isCurrent: boolean;
  children: ComponentChildren;
}): VNode {
  return (
    <a href={`#things${href}`} aria-current={isCurrent ? "page" : undefined}>
      {children}
    </a>
  );
}

interface ViewsProps {
  readonly inventory: Inventory;
  readonly rest: string;
  readonly isLive: boolean;
  readonly isCardOut: boolean;
}

function Views({ inventory, rest, isLive, isCardOut }: ViewsProps): VNode {
  const { things, mistakes, warnings, mqtt } = inventory;
  const pages = pagesOf(things);
  const titles = [...pages.keys()];
  const isTool = rest === TREE || rest === FILE;
  const title = isTool ? undefined : (titles.find((each) => PAGE + each === rest) ?? titles[0]);
  return (
    <>
      <div class="toolbar">
        <nav class="tabs" aria-label="Pages of things">
          {titles.map((each) => (
            <Tab key={each} href={PAGE + encodeURIComponent(each)} isCurrent={each === title}>
              {each}
            </Tab>
          ))}
          <Tab href={TREE} isCurrent={rest === TREE}>
            All values
          </Tab>
          <Tab href={FILE} isCurrent={rest === FILE}>
            things.json
          </Tab>
        </nav>
        <p class="actions links">
          <Badge verdict={isLive ? "pass" : "none"}>{isLive ? "Live" : "Not live"}</Badge>
          {mqtt && (
            <Badge verdict={mqtt.connected ? "pass" : "fail"}>
              MQTT{mqtt.connected ? "" : `: ${mqtt.failure || "connecting"}`}
            </Badge>
          )}
        </p>
      </div>
      {isCardOut && (
        <p class="callout">
          The card is not in, so things.json cannot be read and no setting can be saved. Things that were
          running run on.
        </p>
      )}
      {rest !== FILE && mistakes.length > 0 && (
        <p class="callout">
          <a href={`#things${FILE}`}>things.json has {countMistakes(mistakes)}.</a> Everything else runs.
        </p>
      )}
      {rest !== FILE && warnings[0] && (
        <p class="callout">
          <a href={`#things${FILE}`}>A warning about {warnings[0].id}:</a> {warnings[0].message}.
        </p>
      )}
      {title && !isCardOut && mistakes.length === 0 && things.every(isBuiltIn) && (
        <p class="notice">
          <span>
            Wired up a lamp, a sensor or a relay board? <a href={`#things${FILE}`}>Add your first thing.</a>
          </span>
        </p>
      )}
      {title && <Page key={title} title={title} things={pages.get(title) ?? []} />}
      {rest === TREE && <Tree things={things} />}
      {rest === FILE && <Editor mistakes={mistakes} warnings={warnings} />}
    </>
  );
}

export function Things({ info, rest }: SectionProps): VNode {
  const { isLive, states } = useShared(link.live);
  const loaded = useJson<Inventory>("/admin/things", isLive ? LIVE_POLL_INTERVAL_MS : POLL_INTERVAL_MS);
  useEffect(() => link.follow(), []);
  useLayoutEffect(() => link.yieldToPoll(), [loaded.data]);
  return (
    <div class="things" data-stale={!isLive && loaded.error !== undefined}>
      <Await loaded={loaded}>
        {(inventory) => {
          const things = inventory.things.map((thing) => {
            const state = states.get(thing.id);
            return state?.kind === thing.kind ? { ...thing, ...state } : thing;
          });
          return (
            <Views
              inventory={{ ...inventory, things }}
              rest={rest}
              isLive={isLive}
              isCardOut={info.data?.storage === "none"}
            />
          );
        }}
      </Await>
    </div>
  );
}
