import type { VNode } from "preact";
import { APP_ADMIN_PATH, type AppError, type AppStatus } from "../../../common/app-api.ts";
import { count } from "../../common/format.ts";
import { post } from "../kit/api.ts";
import { waitForRestart } from "../kit/chip.ts";
import { Button } from "../kit/controls.tsx";
import { confirmFirst } from "../kit/dialog.tsx";
import { Badge, Chapter, Facts } from "../kit/layout.tsx";
import { Await, useJson } from "../kit/loading.tsx";
import { runTask } from "../kit/tasks.tsx";

const STATUS_INTERVAL_MS = 5000;
const MAX_ANSWER_LENGTH = 200;

function tryAgain(): Promise<void> {
  return runTask("Restarting", async (progress) => {
    const sinceMs = performance.now();
    await post(APP_ADMIN_PATH);
    await waitForRestart(progress, sinceMs);
    return "The chip has restarted.";
  });
}

async function send(path: string): Promise<void> {
  if (!(await confirmFirst(`Send POST ${path}?`, "Your app decides what that does.", "Send"))) return;
  await runTask("Sending", async () => (await post(path)).slice(0, MAX_ANSWER_LENGTH) || "Sent.");
}

function Route({ route }: { route: string }): VNode {
  const [method, path = ""] = route.split(" ");
  const isWhole = !/[:*]/.test(path);
  return (
    <li>
      <code>
        {method} {isWhole && method === "GET" ? <a href={path}>{path}</a> : path}
      </code>
      {isWhole && method === "POST" && path.startsWith(`${APP_ADMIN_PATH}/`) && (
        <Button label={`Send ${route}`} onPress={() => send(path)}>
          Send
        </Button>
      )}
    </li>
  );
}

function Errors({ errors }: { errors: readonly AppError[] }): VNode {
  const rows = errors.map(({ during, message, count: times }) => (
    <li key={during + message}>
      <code>{during}</code>
      <span class="muted">{count(times, "time")}</span>
      <span>{message}</span>
    </li>
  ));
  return (
    <Chapter
      title="What it threw"
      intro="Since the last restart, newest first."
      actions={<a href="#logs">Log</a>}
    >
      {rows.length > 0 ? <ul class="rows errors">{rows.reverse()}</ul> : <p class="notice">Nothing.</p>}
    </Chapter>
  );
}

function Report({ status: { hash, stopped, errors, routes } }: { status: AppStatus }): VNode {
  if (!hash) {
    return (
      <p class="notice">
        <span>
          This firmware has no app. Write <code>app.ts</code> in your site folder, try it with{" "}
          <code>chipsite dev</code>, and send it with <code>chipsite ota</code>.
        </span>
      </p>
    );
  }
  if (stopped) {
    const again = (
      <Button look="solid" onPress={tryAgain}>
        Restart with the app
      </Button>
    );
    return (
      <Chapter title="The site runs without your app" actions={again}>
        <p class="callout">{stopped}</p>
        <Facts facts={{ State: <Badge verdict="fail">Stopped</Badge>, Build: hash }} />
      </Chapter>
    );
  }
  const state = errors.some(({ during }) => during === "start") ? (
    <Badge verdict="warn">Started in part</Badge>
  ) : (
    <Badge verdict="pass">Running</Badge>
  );
  return (
    <>
      <Facts facts={{ State: state, Build: hash }} />
      <Errors errors={errors} />
      {routes.length > 0 && (
        <Chapter
          title="Routes"
          intro={`Those under ${APP_ADMIN_PATH} need your login. The others are public.`}
        >
          <ul class="rows spread">
            {routes.map((route) => (
              <Route key={route} route={route} />
            ))}
          </ul>
        </Chapter>
      )}
    </>
  );
}

export function App(): VNode {
  const status = useJson<AppStatus>(APP_ADMIN_PATH, STATUS_INTERVAL_MS);
  return <Await loaded={status}>{(data) => <Report status={data} />}</Await>;
}
