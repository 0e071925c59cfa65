const MAX_FAILURES = 5;
export const LOCKOUT_MS = 600_000;
export const MAX_TRACKED_ADDRESSES = 8;

/** Once the table is full, newcomers share this entry, so that changing address buys no more guesses. */
const EVERYONE_ELSE = "*";

interface Strikes {
  readonly address: string;
  count: number;
  untilMs: number;
}

/** Counts wrong passwords by address. An address is forgotten ten minutes after its last one. */
export class Lockouts {
  #strikes: Strikes[] = [];

  /** Zero for an address that may try. */
  remainingMs(address: string, nowMs: number): number {
    this.#strikes = this.#strikes.filter(({ untilMs }) => untilMs > nowMs);
    const strikes = this.#find(address) ?? this.#find(EVERYONE_ELSE);
    return strikes && strikes.count >= MAX_FAILURES ? strikes.untilMs - nowMs : 0;
  }

  recordFailure(address: string, nowMs: number): void {
    const name = this.#strikes.length < MAX_TRACKED_ADDRESSES ? address : EVERYONE_ELSE;
    let strikes = this.#find(address) ?? this.#find(name);
    if (!strikes) {
      strikes = { address: name, count: 0, untilMs: 0 };
      this.#strikes.push(strikes);
    }
    strikes.count++;
    strikes.untilMs = nowMs + LOCKOUT_MS;
  }

  recordSuccess(address: string): void {
    const strikes = this.#find(address);
    if (strikes) this.#strikes.splice(this.#strikes.indexOf(strikes), 1);
  }

  #find(address: string): Strikes | undefined {
    return this.#strikes.find((strikes) => strikes.address === address);
  }
}
