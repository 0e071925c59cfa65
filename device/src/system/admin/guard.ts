import { encodeUtf8, equalInConstantTime } from "#shared/text";
import { isOwnHost, isPrivateAddress, plainAddress } from "../../../common/addresses.ts";
import { isUnusablePassword } from "../../../common/config/password.ts";
import { encodeBase64 } from "../../base/base64.ts";
import type { Core } from "../../base/core.ts";
import type { Request, Response } from "../../net/http/message.ts";
import { text } from "../../net/http/responses.ts";
import { Lockouts } from "./lockouts.ts";

const SHUT =
  "The admin panel is shut, because its password is empty or an example. Put a password of your own in " +
  "config.txt on the card, as admin_pass=..., and restart the chip.";

type GuardCore = Pick<Core, "config" | "timers" | "log">;

/** A proxy's own address is private, whoever is behind it. */
function isProxied(request: Request): boolean {
  const mark = request.header("x-forwarded-for") ?? request.header("forwarded");
  return (mark ?? request.header("cf-connecting-ip")) !== undefined;
}

/** Browsers name the origin of every POST. Following a link from elsewhere changes and reveals nothing. */
function isCrossSite(request: Request, host: string): boolean {
  const origin = request.header("origin");
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) return true;
  const site = request.header("sec-fetch-site") ?? "none";
  if (site === "none" || site === "same-origin") return false;
  return request.method !== "GET" || request.header("sec-fetch-mode") !== "navigate";
}

function challenge(): Response {
  const response = text(
    401,
    "Sign in with admin_user and admin_pass from config.txt. Quotes and a # there are part of them.",
  );
  response.headers["www-authenticate"] = 'Basic realm="chipsite", charset="UTF-8"';
  return response;
}

function lockedOut(remainingMs: number): Response {
  const minutes = Math.ceil(remainingMs / 60_000);
  const response = text(429, `Too many wrong passwords. Try again in ${minutes} min.`);
  response.headers["retry-after"] = String(Math.ceil(remainingMs / 1000));
  return response;
}

/** Decides who is the owner. Share one, so that wrong passwords add up wherever they are tried. */
export class AdminGuard {
  readonly #core: GuardCore;
  readonly #lockouts = new Lockouts();

  constructor(core: GuardCore) {
    this.#core = core;
  }

  /** The refusal, or undefined for the owner. */
  check(request: Request): Response | undefined {
    if (isUnusablePassword(this.#core.config.admin_pass)) return this.checkPlace(request) ?? text(403, SHUT);
    return this.checkPlace(request) ?? this.#checkPassword(request);
  }

  /** Every check but the password: the peer, the `Host` and the origin. */
  checkPlace(request: Request): Response | undefined {
    if (request.via !== "lan" || !isPrivateAddress(plainAddress(request.address)) || isProxied(request)) {
      return text(404, "Not found.");
    }
    const { config } = this.#core;
    const host = request.header("host");
    if (host !== undefined && !isOwnHost(host, config)) {
      return text(
        403,
        `Use the chip's IP address or ${config.hostname}.local, or add this name to admin_hosts.`,
      );
    }
    return isCrossSite(request, host ?? "") ? text(403, "Requests from other sites are refused.") : undefined;
  }

  #checkPassword(request: Request): Response | undefined {
    const { config, timers, log } = this.#core;
    const address = plainAddress(request.address);
    const nowMs = timers.nowMs();
    const remainingMs = this.#lockouts.remainingMs(address, nowMs);
    if (remainingMs > 0) return lockedOut(remainingMs);

    // A browser always asks without a password first, which is no guess.
    const guess = /^basic {1,9}(\S{1,256})$/i.exec(request.header("authorization") ?? "")?.[1];
    if (guess === undefined) return challenge();
    if (equalInConstantTime(guess, encodeBase64(encodeUtf8(`${config.admin_user}:${config.admin_pass}`)))) {
      this.#lockouts.recordSuccess(address);
      return undefined;
    }
    this.#lockouts.recordFailure(address, nowMs);
    if (this.#lockouts.remainingMs(address, nowMs) > 0) log.write("admin", `${address} is locked out`);
    return challenge();
  }
}
