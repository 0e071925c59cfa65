import { ownersApp } from "../board/owners-app.ts";

/** An image's main module without the firmware, whose shrinking takes many seconds. */
export default function main(site) {
  ownersApp?.setup(site);
}
