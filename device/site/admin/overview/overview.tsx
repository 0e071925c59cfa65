import type { VNode } from "preact";
import { ABSENT, count, formatNumber, formatSpan } from "../../common/format.ts";
import type { ChipInfo, SectionProps } from "../kit/chip.ts";
import { Badge, Facts } from "../kit/layout.tsx";
import { Await } from "../kit/loading.tsx";
import { formatBytes, formatStamp } from "../kit/words.ts";
import { SelfTest } from "./self-test.tsx";
import { Sparkline } from "./sparkline.tsx";

const STORAGE_NAMES = { card: "On the card", flash: "In flash, without a card", none: "The card is out" };

function formatSignal(rssi: number): string {
  return `${formatNumber(rssi)} dBm`;
}

/** The first sample is taken before Wi-Fi is joined, and one point alone would draw no line. */
function signalTrail({ health_rssi, rssi }: ChipInfo): (number | null)[] {
  return health_rssi.length > 1 ? [...health_rssi, rssi] : [rssi, rssi];
}

/** In whole KiB, so that a few bytes do not make a range of "107 KiB to 107 KiB". */
function heapTrail({ health_heap, free_heap }: ChipInfo): number[] {
  return [...health_heap, free_heap].map((bytes) => Math.round(bytes / 1024) * 1024);
}

function LinkState({ info }: { info: ChipInfo }): VNode {
  if (!info.worker_configured) {
    return (
      <>
        <p class="figure">LAN only</p>
        <p class="muted">
          Name a Worker in <a href="#settings">Settings</a> to go public.
        </p>
      </>
    );
  }
  return (
    <>
      <p class="figure">
        <Badge verdict={info.worker_connected ? "pass" : "fail"}>
          {info.worker_connected ? "Linked" : "Down"}
        </Badge>
      </p>
      <p class="muted">{count(info.worker_reconnects, "reconnect")} since boot</p>
      <p class="muted">
        {info.worker_last_failure ? `Last failure: ${info.worker_last_failure}` : "No failures"}
      </p>
      {!info.worker_connected && <p class="muted">The self-test says what to check.</p>}
    </>
  );
}

function Vitals({ info }: { info: ChipInfo }): VNode {
  return (
    <>
      <div class="vitals pcb">
        <div>
          <h2 class="label">Link to the Worker</h2>
          <LinkState info={info} />
        </div>
        <div>
          <h2 class="label">Free heap</h2>
          <p class="figure">{formatBytes(info.free_heap)}</p>
          <Sparkline name="Free heap" values={heapTrail(info)} minSpan={16_384} format={formatBytes} />
        </div>
        <div>
          <h2 class="label">Wi-Fi signal</h2>
          <p class="figure">{info.rssi === null ? ABSENT : formatSignal(info.rssi)}</p>
          <Sparkline name="Wi-Fi signal" values={signalTrail(info)} minSpan={20} format={formatSignal} />
        </div>
      </div>
      <Facts
        facts={{
          Firmware: `${info.firmware} (${info.chip_model})`,
          "Up for": formatSpan(info.uptime_ms / 1000),
          "Last reset": info.last_reset,
          Clock: formatStamp(info.time),
          Address: info.local_ip ?? ABSENT,
          MAC: info.mac_address ?? ABSENT,
          "Lowest free heap": formatBytes(info.min_free_heap),
          Data: STORAGE_NAMES[info.storage],
        }}
      />
    </>
  );
}

export function Overview({ info }: SectionProps): VNode {
  return (
    <>
      <Await loaded={info}>{(data) => <Vitals info={data} />}</Await>
      <SelfTest />
    </>
  );
}
