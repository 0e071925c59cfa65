import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { buffer } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { WebSocketServer } from "ws";
import { describeBoard, until } from "../testing/probe.ts";

describeBoard("the simulated network", (createBench) => {
  it("echoes a megabyte through a chip-sized buffer, holding the sender back", async () => {
    const { set, reports, lanPort } = await createBench(({ wifi, network }, report) => {
      wifi.openAccessPoint("chip", "password");
      const piece = new Uint8Array(8192);
      network.listen(80, (socket) => {
        report(socket.writable);
        let left = 2 ** 20;
        const echo = () => {
          const count = socket.read(piece.subarray(0, socket.writable));
          if (count > 0) socket.write(piece.subarray(0, count));
          left -= count;
          if (left === 0) socket.close();
        };
        return { onReadable: echo, onWritable: echo, onClosed: () => report("closed") };
      });
    });
    set({});
    const sent = Buffer.alloc(2 ** 20, "0123456789abc");
    const client = connect(lanPort, "127.0.0.1");
    client.write(sent);
    expect((await buffer(client)).equals(sent)).toBe(true);
    expect(reports).toEqual([8616]);
  });

  it("holds eight connections, and lets the ninth wait", async () => {
    const { set, reports, lanPort, hardware, state } = await createBench(({ wifi, network }, report) => {
      wifi.openAccessPoint("chip", "password");
      network.listen(80, () => {
        report("open");
        return { onReadable() {}, onWritable() {}, onClosed: () => report("closed") };
      });
    });
    set({});
    const clients = [];
    while (clients.length < 9) {
      clients.push(connect(lanPort, "127.0.0.1").on("error", () => {}));
      await once(hardware.lanPort.server, "connection");
    }
    expect(reports).toEqual(Array(8).fill("open"));
    clients[0].destroy();
    await until(() => expect(reports.slice(8)).toEqual(["closed", "open"]));
    expect(state().network.tcpConnections).toBe(8);
    set({ power: false });
    await until(() => expect(clients.every((client) => client.destroyed)).toBe(true));
    expect(reports).toHaveLength(10);
  });

  async function startUplink() {
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0, perMessageDeflate: true });
    onTestFinished(() => server.close());
    await once(server, "listening");
    const bench = await createBench(({ wifi, network }, report) => {
      const options = { host: "example.com", port: 443, path: "/_ws", secure: true, extraRoots: [] };
      const link = () => {
        const uplink = network.openUplink(
          { ...options, userAgent: "chipsite/1", maxMessageBytes: 16 },
          {
            onOpen: () => report(uplink.writable),
            onMessage(message) {
              uplink.send(message);
              report(uplink.writable);
              if (message[0] === 0) uplink.close(4003, "goodbye");
            },
            onWritable() {},
            onClosed: (reason) => report(reason),
          },
        );
      };
      wifi.join("any", "thing", { onJoined: link, onLost() {} });
    });
    bench.hardware.uplinkOrigin = `ws://127.0.0.1:${server.address().port}`;
    bench.set({});
    const [peer, request] = await once(server, "connection");
    expect(request.headers["user-agent"]).toBe("chipsite/1");
    await until(() => expect(bench.reports).toEqual([8192]));
    return { ...bench, peer };
  }

  it("links to the local Worker without deflate, and sends what is queued before it closes", async () => {
    const { peer, reports, state } = await startUplink();
    expect(peer.extensions).toBe("");
    const closed = once(peer, "close");
    peer.send(Buffer.of(0, 1, 2));
    expect((await once(peer, "message"))[0]).toEqual(Buffer.of(0, 1, 2));
    expect((await closed).map(String)).toEqual(["4003", "goodbye"]);
    expect(reports).toEqual([8192, 8189]);
    expect(state().link).toMatchObject({ bytesUp: 3, bytesDown: 3 });
  });

  it("closes the uplink on an oversized message", async () => {
    const { peer, reports } = await startUplink();
    peer.send(Buffer.alloc(17, 1));
    await until(() => expect(reports).toEqual([8192, "Max payload size exceeded"]));
  });

  it("drops the uplink with the Wi-Fi", async () => {
    const { peer, reports, set } = await startUplink();
    set({ wifi: false });
    expect((await once(peer, "close"))[0]).toBe(1006);
    expect(reports).toEqual([8192, "network lost"]);
  });

  it("hides even a power cut behind a silent link", async () => {
    const { peer, set } = await startUplink();
    set({ linkSilent: true });
    set({ power: false });
    peer.ping();
    await once(peer, "pong");
    set({ linkSilent: false });
    expect((await once(peer, "close"))[0]).toBe(1006);
  });

  it("answers UDP on the port that the state names", async () => {
    const { set, state } = await createBench(({ wifi, network }) => {
      wifi.openAccessPoint("chip", "password");
      const socket = network.openUdp(53, (packet, address, port) =>
        socket.send(packet.reverse(), address, port),
      );
    });
    set({});
    await until(() => expect(state().network.udpPorts[53]).toBeDefined());
    const client = createSocket("udp4");
    onTestFinished(() => void client.close());
    client.send("abc", state().network.udpPorts[53], "127.0.0.1");
    expect(String((await once(client, "message"))[0])).toBe("cba");
  });

  it("connects to this computer only, on the chip's heap, until the Wi-Fi goes", async () => {
    const server = createServer((peer) => peer.on("error", () => {}).pipe(peer)).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const { set, reports } = await createBench(({ wifi, network, system }, report, port) => {
      const dial = (address) => {
        const idleBytes = system.health().freeHeapBytes;
        const unsent = [Uint8Array.of(1, 2, 3)];
        try {
          const socket = network.connect(address, port, {
            onWritable: () => unsent.length > 0 && socket.write(unsent.pop()),
            onReadable: () => report(socket.read(new Uint8Array(8))),
            onClosed: () => report("closed"),
          });
          report([socket.writable, idleBytes - system.health().freeHeapBytes]);
        } catch (error) {
          report(error.message);
        }
      };
      const onJoined = () => ["broker.example", "localhost"].map((host) => network.resolve(host, dial));
      wifi.join("any", "thing", { onJoined, onLost() {} });
    }, server.address().port);
    set({});
    await until(() => expect(reports).toEqual(["the simulated board reaches only localhost", [0, 400], 3]));
    set({ wifi: false });
    await until(() => expect(reports.slice(3)).toEqual(["closed"]));
  });

  it("counts UDP sockets in the heap and the socket limit", async () => {
    const { set, reports } = await createBench(({ network, system }, report) => {
      const idleBytes = system.health().freeHeapBytes;
      const sockets = [];
      try {
        while (sockets.length < 99) sockets.push(network.openUdp(0, () => {}));
      } catch (error) {
        report([sockets.length, error.message, idleBytes - system.health().freeHeapBytes]);
      }
      for (const socket of sockets) socket.close();
      report(idleBytes - system.health().freeHeapBytes);
    });
    set({});
    await until(() => expect(reports).toEqual([[15, "out of sockets", 4500], 0]));
  });
});
