import type { VNode } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import type { LoggedChannel, Records, Series } from "../../../common/history-api.ts";
import { historyUrl, RANGES, type Range } from "../../common/chart/ranges.ts";
import { Values } from "../../common/chart/values.ts";
import { getJson } from "../kit/api.ts";
import { Await, useJson, useLoaded } from "../kit/loading.tsx";

const SAMPLE_INTERVAL_MS = RANGES.day.stepSeconds * 1000;

async function loadChart(url: string) {
  const [{ chart }, series] = await Promise.all([
    import("../../common/chart/chart.ts"),
    getJson<Series>(url),
  ]);
  return (range: Range) => chart(series, range, "C");
}

function Figure({ draw, range }: { draw: (range: Range) => HTMLElement; range: Range }): VNode {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => frame.current?.replaceChildren(draw(range)), [draw, range]);
  return <div ref={frame} />;
}

function Charts({ channels, first }: { channels: LoggedChannel[]; first: LoggedChannel }): VNode {
  const name = useId();
  const [range, setRange] = useState<Range>(RANGES.day);
  const [id, setId] = useState(first.id);
  const channel = channels.find((each) => each.id === id) ?? first;
  const url = historyUrl(channel.id, `range=${range.name}`);
  const loaded = useLoaded(url, loadChart, SAMPLE_INTERVAL_MS);
  const records = useJson<Records>(`/api/things/${encodeURIComponent(channel.id)}/records`).data;
  return (
    <>
      <div class="actions">
        <fieldset class="switch" aria-label="Time range">
          {Object.values(RANGES).map((each) => (
            <label key={each.name}>
              <input type="radio" name={name} checked={each === range} onChange={() => setRange(each)} />
              {each.name}
            </label>
          ))}
        </fieldset>
        {channels.length > 1 && (
          <select
            aria-label="Reading"
            value={channel.id}
            onChange={({ currentTarget }) => setId(currentTarget.value)}
          >
            {channels.map((each) => (
              <option key={each.id} value={each.id}>
                {each.name}
              </option>
            ))}
          </select>
        )}
        <a href={`${url}&format=csv`} download={`${channel.id}.csv`}>
          Download CSV
        </a>
      </div>
      <Await loaded={loaded}>{(draw) => <Figure draw={draw} range={range} />}</Await>
      <p class="muted">{records && new Values(channel, "C").records(records)}</p>
    </>
  );
}

function Channels({ id }: { id: string }): VNode {
  return (
    <Await loaded={useJson<LoggedChannel[]>("/api/history")}>
      {(all) => {
        const channels = all.filter((channel) => channel.id.split(".")[0] === id);
        const [first] = channels;
        return first ? (
          <Charts channels={channels} first={first} />
        ) : (
          <p>It is not logged. The error log says why.</p>
        );
      }}
    </Await>
  );
}

/** Asks the chip for nothing until it is opened. */
export function ThingHistory({ id }: { id: string }): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="history" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>History</summary>
      {isOpen && <Channels id={id} />}
    </details>
  );
}
