/** A board's `wifi` that answers a join in 100 ms, unless it is `silent`. Give it the board's `clock`. */
export function createTestRadio() {
  let listener;
  let isJoined = false;
  const radio = {
    clock: undefined,
    inRange: true,
    silent: false,
    attempts: [],
    join(ssid, password, next) {
      listener = next;
      isJoined = false;
      radio.attempts.push({ ssid, password, atMs: radio.clock.monotonicMs() });
      if (radio.silent) return;
      radio.clock.setTimeout(() => {
        isJoined = radio.inRange;
        if (isJoined) next.onJoined();
        else next.onLost("network not found");
      }, 100);
    },
    drop() {
      radio.inRange = isJoined = false;
      listener.onLost("beacon timeout");
    },
    status: () => (isJoined ? { address: "192.168.1.20", mac: "02:00:00:00:00:01", rssi: -58 } : undefined),
  };
  return radio;
}
