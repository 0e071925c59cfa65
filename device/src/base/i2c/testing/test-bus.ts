import { answersAt } from "../../../../sim/parts/part.ts";

/** A board's `io` with an I²C bus. Parts are plugged in by adding them to `parts`. */
export function createTestBus() {
  const parts = new Set();
  const partAt = (address) => [...parts].find((part) => answersAt(part, address));
  const bus = {
    parts,
    openDevices: 0,
    bytesWritten: 0,
    openI2c(_dataPin, _clockPin, address) {
      bus.openDevices++;
      return {
        write(bytes) {
          bus.bytesWritten += bytes.length;
          return partAt(address)?.write(bytes) ?? false;
        },
        read: (into) => partAt(address)?.read(into) ?? false,
        close: () => bus.openDevices--,
      };
    },
  };
  return bus;
}
