import { systemClock } from "./common/clock.ts";
import { createFront } from "./front/front.ts";

export { Hub } from "./hub/hub.ts";
export { Relay } from "./relay/relay.ts";
export default createFront(systemClock);
