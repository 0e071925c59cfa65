// The build command of wrangler.toml.
import { join } from "node:path";
import { PROJECT_ROOT } from "./cache.ts";
import { writeStaticAssets } from "./static-assets.ts";

await writeStaticAssets(join(PROJECT_ROOT, "dist", "static"));
