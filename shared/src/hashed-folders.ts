/** Where Astro, Next and SvelteKit put the files whose names change with their content, and no others. */
export const HASHED_FOLDERS: readonly string[] = Object.freeze([
  "/_astro/",
  "/_next/static/",
  "/_app/immutable/",
]);
