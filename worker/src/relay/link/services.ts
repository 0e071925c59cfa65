import type { RequestHead } from "#shared/messages";
import { LinkError } from "../../common/link-error.ts";
import type { Stream } from "./stream.ts";

/** Answers the requests that the chip makes. No visitor's request is ever handed to it. */
export interface Services {
  fetch(request: Request): Response | Promise<Response>;
}

function requestBody(stream: Stream, contentLength: string | undefined): ReadableStream<Uint8Array> {
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        await stream.readable();
        const bytes = stream.take();
        if (bytes.length > 0) controller.enqueue(bytes);
        if (stream.isDrained) controller.close();
      },
    },
    { highWaterMark: 0 },
  );
  if (contentLength === undefined) return body;
  // This enforces the length, and R2 takes only streams whose length it knows.
  const { readable, writable } = new FixedLengthStream(Number(contentLength));
  body.pipeTo(writable).catch(() => {
    // The service meets the same error when it reads.
  });
  return readable;
}

/** Runs a stream that the chip opened through `services`, as a standard request and response. */
export async function serveChipRequest(services: Services, stream: Stream, head: RequestHead): Promise<void> {
  const { method, url, headers } = head;
  try {
    const body =
      method === "GET" || method === "HEAD" ? null : requestBody(stream, headers["content-length"]);
    const response = await services.fetch(new Request(`https://relay${url}`, { method, headers, body }));
    stream.sendHead({ status: response.status, headers: Object.fromEntries(response.headers) });
    for await (const bytes of response.body ?? []) await stream.write(bytes);
    stream.end();
  } catch (error) {
    if (!(error instanceof LinkError)) console.error(`The service ${method} ${url} failed`, error);
    stream.reset(new LinkError("broken", "the service failed"));
  }
}
