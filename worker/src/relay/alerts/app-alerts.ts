import { Hono } from "hono";
import * as v from "valibot";
import { APP_ALERT_KINDS, APP_ALERT_PATH, MAX_ALERT_SUBJECT_LENGTH } from "#shared/edge-services";
import { oneLine } from "../../common/one-line.ts";
import { readJson } from "../link/read-json.ts";
import type { Outbox } from "../mail/outbox.ts";

const AlertSchema = v.object({ kind: v.picklist(APP_ALERT_KINDS), subject: v.string(), text: v.string() });

/** Takes the alerts of the owner's app. The chip's own ration ends with each restart, and this one does not. */
export function appAlertService(outbox: Outbox): Hono {
  return new Hono().post(APP_ALERT_PATH, async (c) => {
    const { kind, subject: typed, text } = await readJson(c.req.raw, AlertSchema);
    const subject = oneLine(typed, MAX_ALERT_SUBJECT_LENGTH);
    return c.body(null, outbox.sendAtMostEvery(0, { kind, subject, text: text || subject }) ? 204 : 429);
  });
}
