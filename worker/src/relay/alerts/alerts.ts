import { Hono } from "hono";
import { TEST_MAIL_PATH } from "#shared/edge-services";
import type { DeadManEnv, MailEnv } from "../../common/env.ts";
import { formatMoment } from "../../common/time.ts";
import type { ChipLink } from "../link/chip-link.ts";
import { Outbox, TEST_KIND } from "../mail/outbox.ts";
import { appAlertService } from "./app-alerts.ts";
import { DeadMan, type DeadManOptions } from "./dead-man.ts";
import { GuestbookDigest, type GuestbookDigestOptions } from "./guestbook-digest.ts";

export interface AlertsOptions extends Omit<DeadManOptions & GuestbookDigestOptions, "outbox"> {
  readonly env: MailEnv & DeadManEnv;
  readonly link: ChipLink;
  /** The routes that the chip can call. */
  readonly services: Hono;
}

function testMailService(outbox: Outbox, now: () => number): Hono {
  return new Hono().post(TEST_MAIL_PATH, (c) => {
    outbox.withdraw(TEST_KIND);
    const text = `Alerts reach you. This test was asked for in the admin panel at ${formatMoment(now())}.`;
    if (!outbox.send({ kind: TEST_KIND, subject: "Test mail", text })) {
      outbox.failTest("Nothing is set up: the Worker needs SMTP2GO_KEY and NOTIFY_EMAIL, or NOTIFY_WEBHOOK");
    }
    return c.body(null, 204);
  });
}

/** Sets up the outbox and the alerts that use it, and keeps the chip told of how delivery goes. */
export function startAlerts(options: AlertsOptions): Outbox {
  const { link, services, clock } = options;
  const tellChip = (): void => void link.sendEvent("mail", outbox.status());
  const outbox: Outbox = new Outbox({ ...options, onChange: tellChip });
  link.watch(new DeadMan({ ...options, outbox }));
  link.watch({ onLinkEvent: (name) => name === "site" && tellChip() });
  services.route("/", new GuestbookDigest({ ...options, outbox }).services());
  services.route("/", appAlertService(outbox));
  services.route(
    "/",
    testMailService(outbox, () => clock.now()),
  );
  return outbox;
}
