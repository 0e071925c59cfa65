/** The regions in which Cloudflare can be asked to make the relay. */
export const RELAY_LOCATIONS = ["wnam", "enam", "sam", "weur", "eeur", "apac", "oc", "afr", "me"] as const;
