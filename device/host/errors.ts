/** A failure whose message tells the user all that they need, so it is shown without a stack. */
export class SetupError extends Error {}
