const PRIVATE = /^\/(?:(?:admin|_upload|_ota|guestbook\/pending)(?:\/|$)|guestbook\/moderate)/;
const MAX_DECODINGS = 4;

function decode(path: string): string {
  let decoded = path;
  for (let round = 0; round < MAX_DECODINGS && decoded.includes("%"); round++) {
    decoded = decoded.replace(/%([0-9a-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  }
  return decoded;
}

/** Whether any server, however lenient about spelling, might take this path for one of the admin panel's. */
export function isPrivatePath(path: string): boolean {
  const segments: string[] = [];
  for (const segment of decode(path).toLowerCase().split(/[/\\]/)) {
    const name = segment.replace(/[;?#\0].*/s, "").trim();
    if (name === "..") segments.pop();
    else if (name !== "" && name !== ".") segments.push(name.replace(/\.+$/, ""));
  }
  return PRIVATE.test(`/${segments.join("/")}`);
}
