import { autoDetect } from "@serialport/bindings-cpp";
import { Failure } from "../core/errors.ts";

export const CONSOLE_BAUD = 115_200;

/** The USB makers found on boards: Espressif, Silicon Labs, WCH and FTDI. */
const BOARD_VENDORS = [0x303a, 0x10c4, 0x1a86, 0x0403];

export interface Port {
  readonly path: string;
  /** In hexadecimal, where the port is USB. */
  readonly vendorId?: string;
  readonly productId?: string;
}

/** Never one of several, since writing to the wrong board would destroy its firmware. */
export function choosePort(ports: readonly Port[], named: string | undefined): Port {
  if (named) return ports.find(({ path }) => path === named) ?? { path: named };
  const boards = ports.filter(({ vendorId = "" }) => BOARD_VENDORS.includes(Number.parseInt(vendorId, 16)));
  const [board, ...others] = boards;
  if (!board) {
    throw new Failure(
      "No board is plugged in. Try another cable, as many only charge, or name the port with --port.",
    );
  }
  if (others.length > 0)
    throw new Failure(`Name the board's port with --port: ${boards.map(({ path }) => path).join(" or ")}.`);
  return board;
}

export async function findPort(named: string | undefined): Promise<Port> {
  // On Linux the list comes from udevadm, which a container lacks.
  const ports = await autoDetect()
    .list()
    .catch(() => []);
  return choosePort(ports, named);
}
