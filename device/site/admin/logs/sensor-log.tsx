import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ABSENT, formatDate } from "../../common/format.ts";
import { getText } from "../kit/api.ts";
import { Chapter, Scroller } from "../kit/layout.tsx";
import { Await, useJson, useLoaded } from "../kit/loading.tsx";

function Readings({ csv }: { csv: string }): VNode {
  const [header = [], ...rows] = csv.split(/\r?\n/).map((line) => line.split(","));
  const headings = header.slice(1).map((name) => name.replaceAll("_", " "));
  const body = rows
    .filter(([stamp = ""]) => /^\d/.test(stamp))
    .map(([stamp = "", ...cells], number) => (
      <tr key={number}>
        <th scope="row">{stamp.slice(11, 16)}</th>
        {headings.map((heading, index) => (
          <td key={heading}>{cells[index] || ABSENT}</td>
        ))}
      </tr>
    ));
  return (
    <Scroller label="Readings, newest first">
      <table>
        <thead>
          <tr>
            <th scope="col">Time</th>
            {headings.map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{body.reverse()}</tbody>
      </table>
    </Scroller>
  );
}

function Day({ date }: { date: string }): VNode {
  return <Await loaded={useLoaded(`/logs/${date}`, getText)}>{(csv) => <Readings csv={csv} />}</Await>;
}

export function SensorLog(): VNode {
  const listing = useJson<string[]>("/logs");
  const dates = [...(listing.data ?? [])].sort().reverse();
  const [chosen, setChosen] = useState<string>();
  const date = chosen ?? dates[0];
  const actions = date && (
    <>
      <select aria-label="Day" value={date} onChange={({ currentTarget }) => setChosen(currentTarget.value)}>
        {dates.map((day) => (
          <option key={day} value={day}>
            {formatDate(day)}
          </option>
        ))}
      </select>
      <a href={`/logs/${date}`} download={`${date}.csv`}>
        Download CSV
      </a>
    </>
  );
  return (
    <Chapter title="Sensor log" actions={actions}>
      <Await loaded={listing}>
        {() => (date ? <Day date={date} /> : <p class="notice">The first row comes within five minutes.</p>)}
      </Await>
    </Chapter>
  );
}
