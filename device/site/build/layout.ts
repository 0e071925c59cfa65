import { PAGES, type Page } from "./pages.ts";

function navigation(current: Page): string {
  return PAGES.filter((page) => page.href)
    .map(
      (page) => `<a href="${page.href}"${page === current ? ' aria-current="page"' : ""}>${page.title}</a>`,
    )
    .join("");
}

interface PageParts {
  readonly content: string;
  readonly stylesheetUrl: string;
  readonly scriptUrl: string;
  readonly iconUrl: string;
}

/** Fills the `<!-- slot: NAME -->` comments of the frame that every public page shares. */
export function layOut(
  frame: string,
  page: Page,
  { content, stylesheetUrl, scriptUrl, iconUrl }: PageParts,
): string {
  const slots: Readonly<Record<string, string>> = {
    title: `<title>${page.href === "/" ? "" : `${page.title} · `}chipsite</title>`,
    icon: `<link id="icon" rel="icon" href="${iconUrl}" type="image/svg+xml">`,
    assets: `<link rel="stylesheet" href="${stylesheetUrl}">\n<script type="module" src="${scriptUrl}"></script>`,
    navigation: navigation(page),
    content,
  };
  return frame
    .replace(/<!-- slot: (\w+) -->/g, (_comment, name: string) => {
      const filling = slots[name];
      if (filling === undefined) throw new Error(`The frame has a slot, "${name}", that nothing fills.`);
      return filling;
    })
    .replace(/\r?\n\s*/g, "\n");
}
