import { Hub as RealHub } from "../hub/hub.ts";
import { Relay as RealRelay } from "../relay/relay.ts";
import { testClock } from "./clock.ts";
import { isolate } from "./isolate.ts";

export default { fetch: (request, env, context) => isolate.front.fetch(request, env, context) };

export class Hub extends RealHub {
  constructor(state, env) {
    super(state, env, testClock);
  }
}

/** The real relay on the test clock, with two services for the chip to call. */
export class Relay extends RealRelay {
  constructor(state, env) {
    super(state, env, testClock);
    this.services.put("/test/objects/:key", async (c) => {
      const object = await env.BACKUP.put(c.req.param("key"), c.req.raw.body);
      return c.json({ size: object.size }, 201);
    });
    this.services.get("/test/objects/:key", async (c) => {
      const object = await env.BACKUP.get(c.req.param("key"));
      return object ? new Response(object.body) : c.notFound();
    });
  }
}
