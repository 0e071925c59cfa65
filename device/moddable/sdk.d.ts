// What SDK 8.2.3 has and @moddable/typings 5.6.0 lacks.

/** The SDK's compiler turns this call into a reference to the C function of that name. */
declare function native<Result = void>(name: string): (...values: unknown[]) => Result;

declare module "neopixel" {
  export default class NeoPixel {
    constructor(options: { pin: number; length: number; order: "GRB" });
    brightness: number;
    makeRGB(red: number, green: number, blue: number): number;
    fill(color: number): void;
    update(): void;
    close(): void;
  }
}

/** Written by the build. */
declare module "built-in-index" {
  export const entries: readonly (readonly [path: string, start: number, size: number])[];
  export const modified: number;
  export const boardName: string;
}
