import {
  type ChannelStatus,
  COPIES_PATH,
  type DeliveryResult,
  MAINTENANCE_PATH,
  MAX_MAINTENANCE_CHARACTERS,
  MAX_MAINTENANCE_MINUTES,
  type MaintenanceOrder,
  TEST_MAIL_PATH,
} from "#shared/edge-services";
import { HttpError } from "../../../common/errors.ts";
import { cleanText, countCharacters } from "../../base/clean-text.ts";
import { BytesBody } from "../../net/http/bodies.ts";
import { parameter, readText } from "../../net/http/input.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { json, text } from "../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../net/http/router.ts";
import { callRelay } from "./call-relay.ts";
import type { RelayStatus } from "./relay-status.ts";

/** Room for the longest message, at twelve encoded bytes a character. */
const MAX_FORM_BYTES = 2560;

function readOrder(form: string): MaintenanceOrder {
  const minutes = parameter(form, "minutes")?.trim() ?? "";
  if (!/^\d{1,9}(\.\d{1,30})?$/.test(minutes)) {
    throw new HttpError(400, `minutes must be a number from 0 to ${MAX_MAINTENANCE_MINUTES}.`);
  }
  const message = cleanText(parameter(form, "message") ?? "");
  const length = countCharacters(message);
  if (length > MAX_MAINTENANCE_CHARACTERS) {
    throw new HttpError(400, `The message has ${length} characters; ${MAX_MAINTENANCE_CHARACTERS} fit.`);
  }
  return { minutes: Math.min(Number(minutes), MAX_MAINTENANCE_MINUTES), message };
}

async function setMaintenance({ core }: RelayStatus, request: Request): Promise<Response> {
  const order = readOrder(await readText(request, MAX_FORM_BYTES));
  await callRelay(core.link, "PUT", MAINTENANCE_PATH, new BytesBody(JSON.stringify(order)));
  return text(200, order.minutes > 0 ? `Maintenance is on for ${order.minutes} min.` : "Maintenance is off.");
}

async function sendTestMail({ core }: RelayStatus): Promise<Response> {
  await callRelay(core.link, "POST", TEST_MAIL_PATH);
  return text(200, "The test is queued.");
}

async function purge({ core }: RelayStatus): Promise<Response> {
  await callRelay(core.link, "DELETE", COPIES_PATH);
  return text(200, "The Worker has deleted its copies.");
}

/** HelloESP's shape, in which an age of -1 means never. */
function describeResult(relay: RelayStatus, result: DeliveryResult | null | undefined): object {
  if (!result) return { at_unix: 0, age_s: -1, pass: false, detail: "", kind: "" };
  const { at, pass, detail, kind } = result;
  const age_s = Math.max(0, Math.floor((relay.relayNowMs - at) / 1000));
  return { at_unix: Math.floor(at / 1000), age_s, pass, detail, kind };
}

function describeChannel(relay: RelayStatus, channel: ChannelStatus | undefined): object {
  const last = describeResult(relay, channel?.last);
  return { configured: channel?.configured ?? false, waiting: channel?.waiting ?? 0, last };
}

function mailStatus(relay: RelayStatus): Response {
  const status = relay.mail();
  return json({
    linked: relay.core.link.isUp,
    known: status !== undefined,
    mail: describeChannel(relay, status?.mail),
    webhook: describeChannel(relay, status?.webhook),
  });
}

const TABLE = routeTable<RelayStatus>([
  { method: "GET", path: "/admin/maintenance", handle: (relay) => json(relay.maintenance()) },
  { method: "POST", path: "/admin/maintenance", handle: setMaintenance },
  { method: "POST", path: "/admin/purge", handle: purge },
  { method: "POST", path: "/admin/test-email", handle: sendTestMail },
  {
    method: "GET",
    path: "/admin/test-email-result",
    handle: (relay) => json(describeResult(relay, relay.mail()?.test)),
  },
  { method: "GET", path: "/admin/mail-status", handle: mailStatus },
]);

/** Maintenance, mail and purging. These routes check no credentials: they belong behind the admin guards. */
export function edgeAdminRoutes(relay: RelayStatus): Routes {
  return bindRoutes(TABLE, relay);
}
