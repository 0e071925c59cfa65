import { decodeFrames, decodeJsonPayload, encodeJsonFrame, FrameType } from "#shared/frames";
import { systemClock } from "../common/clock.ts";
import front from "../index.ts";
import { Relay as RealRelay } from "../relay/relay.ts";

export * from "../index.ts";

/** A frame of this type sets the relay's clock, and is answered with `usage`. It is not counted. */
const TICK_FRAME = 254;

const usage = {
  workerRequests: 0,
  objectCalls: 0,
  messages: 0,
  beats: 0,
  alarms: 0,
  rowsWritten: 0,
  rowsRead: 0,
  bucketWrites: 0,
  bucketReads: 0,
  outsideCalls: 0,
};

function count(target, counterByMethod) {
  for (const [method, counter] of Object.entries(counterByMethod)) {
    const original = target[method].bind(target);
    target[method] = (...values) => {
      usage[counter]++;
      return original(...values);
    };
  }
}

count(globalThis, { fetch: "outsideCalls" });

export default {
  fetch(request, env, context) {
    usage.workerRequests++;
    return front.fetch(request, env, context);
  },
};

/** The real relay, counting what Cloudflare bills. Its clock starts at `env.START`, and ticks run its alarms. */
export class Relay extends RealRelay {
  #meter;

  constructor(state, env) {
    const meter = { offsetMs: Date.parse(env.START) - Date.now(), alarmAt: Infinity, cursors: [] };
    const { storage } = state;
    const exec = storage.sql.exec.bind(storage.sql);
    // A cursor knows its rows only once it has been read, so the next tick adds them up.
    storage.sql.exec = (...values) => meter.cursors[meter.cursors.push(exec(...values)) - 1];
    storage.setAlarm = (at) => Object.assign(meter, { alarmAt: at });
    count(storage, { setAlarm: "rowsWritten" });
    count(storage.kv, { get: "rowsRead", put: "rowsWritten", delete: "rowsWritten" });
    count(env.BACKUP, { put: "bucketWrites", list: "bucketWrites", get: "bucketReads", head: "bucketReads" });
    super(state, env, { ...systemClock, now: () => Date.now() + meter.offsetMs });
    this.#meter = meter;
  }

  fetch(request) {
    usage.objectCalls++;
    return super.fetch(request);
  }

  async webSocketMessage(socket, message) {
    const frames = [...decodeFrames(new Uint8Array(message))];
    const [{ type, payload }] = frames;
    if (type !== TICK_FRAME) {
      // Skipped time can put two heartbeats in one message, which real time would not.
      const beats = frames.filter((frame) => frame.type === FrameType.ping).length;
      usage.beats += beats;
      usage.messages += Math.max(1, beats);
      return super.webSocketMessage(socket, message);
    }
    const meter = this.#meter;
    const { now } = decodeJsonPayload(payload);
    while (meter.alarmAt <= now) {
      meter.offsetMs = meter.alarmAt - Date.now();
      meter.alarmAt = Infinity;
      usage.alarms++;
      await this.alarm();
    }
    meter.offsetMs = now - Date.now();
    for (const { rowsRead, rowsWritten } of meter.cursors.splice(0)) {
      usage.rowsRead += rowsRead;
      usage.rowsWritten += rowsWritten;
    }
    socket.send(encodeJsonFrame(TICK_FRAME, 0, usage));
  }
}
