import { ask } from "../../../testing/ask.ts";

export const PASSWORD = "correct horse";

export function basic(password = PASSWORD, user = "admin") {
  return `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
}

/** Asks as curl on the LAN would, with the password. A header set to undefined is left out. */
export function askAsOwner(core, handler, url, { headers, ...options } = {}) {
  return ask(core, handler, url, {
    via: "lan",
    address: "192.168.1.7",
    headers: { host: "192.168.1.20", authorization: basic(), ...headers },
    ...options,
  });
}

/** Encodes `[name, value]` and `[name, content, fileName]` parts with the platform's own form encoder. */
export async function multipart(...parts) {
  const form = new FormData();
  for (const [name, content, fileName] of parts) {
    if (fileName === undefined) form.append(name, content);
    else form.append(name, new Blob([content]), fileName);
  }
  const encoded = new Response(form);
  const headers = { "content-type": encoded.headers.get("content-type") };
  return { headers, body: Buffer.from(await encoded.arrayBuffer()) };
}
