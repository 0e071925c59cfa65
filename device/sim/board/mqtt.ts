import { connect } from "mqtt";
import type { MqttClient, MqttListener, MqttOptions } from "../../src/board.ts";
import { SendQueue } from "./heap.ts";
import { isLoopback, type Stack } from "./stack.ts";

/** Connects only to a broker on this computer, so a copy of a real card cannot disturb a real home. */
export function openMqtt(stack: Stack, options: MqttOptions, listener: MqttListener): MqttClient {
  const obstacle = isLoopback(options.host) ? stack.obstacle : "the simulated board reaches only localhost";
  if (obstacle) {
    const failure = stack.boot.after(0, () => listener.onClosed(obstacle));
    return { publish: () => false, subscribe: () => false, close: () => failure.close() };
  }

  const client = connect({
    protocol: "mqtt",
    protocolVersion: 4,
    host: options.host,
    port: options.port,
    clientId: options.clientId,
    username: options.user || undefined,
    password: options.password || undefined,
    will: { topic: options.will.topic, payload: Buffer.from(options.will.message), qos: 0, retain: true },
    reconnectPeriod: 0,
  });
  const sent = new SendQueue(stack.heap, false);
  const lease = stack.connect({
    isIncoming: false,
    onLost: () => listener.onClosed("network lost"),
    // As on the chip, no DISCONNECT is sent, so the broker publishes the will.
    release() {
      sent.clear();
      client.end(true);
    },
  });
  client.on("connect", () => lease.call(() => listener.onOpen()));
  client.on("message", (topic, payload, packet) => {
    if (payload.length > options.maxMessageBytes) return;
    lease.call(() => listener.onMessage(topic, new Uint8Array(payload), packet.retain));
  });
  client.on("error", (error) => lease.later(() => lease.finish(() => listener.onClosed(error.message))));
  client.on("close", () => lease.later(() => lease.finish(() => listener.onClosed("connection closed"))));

  const send = (bytes: number, write: (done: () => void) => void): boolean => {
    if (!lease.isOpen || !client.connected || bytes > sent.roomBytes) return false;
    const acknowledge = sent.add(bytes);
    write(() =>
      lease.later(() => {
        acknowledge();
        listener.onWritable();
      }),
    );
    return true;
  };
  return {
    publish: (topic, payload, retain) =>
      send(topic.length + payload.length, (done) =>
        client.publish(topic, Buffer.from(payload), { retain }, done),
      ),
    subscribe: (filter) => send(filter.length, (done) => client.subscribe(filter, done)),
    close: () => lease.close(),
  };
}
