import { env } from "cloudflare:workers";
import { addToDigest, groupOf } from "#shared/backup-calls";
import { isSensorLog } from "#shared/backup-paths";
import { encodeUtf8, toHex } from "#shared/text";
import { Scheduler } from "../../../common/scheduler.ts";
import { advance, testClock } from "../../../testing/clock.ts";
import { inRelay } from "../../../testing/site.ts";
import { Backups } from "../backups.ts";

const toBytes = (content) => (typeof content === "string" ? encodeUtf8(content) : content);
const digest = async (content) => new Uint8Array(await crypto.subtle.digest("SHA-256", toBytes(content)));
export const sha256 = async (content) => toHex(await digest(content));

/** The real service on the real bucket. It plays the chip, and builds the service anew for every alarm. */
class Rig {
  alerts = [];
  /** Every put's key, in order. */
  written = [];
  /** The most calls to R2 that one request or alarm has made. */
  mostSubrequests = 0;
  failsToPut = (_key) => false;
  #subrequests = 0;
  #storage;
  #options;
  #throttled = new Map();

  constructor(storage, { hasBucket = true, canMail = true }) {
    this.#storage = storage;
    const counted =
      (name) =>
      async (key, ...rest) => {
        this.mostSubrequests = Math.max(this.mostSubrequests, ++this.#subrequests);
        if (name === "put" && this.failsToPut(key)) throw new Error("R2 is down");
        if (name === "put") this.written.push(key);
        return env.BACKUP[name](key, ...rest);
      };
    const bucket = Object.fromEntries(["get", "put", "list", "delete"].map((name) => [name, counted(name)]));
    const send = (alert) => this.alerts.push(alert) > 0;
    const sendAtMostEvery = (intervalMs, alert) => {
      if (testClock.now() < this.#throttled.get(alert.kind)) return false;
      this.#throttled.set(alert.kind, testClock.now() + intervalMs);
      return send(alert);
    };
    const outbox = { canMail, send, sendAtMostEvery };
    this.#options = { storage, clock: testClock, bucket: hasBucket ? bucket : undefined, outbox, link: {} };
    this.evict();
  }

  evict() {
    this.scheduler = new Scheduler(this.#storage, testClock);
    this.backups = new Backups({ ...this.#options, scheduler: this.scheduler });
    this.services = this.backups.services();
  }

  async alarm(afterMs = 0) {
    advance(afterMs);
    this.evict();
    this.#subrequests = 0;
    await this.scheduler.runDue();
  }

  /** Runs the alarms of a snapshot that is being written, until there are none or `limit` have run. */
  async publish(limit = 100) {
    for (let count = 0; count < limit && this.scheduler.dueAt("backup-publish"); count++) {
      await this.alarm(Math.max(0, this.scheduler.dueAt("backup-publish") - testClock.now()));
    }
  }

  async post(path, content = "") {
    this.#subrequests = 0;
    const bytes = toBytes(content);
    const init = { method: "POST", body: bytes, headers: { "content-length": String(bytes.length) } };
    const response = await this.services.request(`/backups/${path}`, init);
    return response.ok ? response.json() : { status: response.status, reason: await response.text() };
  }

  /** Goes as far as the chip is needed. `alter` changes the bytes of a file after it has been hashed. */
  async send(date, card, { site = "a", force = false, alter = (_path, bytes) => bytes } = {}) {
    const yesterday = new Date(Date.parse(date) - 86_400_000).toISOString().slice(0, 10);
    const digests = new Uint8Array(384);
    const lines = [];
    for (const [path, content] of Object.entries(card)) {
      const line = JSON.stringify([path, content.length, isSensorLog(path) ? "" : await sha256(content)]);
      addToDigest(digests, groupOf(path, yesterday), await digest(line));
      lines.push([groupOf(path, yesterday), line]);
    }
    let step = await this.post(`begin?date=${date}&at=now&site=${site}${force ? "&force=1" : ""}`, digests);
    const listed = lines.filter(([group]) => step.groups?.includes(group)).map(([, line]) => `${line}\n`);
    if (step.next === "list") step = await this.post("list", listed.join(""));
    const sent = [];
    while (step.next === "file") {
      const { path, from } = step;
      sent.push(from ? `${path}+${from}` : path);
      const rest = await alter(path, toBytes(card[path]).subarray(from));
      step = await (rest ? this.post(`file?sha256=${await sha256(card[path])}`, rest) : this.post("gone"));
    }
    return { ...step, listed: listed.length, sent };
  }

  async backUp(date, card, options?) {
    const result = await this.send(date, card, options);
    await this.publish();
    return result.next === "wait" ? { ...result, next: undefined, ...(await this.post("wait")) } : result;
  }
}

export const withRig = (run, options = {}) => inRelay((state) => run(new Rig(state.storage, options)));

export async function keysBelow(prefix) {
  return (await env.BACKUP.list({ prefix })).objects.map(({ key }) => key);
}

export const textAt = async (key) => (await env.BACKUP.get(key))?.text();

/** A snapshot's folder, by card paths, without its manifest. */
export async function folderOf(date) {
  const keys = (await keysBelow(`state/${date}/`)).filter((key) => !key.endsWith("/_manifest.json"));
  const texts = await Promise.all(keys.map(textAt));
  return Object.fromEntries(keys.map((key, index) => [key.slice(`state/${date}`.length), texts[index]]));
}
