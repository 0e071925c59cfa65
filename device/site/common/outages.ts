/** How many outages this page has seen end. What was fetched before the latest is not to be trusted. */
export const outages = { ended: 0 };
