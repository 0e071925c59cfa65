function fold(path: string): string {
  return path.toUpperCase().toLowerCase();
}

function decode(path: string): string | undefined {
  try {
    return decodeURIComponent(path);
  } catch {
    return undefined;
  }
}

/** Tests keys against a withdrawn prefix. A file on FAT has a URL in every case, and `/a/` is `/a/index`. */
export function withdrawnKeys(prefix: string): (key: string) => boolean {
  // A prefix may end in the middle of an escape.
  const start = fold(decode(prefix) ?? prefix.slice(0, prefix.indexOf("%")));
  return (key) => {
    const path = decode(key.replace(/\?.*/, "").replace(/\/$/, "/index"));
    return path === undefined || fold(path).startsWith(start);
  };
}
