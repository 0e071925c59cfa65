export interface Broker {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly password: string;
}

/** A password is as often typed bare as percent-encoded. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Reads `mqtt://user:password@host:port`, of which only the host is needed. */
export function parseBrokerUrl(url: string): Broker | undefined {
  const [, user = "", password = "", host, port = "1883"] =
    /^mqtt:\/\/(?:([^:]*)(?::(.*))?@)?([\w.-]+)(?::(\d{1,5}))?\/?$/.exec(url) ?? [];
  if (!host || Number(port) > 65_535) return undefined;
  return { host, port: Number(port), user: decoded(user), password: decoded(password) };
}
