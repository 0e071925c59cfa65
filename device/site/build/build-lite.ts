import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Bundler, SITE_DIRECTORY } from "./bundle.ts";
import { SIMPLE_STYLESHEET } from "./pages.ts";

/** The template of `/lite`. The firmware fills it in as it reads it, so it must ship unzipped. */
export async function buildLite(bundler: Bundler): Promise<readonly [url: string, content: string]> {
  const source = await readFile(join(SITE_DIRECTORY, "lite/lite.tpl.html"), "utf8");
  const link = `<link rel="stylesheet" href="${await bundler.add(SIMPLE_STYLESHEET)}">`;
  return ["/lite.tpl.html", source.replace("<!-- slot: assets -->", link).replace(/\r?\n\s*/g, "\n")];
}
