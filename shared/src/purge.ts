/** The command and the panel both say this. */
export const BEYOND_A_PURGE =
  "A purge cannot reach what browsers, feed readers, search engines and archives have saved, nor your backups. " +
  "Cloudflare's data centres drop their own copies within a minute. What is still on the card is fetched again.";
