import type { JSX } from "preact";
import type { Mail } from "../../edge/mail.ts";
import { type Bench, usePolled } from "./bench.ts";
import { Panel } from "./controls.tsx";

const INTERVAL_MS = 1000;

function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function Totals({ state: { link, card, boots } }: Bench): JSX.Element {
  const totals = {
    "Link, requests": link.requests,
    "Link, up": formatBytes(link.bytesUp),
    "Link, down": formatBytes(link.bytesDown),
    "Card, read": formatBytes(card.bytesRead),
    "Card, writes": card.writes,
    Boots: boots,
  };
  return (
    <dl class="totals">
      {Object.entries(totals).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Mailbox(): JSX.Element {
  const mails = usePolled<Mail[]>("/mail", INTERVAL_MS) ?? [];
  const letters = mails.map(({ to, subject, text }, index) => (
    <details key={index} class="mail">
      <summary>{subject}</summary>
      <p class="note">To {to}</p>
      <pre>{text}</pre>
    </details>
  ));
  return (
    <Panel title={mails.length > 0 ? `Mailbox (${mails.length})` : "Mailbox"}>
      {mails.length === 0 && (
        <p class="note">The Worker's mail lands here, and never leaves this computer.</p>
      )}
      {letters.reverse()}
    </Panel>
  );
}

export function SerialConsole(): JSX.Element {
  const lines = usePolled<string[]>("/serial", INTERVAL_MS) ?? [];
  return (
    <Panel title="Serial console">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <div class="console" role="log" aria-label="Serial output" tabIndex={0}>
        <pre>{lines.join("\n")}</pre>
      </div>
    </Panel>
  );
}
