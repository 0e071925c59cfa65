import { printable } from "../../cli/core/output.ts";
import { FIRMWARE_VERSION } from "../../device/common/version.ts";
import { kibibytes } from "./health.ts";
import type { Outcome, Result } from "./run.ts";

const HIDDEN = "[hidden]";
const ADDRESSES = /\b\d{1,3}(?:\.\d{1,3}){3}\b|\b[\da-f]{2}(?::[\da-f]{2}){5}\b/gi;

/** Details quote the chip and the network, so each is searched for what must not be published. */
function hide(text: string, secrets: readonly string[]): string {
  const longestFirst = secrets.filter(Boolean).sort((a, b) => b.length - a.length);
  const hidden = longestFirst.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
  return printable(hidden.replace(ADDRESSES, HIDDEN), 400);
}

/** Markdown that reads as well in a terminal. */
export function formatReport({ info, results, leftovers }: Outcome, secrets: readonly string[]): string {
  const nameWidth = Math.max(...results.map(({ name }) => name.length));
  const tally = (wanted: Result["status"]): number =>
    results.filter(({ status }) => status === wanted).length;
  const signal = info.rssi === null ? "no Wi-Fi" : `${info.rssi} dBm`;
  return [
    "```text",
    `test:chip of chipsite ${FIRMWARE_VERSION}, on ${process.platform} with Node ${process.versions.node}`,
    printable(`Firmware ${info.firmware} on ${info.chip_model}; storage: ${info.storage}; ${signal}`),
    printable(
      `At the start: up ${Math.floor(info.uptime_ms / 1000)} s after ${info.last_reset}; ` +
        `${kibibytes(info.free_heap)} of ${kibibytes(info.heap_size)} free, ${kibibytes(info.min_free_heap)} at the lowest`,
    ),
    "",
    ...results.map(
      ({ name, status, detail }) =>
        `${status.padEnd(7)}  ${name.padEnd(nameWidth)}  ${hide(detail, secrets)}`,
    ),
    "",
    ...leftovers.map(
      (leftover) => `Not cleaned up, so remove it in the admin panel: ${hide(leftover, secrets)}`,
    ),
    `${tally("passed")} passed, ${tally("FAILED")} failed, ${tally("skipped")} skipped.`,
    "```",
  ].join("\n");
}
