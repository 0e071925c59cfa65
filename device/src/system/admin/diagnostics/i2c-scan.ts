import type { Core } from "../../../base/core.ts";

const FIRST_ADDRESS = 0x08;
const LAST_ADDRESS = 0x77;
const PROBES_PER_TURN = 4;

type ScanCore = Pick<Core, "board" | "config" | "timers">;

function answers({ board, config }: ScanCore, address: number): boolean {
  const device = board.io.openI2c(config.i2c_sda, config.i2c_scl, address);
  try {
    // A write of nothing changes no part's state.
    return device.write(new Uint8Array(0));
  } finally {
    device.close();
  }
}

/** The addresses that acknowledge. */
export async function scanI2c(core: ScanCore): Promise<number[]> {
  const found: number[] = [];
  for (let address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++) {
    if (answers(core, address)) found.push(address);
    if (address % PROBES_PER_TURN === 0) await core.timers.pause(0);
  }
  return found;
}

export function formatAddress(address: number): string {
  return `0x${address.toString(16).padStart(2, "0")}`;
}
