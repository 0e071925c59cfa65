import { HTTPException } from "hono/http-exception";
import * as v from "valibot";

/** The checked body of a call from the chip. Any other shape is answered with 400. */
export async function readJson<T>(request: Request, schema: v.GenericSchema<unknown, T>): Promise<T> {
  const text = await request.text();
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), text);
  if (!result.success) throw new HTTPException(400, { message: v.summarize(result.issues) });
  return result.output;
}
