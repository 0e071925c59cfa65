import type { ComponentType } from "preact";
import { Alerts } from "./alerts/alerts.tsx";
import { App } from "./app/app.tsx";
import { Backups } from "./backups/backups.tsx";
import { Files } from "./files/files.tsx";
import { Guestbook } from "./guestbook/guestbook.tsx";
import type { ChipInfo, SectionProps } from "./kit/chip.ts";
import { Logs } from "./logs/logs.tsx";
import { Overview } from "./overview/overview.tsx";
import { Settings } from "./settings/settings.tsx";
import { System } from "./system/system.tsx";
import { Things } from "./things/things.tsx";
import { Visitors } from "./visitors/visitors.tsx";

export interface Section {
  /** Its address is `/admin#ID`, or `/admin#ID/REST`. */
  readonly id: string;
  readonly title: string;
  readonly View: ComponentType<SectionProps>;
  /** How many things wait for the owner there. */
  waiting?(info: ChipInfo): number;
}

/** The panel's sections, in the order of the navigation. A new one needs only its line here. */
export const SECTIONS: readonly [Section, ...Section[]] = [
  { id: "overview", title: "Overview", View: Overview },
  { id: "things", title: "Things", View: Things },
  { id: "app", title: "App", View: App, waiting: (info) => info.app_problems },
  { id: "visitors", title: "Visitors", View: Visitors },
  { id: "guestbook", title: "Guestbook", View: Guestbook, waiting: (info) => info.pending_guestbook },
  { id: "files", title: "Files", View: Files },
  { id: "backups", title: "Backups", View: Backups },
  { id: "alerts", title: "Alerts", View: Alerts },
  { id: "logs", title: "Logs", View: Logs },
  { id: "settings", title: "Settings", View: Settings },
  { id: "system", title: "System", View: System },
];
