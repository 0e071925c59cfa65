import { wwwRoutes } from "../../../site/files/www.ts";
import { ask } from "../../../testing/ask.ts";
import { MemoryVolume } from "../../../testing/memory-volume.ts";
import { createTestCore } from "../../../testing/test-core.ts";
import { CardFiles } from "../files/card-files.ts";
import { fileRoutes } from "../files/routes.ts";
import { settingsRoutes } from "../settings/routes.ts";

/** Boots the file manager, the settings and the site on a card, given as a volume or as its files. */
export function bootOn(contents = {}) {
  const card = contents instanceof MemoryVolume ? contents : new MemoryVolume(contents);
  const core = createTestCore({ card });
  const files = new CardFiles(core);
  core.mount();
  const routes = [fileRoutes(files), settingsRoutes(core), wwwRoutes(core)];
  const send = (url, options) => ask(core, routes, url, options);
  const withPath = (route, path) => `${route}?${new URLSearchParams({ path })}`;
  return {
    card,
    core,
    files,
    send,
    get: (route, path) => send(withPath(`/admin/${route}`, path)),
    post: (route, form) => send(`/admin/${route}`, { form }),
    put: (path, body, query = "") => send(withPath("/_upload", path) + query, { body }),
  };
}
