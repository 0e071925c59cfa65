import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Bundler, SITE_DIRECTORY } from "./bundle.ts";
import { gzip } from "./gzip.ts";

const PANEL_FOLDER = "/admin";

/** Builds the admin panel. Its paths lie outside `/www`: they go into the firmware, and never onto the card. */
export async function buildPanel(bundler: Bundler): Promise<[path: string, bytes: Uint8Array][]> {
  const [frame, icon, stylesheetUrl, scriptUrl] = await Promise.all([
    readFile(join(SITE_DIRECTORY, "admin/admin.html"), "utf8"),
    readFile(join(SITE_DIRECTORY, "static/favicon.svg"), "base64"),
    bundler.add("admin/admin.css"),
    bundler.add("admin/admin.tsx"),
  ]);
  const links = [
    `<link rel="icon" href="data:image/svg+xml;base64,${icon}">`,
    `<link rel="stylesheet" href="${PANEL_FOLDER}${stylesheetUrl}">`,
    `<script type="module" src="${PANEL_FOLDER}${scriptUrl}"></script>`,
  ];
  const page = frame.replace("<!-- slot: assets -->", links.join("\n"));
  const assets = [...bundler.files.keys()].sort().map(async (url): Promise<[string, Uint8Array]> => {
    const bytes = bundler.files.get(url) ?? new Uint8Array(0);
    return [`${PANEL_FOLDER}${url}.gz`, await gzip(bytes)];
  });
  return [[`${PANEL_FOLDER}/index.html`, new TextEncoder().encode(page)], ...(await Promise.all(assets))];
}
