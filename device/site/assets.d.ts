/** An imported drawing is its URL under `/assets`. */
declare module "*.svg" {
  const url: string;
  export default url;
}

/** An imported stylesheet is its compiled text. */
declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*.html" {
  const text: string;
  export default text;
}

/** Put in by the builder: see `build/world-dots.ts`. */
declare const WORLD_DOTS: {
  readonly width: number;
  readonly height: number;
  readonly countries: Readonly<Record<string, string>>;
};
