import * as v from "valibot";
import { toBase64 } from "../../common/bytes.ts";
import type { MailEnv } from "../../common/env.ts";
import { fetchInTime, type OutsideReply } from "../../common/fetch-in-time.ts";
import { oneLine } from "../../common/one-line.ts";
import type { Attachment, Channel, ChannelName } from "./alert.ts";
import { webhookPost } from "./webhook-formats.ts";

const SMTP2GO_URL = "https://api.smtp2go.com/v3/email/send";
const TIMEOUT_MS = 15_000;
const ATTACHMENT_TIMEOUT_MS = 60_000;

const OutcomeSchema = v.object({
  failed: v.nullish(v.number()),
  failures: v.nullish(v.array(v.unknown())),
  error: v.nullish(v.string()),
});
/** The outcome usually comes under `data`, but some errors come flat. */
const ReplySchema = v.union([
  v.pipe(
    v.object({ data: OutcomeSchema }),
    v.transform(({ data }) => data),
  ),
  OutcomeSchema,
]);

function postOf(body: object | string, headers: Record<string, string> = {}): RequestInit {
  return {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: typeof body === "string" ? body : JSON.stringify(body),
    // Following a redirect would turn the POST into a GET, whose 200 would pass for a delivery.
    redirect: "manual",
  };
}

function encodeAttachment({ filename, mimetype, bytes }: Attachment): object {
  return { filename, mimetype, fileblob: toBase64(bytes) };
}

/** SMTP2GO reports a refused mail inside a 200. */
function checkReply(response: OutsideReply): void {
  const reply = v.safeParse(ReplySchema, response.json);
  if (!reply.success) throw new Error(`SMTP2GO answered ${response.status}, but not with a result`);
  const { failed, failures, error } = reply.output;
  if (response.ok && !failed && !failures?.length && !error) return;
  const reason = error || (failures?.length ? JSON.stringify(failures) : "no reason given");
  throw new Error(`SMTP2GO ${response.ok ? "refused the mail" : `answered ${response.status}`}: ${reason}`);
}

function mailChannel(env: MailEnv): Channel | undefined {
  const key = env.SMTP2GO_KEY?.trim();
  const to = (env.NOTIFY_EMAIL ?? "").split(/[,;]/).flatMap((address) => address.trim() || []);
  if (!key || to.length === 0) return undefined;
  return async ({ subject, text, attachment }, site) => {
    const mail = {
      sender: env.NOTIFY_FROM?.trim() || to[0],
      to,
      subject: oneLine(`[${site.title}] ${subject}`),
      text_body: site.url ? `${text}\n\n-- \n${site.url}\n` : `${text}\n`,
      attachments: attachment && [encodeAttachment(attachment)],
      // Otherwise it answers before it knows whether it takes the mail.
      fastaccept: false,
    };
    const request = postOf(mail, { "x-smtp2go-api-key": key });
    checkReply(
      await fetchInTime("SMTP2GO", SMTP2GO_URL, attachment ? ATTACHMENT_TIMEOUT_MS : TIMEOUT_MS, request),
    );
    return `SMTP2GO accepted the mail to ${to.join(", ")}`;
  };
}

function webhookChannel(env: MailEnv): Channel | undefined {
  const address = env.NOTIFY_WEBHOOK?.trim();
  if (!address) return undefined;
  return async (alert, site) => {
    if (!/^https?:$/.test(URL.parse(address)?.protocol ?? ""))
      throw new Error("NOTIFY_WEBHOOK is not an http(s) URL");
    const { url, body, headers } = webhookPost(address, alert, site);
    const { ok, status } = await fetchInTime("The webhook", url.href, TIMEOUT_MS, postOf(body, headers));
    const outcome = `The webhook answered ${status}`;
    if (ok) return outcome;
    const cure = status >= 500 || status === 429 ? "It will be tried again" : "Check NOTIFY_WEBHOOK";
    throw new Error(`${outcome}. ${cure}.`);
  };
}

/** The ways to reach the owner. One whose settings are missing is undefined. */
export function openChannels(env: MailEnv): Readonly<Record<ChannelName, Channel | undefined>> {
  return { mail: mailChannel(env), webhook: webhookChannel(env) };
}
