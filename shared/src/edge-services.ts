/** What the chip tells the relay about the site whenever a link comes up. */
export interface SiteFacts {
  readonly title: string;
  readonly url: string;
  /** The admin panel's address on the owner's network. */
  readonly adminUrl: string;
  readonly location: string;
  readonly latitude: number | null;
  readonly longitude: number | null;
}

/** A `DELETE` of this purges the edge's copies. */
export const COPIES_PATH = "/copies";

export const MAINTENANCE_PATH = "/maintenance";
export const MAX_MAINTENANCE_MINUTES = 120;
export const MAX_MAINTENANCE_CHARACTERS = 200;

/** The body of a `PUT` to `MAINTENANCE_PATH`. No minutes ends maintenance. */
export interface MaintenanceOrder {
  readonly minutes: number;
  readonly message: string;
}

/** Times are the relay's, in milliseconds since 1970. `until` is in the past when there is no maintenance. */
export interface MaintenanceStatus {
  readonly now: number;
  readonly until: number;
  readonly message: string;
}

export const TEST_MAIL_PATH = "/mail/test";

/** How one attempt to deliver an alert ended. */
export interface DeliveryResult {
  readonly at: number;
  readonly kind: string;
  readonly pass: boolean;
  readonly detail: string;
}

export interface ChannelStatus {
  readonly configured: boolean;
  /** How many alerts are in the outbox. */
  readonly waiting: number;
  readonly last: DeliveryResult | null;
}

export interface MailStatus {
  readonly now: number;
  readonly mail: ChannelStatus;
  readonly webhook: ChannelStatus;
  /** The latest attempt at a test mail. */
  readonly test: DeliveryResult | null;
}

export const APP_ALERT_PATH = "/alerts/app";
export const APP_ALERT_KINDS = Object.freeze(["app", "app-stopped"] as const);
export const MAX_ALERT_SUBJECT_LENGTH = 100;
export const MAX_ALERT_TEXT_LENGTH = 500;

/** The body of a `POST` to `APP_ALERT_PATH`: from the owner's app, or about it. */
export interface AppAlert {
  readonly kind: (typeof APP_ALERT_KINDS)[number];
  readonly subject: string;
  readonly text: string;
}

export const WAITING_ENTRIES_PATH = "/guestbook/waiting";

export interface WaitingEntry {
  readonly id: string;
  readonly country: string;
  readonly name: string;
  readonly message: string;
  readonly reply_to: string;
}

/** The body of a `POST` to `WAITING_ENTRIES_PATH`. The relay skips the ids that it has seen. */
export interface WaitingEntries {
  readonly entries: readonly WaitingEntry[];
  readonly counts: { readonly new: number };
}
