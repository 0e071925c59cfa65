/** Why an exchange with the chip did not finish. */
export class LinkError extends Error {
  readonly kind: "offline" | "timeout" | "busy" | "broken";

  constructor(kind: LinkError["kind"], message: string) {
    super(message);
    this.kind = kind;
  }
}
