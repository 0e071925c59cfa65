// Injected into the bundle, where these take the place of globals.

export { default as TextDecoder } from "text/decoder";
export { default as TextEncoder } from "text/encoder";
export { stringify as "JSON.stringify" } from "./stringify.ts";
