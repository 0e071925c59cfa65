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

/** Reads `mqtt://user:password@host:port`, of which only the host is needed. A lone word is not taken for one. */
export function parseBrokerUrl(url: string): Broker | undefined {
  if (/^\w+$|^(?!mqtt:|tcp:)\w+:\/\//i.test(url)) return undefined;
  const [, user = "", password = "", host, port = "1883"] =
    /^(?:([^:]*)(?::(.*))?@)?([\w.-]+)(?::(\d{1,5}))?\/?$/.exec(url.replace(/^\w+:\/\//, "")) ?? [];
  if (!host || Number(port) > 65_535) return undefined;
  return { host, port: Number(port), user: decoded(user), password: decoded(password) };
}
