import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Audience, Ranked } from "#shared/audience";
import { formatNumber } from "../../common/format.ts";
import { post } from "../kit/api.ts";
import { Button } from "../kit/controls.tsx";
import { confirmFirst } from "../kit/dialog.tsx";
import { Chapter, Facts } from "../kit/layout.tsx";
import { Await, useJson } from "../kit/loading.tsx";
import { runTask } from "../kit/tasks.tsx";

const REFRESH_MS = 30_000;

async function clear(): Promise<void> {
  const consequence = "Both months start empty. The visit counter stays. This cannot be undone.";
  if (await confirmFirst("Clear these figures?", consequence, "Clear"))
    await runTask("Clearing", () => post("/admin/audience/clear"));
}

function Ranking({ title, rows }: { title: string; rows: Ranked }): VNode {
  return (
    <Chapter title={title}>
      {rows.length === 0 && <p class="muted">None in this month.</p>}
      <ol class="rows ranking">
        {rows.map(([name, count]) => (
          <li key={name}>
            <bdi>{name}</bdi>
            <span style={{ width: `${(100 * count) / (rows[0]?.[1] ?? count)}%` }} />
            {formatNumber(count)}
          </li>
        ))}
      </ol>
    </Chapter>
  );
}

export function Visitors(): VNode {
  const [isLast, setIsLast] = useState(false);
  const audience = useJson<Audience>(`/admin/audience${isLast ? "?month=last" : ""}`, REFRESH_MS);
  const actions = (
    <>
      <Button look="quiet" onPress={() => setIsLast(!isLast)}>
        Show {isLast ? "this" : "last"} month
      </Button>
      <Button look="quiet risky" onPress={clear}>
        Clear
      </Button>
    </>
  );
  return (
    <Chapter
      title={isLast ? "Last month" : "This month"}
      intro="A visit is a person arriving on any page from outside the site. No cookie is set, and no address is kept."
      actions={actions}
    >
      <Await loaded={audience}>
        {({ visits, reads, robots, prefetches, pages, referrers }) => (
          <>
            <Facts
              facts={{
                Visits: formatNumber(visits),
                "Pages read": formatNumber(reads),
                "Robots and previews": formatNumber(robots),
                Prefetches: formatNumber(prefetches),
              }}
            />
            <Ranking title="Most-read pages" rows={pages} />
            <Ranking title="Referring sites" rows={referrers} />
          </>
        )}
      </Await>
    </Chapter>
  );
}
