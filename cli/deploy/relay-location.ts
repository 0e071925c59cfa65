import type { RELAY_LOCATIONS } from "../../shared/src/relay-locations.ts";

type RelayLocation = (typeof RELAY_LOCATIONS)[number];

const SOUTH_AMERICA =
  /^America\/(Argentina|Araguaina|Asuncion|Bahia$|Belem|Boa_Vista|Bogota|Buenos_Aires|Campo_Grande|Caracas|Cuiaba|Fortaleza|Guayaquil|La_Paz|Lima|Maceio|Manaus|Montevideo|Porto_Velho|Punta_Arenas|Recife|Rio_Branco|Santiago|Sao_Paulo)/;

/** Cloudflare's region for a time zone. Undefined for one that names no place, such as UTC. */
export function relayLocation(
  timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone,
): RelayLocation | undefined {
  const area = /^(\w+)\//.exec(timeZone ?? "")?.[1];
  if (!area || area === "Etc") return undefined;
  const january = new Date("2026-01-15").toLocaleString("en", { timeZone, timeZoneName: "longOffset" });
  const hours = Number(/GMT([+-]\d+)/.exec(january)?.[1] ?? 0);
  if (SOUTH_AMERICA.test(timeZone)) return "sam";
  if (area === "Africa") return "afr";
  if (hours < -1) return hours <= -7 ? "wnam" : "enam";
  if (area === "Australia" || area === "Pacific") return "oc";
  if (area === "Europe" || hours <= 1) return hours <= 1 ? "weur" : "eeur";
  return hours <= 4 ? "me" : "apac";
}
