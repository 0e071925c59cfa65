import { CELSIUS, I2cSensor, type Sample, type Site, within } from "chipsite/app";

const AMBIENT_REGISTER = 0x05;

/** Microchip's MCP9808 thermometer. It measures without being asked. */
class Mcp9808 extends I2cSensor {
  static override readonly addresses = [0x18, 0x19, 0x1a, 0x1b, 0x1c, 0x1d, 0x1e, 0x1f];
  static readonly channels = { temperature: within(CELSIUS, -40, 125) };

  protected measure(): Sample {
    if (!this.send(AMBIENT_REGISTER)) return "does not answer";
    const answer = this.receive(2);
    if (typeof answer === "string") return answer;
    // Three alarm flags, then 13 signed bits of 1/16 °C.
    return { temperature: ((answer.getUint16(0) << 19) >> 19) / 16 };
  }
}

export default function (site: Site) {
  site.kind("mcp9808", Mcp9808);
}
