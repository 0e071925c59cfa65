import { matching } from "./values.ts";

export const HOME_SECTIONS = "readings now things charts map pictures changelog guestbook";
const MAX_LINKS = 12;

export function languageTag(text: string): string {
  return matching(
    text.replaceAll("_", "-"),
    /^[a-z]{2,3}(-[a-z\d]{2,8}){0,3}$/i,
    "a code such as de or pt-BR",
  );
}

export function pictureAddress(text: string): string {
  const address = /^(https?:\/\/|\/)/i.test(text)
    ? text.replace(/^\/www\//, "/")
    : `/${text.replace(/^www\//, "")}`;
  return matching(
    address.replaceAll(" ", "%20"),
    /^(?!.{0,200}\.svg$)/i,
    "a JPEG or PNG: previews show no SVG",
  );
}

/** The links of `About /about, Code https://example.com`. A comma ends a link only after its address. */
export function menuLinks(text: string): [label: string, address: string][] {
  const links: [string, string][] = [];
  for (let rest = text; rest; ) {
    const [link, label, address] =
      /^(.{1,60}?)(?:\s{0,9}[:=])?\s{1,9}((?:\/|https?:\/\/|mailto:)\S{0,200}?)(?:\s{0,9}[,;](?:\s{1,9}|$)|$)/iu.exec(
        rest,
      ) ?? [];
    if (!link || !label || !address || /\s\/\w|:\/\//.test(label) || links.length === MAX_LINKS) {
      throw new Error(`must be up to ${MAX_LINKS} links, like: About /about, Code https://example.com`);
    }
    links.push([label, address]);
    rest = rest.slice(link.length);
  }
  return links;
}

export function menu(text: string): string {
  menuLinks(text);
  return text;
}

/** Reads `Map, pictures: From the bench` as `map, pictures: From the bench`. */
export function homeSections(text: string): string {
  if (text.toLowerCase() === "none") return "none";
  const sections = text.split(",").filter((section) => section.trim());
  return sections
    .map((section) => {
      const [typed = "", ...heading] = section.split(":");
      const name = typed.trim().toLowerCase();
      if (!HOME_SECTIONS.split(" ").includes(name))
        throw new Error(`must be none, or some of: ${HOME_SECTIONS.replaceAll(" ", ", ")}`);
      return heading.length > 0 ? `${name}: ${heading.join(":").trim()}` : name;
    })
    .join(", ");
}
