// Rewrites zone-table.ts from a compiled IANA database: node write-zone-table.ts [/usr/share/zoneinfo]
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const directory = process.argv[2] ?? "/usr/share/zoneinfo";
const source = readFileSync(join(directory, "tzdata.zi"), "utf8");
const version = /^# version (\S+)/.exec(source)[1];
const names = Array.from(source.matchAll(/^(?:Z|L \S+) (\S+)/gm), (match) => match[1]);

// A compiled zone ends with the POSIX string that holds after its last listed change.
const posixOf = (name) => readFileSync(join(directory, name), "latin1").split("\n").at(-2);
const rows = Array.from(
  Map.groupBy(names.filter((name) => name !== "Factory").sort(), posixOf),
  ([posix, group]) => `  "${posix} ${group.join(" ").toLowerCase()} ",\n`,
);

writeFileSync(
  new URL("../zone-table.ts", import.meta.url),
  `// Written by testing/write-zone-table.ts from the IANA time zone database ${version} (public domain).

/** A POSIX string, then the zones that follow it, in lower case with a space on either side. */
export const ZONE_TABLE: readonly string[] = Object.freeze([
${rows.sort().join("")}]);
`,
);
