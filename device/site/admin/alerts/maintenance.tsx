import type { VNode } from "preact";
import { MAX_MAINTENANCE_CHARACTERS, MAX_MAINTENANCE_MINUTES } from "#shared/edge-services";
import { count } from "../../common/format.ts";
import { getJson, post } from "../kit/api.ts";
import { Button, onSubmit } from "../kit/controls.tsx";
import { confirmFirst } from "../kit/dialog.tsx";
import { Badge, Chapter } from "../kit/layout.tsx";
import { Await, useJson } from "../kit/loading.tsx";
import { pollUntil, runTask } from "../kit/tasks.tsx";

const MAINTENANCE_URL = "/admin/maintenance";
const STATUS_INTERVAL_MS = 5000;
const PATIENCE_MS = 20_000;

interface MaintenanceState {
  readonly active: boolean;
  readonly remaining_s: number;
  readonly message: string;
}

function change(fields: Record<string, string>, isActive: boolean): Promise<void> {
  return runTask("Telling the Worker", async () => {
    await post(MAINTENANCE_URL, fields);
    const hasChanged = async (): Promise<boolean> =>
      (await getJson<MaintenanceState>(MAINTENANCE_URL)).active === isActive;
    await pollUntil(
      hasChanged,
      PATIENCE_MS,
      "The Worker has not confirmed it. See to the link in Overview, and try again.",
    );
    return isActive ? "Maintenance has started." : "The site is open again.";
  });
}

async function start(fields: Record<string, string>): Promise<void> {
  const title = `Close the site for ${count(Number(fields.minutes), "minute")}?`;
  if (await confirmFirst(title, "It opens again by itself.", "Close the site")) await change(fields, true);
}

export function Maintenance(): VNode {
  const state = useJson<MaintenanceState>(MAINTENANCE_URL, STATUS_INTERVAL_MS);
  return (
    <Chapter
      title="Maintenance"
      intro="Visitors get a notice in place of the site. The LAN goes on as before."
    >
      <Await loaded={state}>
        {({ active, remaining_s, message }) =>
          active ? (
            <div class="toolbar">
              <div>
                <Badge verdict="warn">Closed for {count(Math.ceil(remaining_s / 60), "more minute")}</Badge>
                <p class="muted">{message}</p>
              </div>
              <Button look="solid" onPress={() => change({ minutes: "0" }, false)}>
                End maintenance
              </Button>
            </div>
          ) : (
            <form class="inline-form" onSubmit={onSubmit(start)}>
              <label class="field short">
                Minutes
                <input
                  type="number"
                  name="minutes"
                  min={1}
                  max={MAX_MAINTENANCE_MINUTES}
                  defaultValue="30"
                  required
                />
              </label>
              <label class="field">
                Message for visitors
                <input name="message" maxLength={MAX_MAINTENANCE_CHARACTERS} />
              </label>
              <Button>Start maintenance</Button>
            </form>
          )
        }
      </Await>
    </Chapter>
  );
}
