import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count } from "../../common/format.ts";
import { getJson } from "../kit/api.ts";
import { Button } from "../kit/controls.tsx";
import { Badge, Chapter } from "../kit/layout.tsx";
import { runTask } from "../kit/tasks.tsx";
import { formatStamp } from "../kit/words.ts";

const VERDICT_WORDS = { pass: "Pass", warn: "Warning", fail: "Fail" };

interface Report {
  readonly at: string;
  readonly tests: readonly {
    name: string;
    status: keyof typeof VERDICT_WORDS;
    detail: string;
    cure: string;
  }[];
  readonly fails: number;
  readonly warns: number;
}

export function SelfTest(): VNode {
  const [report, setReport] = useState<Report>();
  const run = (): Promise<void> =>
    runTask("Testing the board", async () => {
      const latest = await getJson<Report>("/admin/selftest");
      setReport(latest);
      if (latest.fails + latest.warns === 0) return "Every test passed.";
      return `${count(latest.fails, "failure")} and ${count(latest.warns, "warning")}.`;
    });
  return (
    <Chapter
      title="Self-test"
      intro={
        report
          ? `Last run: ${formatStamp(report.at)}`
          : "Tries the card, the I²C bus and its parts, the clock, the link and the heap."
      }
      actions={
        <Button look="solid" onPress={run}>
          Run self-test
        </Button>
      }
    >
      {report && (
        <ul class="rows checks">
          {report.tests.map(({ name, status, detail, cure }) => (
            <li key={name}>
              <strong>{name}</strong>
              <Badge verdict={status}>{VERDICT_WORDS[status]}</Badge>
              <div>
                <p>{detail}</p>
                {cure && <p class="cure">{cure}</p>}
              </div>
            </li>
          ))}
        </ul>
      )}
    </Chapter>
  );
}
