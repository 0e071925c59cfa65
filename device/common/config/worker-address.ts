export interface WorkerAddress {
  readonly host: string;
  readonly port: number;
  readonly secure: boolean;
}

/** Reads `worker_url`: a bare host, as HelloESP has it, or a URL pasted from a browser. */
export function parseWorkerAddress(url: string): WorkerAddress | undefined {
  const match = /^(?:(http|ws)(s?):\/\/)?([a-z0-9.-]+)(?::(\d{1,5}))?(?:\/|\/_ws)?$/.exec(url.toLowerCase());
  if (!match?.[3]) return undefined;
  const secure = !match[1] || match[2] === "s";
  const port = Number(match[4] ?? (secure ? 443 : 80));
  return port > 0 && port < 65_536 ? { host: match[3], port, secure } : undefined;
}
