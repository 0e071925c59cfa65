import type { VNode } from "preact";
import type { ChannelStatus } from "#shared/edge-services";
import { count } from "../../common/format.ts";
import { Button } from "../kit/controls.tsx";
import { type Outcome, OutcomeLine, runEdgeCheck } from "../kit/edge-check.tsx";
import { Badge, Chapter, Facts } from "../kit/layout.tsx";
import { Await, useJson } from "../kit/loading.tsx";
import { Maintenance } from "./maintenance.tsx";
import { Purge } from "./purge.tsx";

const STATUS_INTERVAL_MS = 5000;

type Channel = Omit<ChannelStatus, "last"> & { readonly last: Outcome };

interface MailStatus {
  readonly known: boolean;
  readonly mail: Channel;
  readonly webhook: Channel;
}

function ChannelState({ channel }: { channel: Channel }): VNode {
  if (!channel.configured) return <Badge verdict="none">Not set up on the Worker</Badge>;
  return (
    <>
      <OutcomeLine outcome={channel.last} />
      {channel.waiting > 0 && (
        <p class="muted">{count(channel.waiting, "alert waits", "alerts wait")} to be sent.</p>
      )}
    </>
  );
}

export function Alerts(): VNode {
  const status = useJson<MailStatus>("/admin/mail-status", STATUS_INTERVAL_MS);
  const sendTest = (): Promise<void> =>
    runEdgeCheck("Sending a test", "/admin/test-email", "The test was sent.");
  return (
    <>
      <Chapter
        title="Mail and webhook"
        intro="The Worker tells you of new guestbook entries, failed backups and a chip that has gone quiet."
        actions={<Button onPress={sendTest}>Send a test</Button>}
      >
        <Await loaded={status}>
          {({ known, mail, webhook }) =>
            known ? (
              <Facts
                facts={{ Mail: <ChannelState channel={mail} />, Webhook: <ChannelState channel={webhook} /> }}
              />
            ) : (
              <p class="notice">The chip has not heard from the Worker yet.</p>
            )
          }
        </Await>
      </Chapter>
      <Maintenance />
      <Purge />
    </>
  );
}
