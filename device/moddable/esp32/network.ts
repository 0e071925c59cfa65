import { SdkNetwork } from "../board/net/network.ts";

export class ChipNetwork extends SdkNetwork {
  resolve(host: string, done: (address: string | undefined) => void): void {
    native("xs_resolve")(host, done);
  }
}
