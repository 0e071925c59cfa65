import type { SiteFacts } from "#shared/edge-services";

/** Base64 makes it a third larger, and many mailboxes refuse more than 25 MB. */
export const MAX_ATTACHMENT_BYTES = 10 * 1024 * 1024;

export interface Attachment {
  readonly filename: string;
  readonly mimetype: string;
  readonly bytes: Uint8Array;
}

/** Something to tell the owner. */
export interface Alert {
  /** Such as `guestbook` or `backup-failed`. The webhook and the admin panel show it. */
  readonly kind: string;
  /** A mail puts the site's title before it. */
  readonly subject: string;
  /** Plain text. */
  readonly text: string;
  /** An alert with an attachment goes by mail alone. */
  readonly attachment?: Attachment | undefined;
}

export interface QueuedAlert extends Alert {
  /** The same on every attempt. */
  readonly id: string;
  readonly raisedAt: number;
}

export type ChannelName = "mail" | "webhook";

/** Delivers an alert and says how, or rejects with an error whose message the owner can act on. */
export type Channel = (alert: QueuedAlert, site: SiteFacts) => Promise<string>;
