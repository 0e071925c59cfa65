import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { declareApi } from "../../device/host/app/api-module.ts";
import type { SiteFolder } from "../folder/site-folder.ts";

const TYPES_FILE = "app.d.ts";

/** Neither Node's types nor the browser's, so that an editor marks what the chip lacks. */
const TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2022",
    "lib": ["ES2022"],
    "types": [],
    "module": "Preserve",
    "strict": true,
    "noEmit": true,
    "allowImportingTsExtensions": true,
    "skipLibCheck": true,
    "paths": { "chipsite/app": ["./.chipsite/${TYPES_FILE}"] }
  },
  "include": ["app.ts", ".chipsite/${TYPES_FILE}"]
}
`;

/** Points the folder at this installation's types. The path is this computer's, so it stays out of git. */
export function linkTypes(folder: SiteFolder): void {
  writeFileSync(join(folder.workFolder(), TYPES_FILE), declareApi());
}

/** Returns the names of what was missing. */
export function addTsconfig(folder: SiteFolder): string[] {
  linkTypes(folder);
  const file = join(folder.path, "tsconfig.json");
  if (existsSync(file)) return [];
  writeFileSync(file, TSCONFIG, { flag: "wx" });
  return ["tsconfig.json"];
}
