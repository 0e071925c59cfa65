import { HttpError } from "../../../../common/errors.ts";
import type { Request, Response } from "../../../net/http/message.ts";
import { JSON_TYPE, json, streamed, text } from "../../../net/http/responses.ts";
import { bindRoutes, type Routes, routeTable } from "../../../net/http/router.ts";
import { Form } from "../form.ts";
import type { Diagnostics } from "./diagnostics.ts";
import { formatAddress, scanI2c } from "./i2c-scan.ts";

async function reset({ parts }: Diagnostics, request: Request): Promise<Response> {
  const target = (await Form.read(request)).get("target");
  if (target !== "visitors" && target !== "countries" && target !== "periods" && target !== "all") {
    throw new HttpError(400, "target must be visitors, countries, periods or all.");
  }
  parts.history.reset(target);
  return text(200, "OK");
}

function exportState(diagnostics: Diagnostics): Response {
  const response = streamed(JSON_TYPE, diagnostics.exportState());
  response.headers["content-disposition"] = 'attachment; filename="chipsite-state.json"';
  return response;
}

const TABLE = routeTable<Diagnostics>([
  { method: "GET", path: "/admin/info", handle: (diagnostics) => json(diagnostics.info()) },
  {
    method: "GET",
    path: "/admin/selftest",
    handle: async (diagnostics) => json(await diagnostics.selfTest()),
  },
  {
    method: "GET",
    path: "/admin/i2cscan",
    handle: async ({ core }) => json({ addresses: (await scanI2c(core)).map(formatAddress) }),
  },
  { method: "GET", path: "/admin/export", handle: exportState },
  { method: "POST", path: "/admin/reset", handle: reset },
]);

/** The chip's state, its self-test and its counters. */
export function diagnosticsRoutes(diagnostics: Diagnostics): Routes {
  return bindRoutes(TABLE, diagnostics);
}
