const MARKUP = /[&<>"']/;

/** Safe in HTML and XML, in text and in quoted attributes. */
export function escapeMarkup(content: string): string {
  // XS compiles the second pattern on each use.
  if (!MARKUP.test(content)) return content;
  return content.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
