/** For a header that the owner's app gives. A line break would start another, and the relay drops a link for one. */
export function checkHeader(name: string, value: unknown): void {
  if (!/^[\w-]{1,64}$/.test(name) || typeof value !== "string" || /[^ -~]/.test(value))
    throw new Error(`the header ${name} must be one line of ASCII`);
  if (/^(content-length|transfer-encoding|connection|upgrade)$/i.test(name))
    throw new Error(`the header ${name} is chipsite's to set`);
}
