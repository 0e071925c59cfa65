import { defineCommand } from "citty";
import { runWrangler } from "../cloudflare/wrangler.ts";
import { Failure } from "../core/errors.ts";
import { SiteFolder } from "../folder/site-folder.ts";
import { readDeployment } from "./deployment.ts";
import { writeWranglerConfig } from "./wrangler-config.ts";

export const wrangler = defineCommand({
  meta: { name: "wrangler", description: "Run wrangler for this site's Worker, such as: secret put NAME" },
  async run({ rawArgs }) {
    if (rawArgs[0] === "deploy") throw new Failure("Use chipsite deploy, which also sees to the secrets.");
    const folder = new SiteFolder(".");
    const deployment = readDeployment(folder);
    const config = deployment ? ["--config", await writeWranglerConfig(folder, deployment)] : [];
    return (await runWrangler([...rawArgs, ...config], { cwd: ".", output: "stdout" })).exitCode;
  },
});
