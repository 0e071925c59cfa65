import * as v from "valibot";
import type { MailEnv } from "../../common/env.ts";
import { fetchInTime, type OutsideReply } from "../../common/fetch-in-time.ts";
import { oneLine } from "../../common/one-line.ts";
import type { Attachment, Channel, ChannelName } from "./alert.ts";

const SMTP2GO_URL = "https://api.smtp2go.com/v3/email/send";
const TIMEOUT_MS = 15_000;
const ATTACHMENT_TIMEOUT_MS = 60_000;

/** The runtime has this method; TypeScript's ES2024 library does not. */
type Base64Bytes = Uint8Array & { toBase64(): string };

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

function jsonPost(body: object, headers: Record<string, string> = {}): RequestInit {
  return {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(body),
    // Following a redirect would turn the POST into a GET, whose 200 would pass for a delivery.
    redirect: "manual",
  };
}

function encodeAttachment({ filename, mimetype, bytes }: Attachment): object {
  return { filename, mimetype, fileblob: (bytes as Base64Bytes).toBase64() };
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
    const request = jsonPost(mail, { "x-smtp2go-api-key": key });
    checkReply(
      await fetchInTime("SMTP2GO", SMTP2GO_URL, attachment ? ATTACHMENT_TIMEOUT_MS : TIMEOUT_MS, request),
    );
    return `SMTP2GO accepted the mail to ${to.join(", ")}`;
  };
}

function webhookChannel(env: MailEnv): Channel | undefined {
  const url = env.NOTIFY_WEBHOOK?.trim();
  if (!url) return undefined;
  return async ({ id, kind, subject, text, raisedAt }, site) => {
    if (!/^https?:$/.test(URL.parse(url)?.protocol ?? ""))
      throw new Error("NOTIFY_WEBHOOK is not an http(s) URL");
    const at = new Date(raisedAt).toISOString();
    const body = { version: 1, id, kind, at, site: site.title, url: site.url, subject, text };
    const response = await fetchInTime("The webhook", url, TIMEOUT_MS, jsonPost(body));
    const outcome = `The webhook answered ${response.status}`;
    if (!response.ok) throw new Error(outcome);
    return outcome;
  };
}

/** The ways to reach the owner. One whose settings are missing is undefined. */
export function openChannels(env: MailEnv): Readonly<Record<ChannelName, Channel | undefined>> {
  return { mail: mailChannel(env), webhook: webhookChannel(env) };
}
