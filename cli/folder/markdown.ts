import { Marked, type Token } from "marked";
import { isQuoted } from "../../device/common/config/syntax.ts";

export interface Rendered {
  /** The `key: value` lines between two `---` at the top. */
  readonly fields: ReadonlyMap<string, string>;
  /** The first heading, as plain text. */
  readonly heading: string | undefined;
  readonly html: string;
}

const FRONT_MATTER = /^---[ \t]*\n([\w-]+[ \t]*:[\s\S]*?)\n---[ \t]*(?:\n|$)/;

function readFields(block: string): Map<string, string> {
  const lines = [...block.matchAll(/^([\w-]+)[^\S\n]*:[^\S\n]*(\S.*)$/gm)];
  return new Map(
    lines.map(([, key = "", typed = ""]) => {
      const value = typed.trim();
      return [key.toLowerCase(), isQuoted(value) ? value.slice(1, -1) : value];
    }),
  );
}

function plainText(tokens: readonly Token[]): string {
  return tokens
    .map((token) => {
      if ("tokens" in token && token.tokens) return plainText(token.tokens);
      return token.type !== "html" && "text" in token ? token.text : "";
    })
    .join("");
}

/** A link to `other.md` leads to the page that is made of it. */
function pageLink(href: string): string {
  if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(href)) return href;
  return href.replace(/^([^?#]*?)((?<=^|\/)index)?\.md(?=$|[?#])/i, (_all, stem: string) => stem || "./");
}

/** GitHub's Markdown. HTML in it is the owner's own, and stays. Headings get ids, as on GitHub. */
export function renderMarkdown(source: string): Rendered {
  const [matter = "", block = ""] = FRONT_MATTER.exec(source) ?? [];
  const uses = new Map<string, number>();
  let heading: string | undefined;
  const marked = new Marked({
    walkTokens(token) {
      if (token.type === "link") token.href = pageLink(token.href);
    },
    renderer: {
      heading({ tokens, depth }) {
        const text = plainText(tokens);
        heading ??= text;
        const slug = text
          .toLowerCase()
          .replace(/[^\p{L}\p{M}\p{N} _-]/gu, "")
          .replaceAll(" ", "-");
        const earlier = uses.get(slug) ?? 0;
        uses.set(slug, earlier + 1);
        const id = earlier > 0 ? `${slug}-${earlier}` : slug;
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  const html = marked.parse(source.slice(matter.length), { async: false });
  return { fields: readFields(block), heading, html };
}
