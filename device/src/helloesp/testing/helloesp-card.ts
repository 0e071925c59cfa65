import { HISTORY_FORMAT } from "../names/history.ts";

export const LOG_HEADER = HISTORY_FORMAT.header;

export const ARCHIVE = {
  label: "2026-W16",
  visitors: 90,
  guestbook: 2,
  peak_reqs: 7,
  samples: 2016,
  temp_c: { min: 18.5, max: 23, avg: 20.75 },
  humidity: { min: 30, max: 45, avg: 38.2 },
  co2_ppm: { min: 400, max: 900, avg: 560 },
  voc_ppb: { min: 1, max: 80, avg: 24 },
  started: 1776060000,
};

export const RECORDS = {
  highest_co2: { value: 1800, at: "2026-03-01T20:05:00-0700" },
  highest_temp_f: { value: 81.24, at: "2026-03-02T15:00:00-0700" },
  lowest_temp_f: { value: 55.5, at: "2026-01-02T05:00:00-0700" },
  most_visitors_day: { value: 300, at: "2026-02-14" },
  longest_uptime_d: { value: 12, at: "2026-03-20T10:00:00-0600" },
};

export function logRow(stamp, { celsius = "20.00", co2 = 612, requests = 7 } = {}) {
  return `${stamp},50.00,122.00,41.20,${celsius},68.00,40.00,1013.25,0.00,${co2},32,19.10,66.38,-58,30420.50,${requests}`;
}

export function dayLog(rows, header = LOG_HEADER) {
  return `${[header, ...rows].join("\r\n")}\r\n`;
}

/** The open periods of 20 April 2026, with 37, 370 and 1,000 visitors and 100 samples each. */
export function checkpoint(version, labels = ["2026-W17", "2026-04", "2026"]) {
  const bytes = Buffer.alloc([242, 244, 280][version], 0xa5);
  bytes.writeUInt32LE(0x48455333, 0);
  if (version > 0) bytes.writeUInt16LE(version, 4);
  let at = version > 0 ? 6 : 4;
  for (const visitors of [37, 370, 1000]) {
    for (const [offset, value] of [
      [0, visitors],
      [4, 3],
      [8, 9],
      [52, 50_000],
      [60, 2000],
      [64, 100],
      [68, 1776664800],
    ]) {
      bytes.writeUInt32LE(value, at + offset);
    }
    for (const [offset, value] of [
      [12, 18.3],
      [16, 23.1],
      [32, 30.5],
      [36, 45],
    ])
      bytes.writeFloatLE(value, at + offset);
    for (const [offset, value] of [
      [24, 2100],
      [40, 3800],
    ])
      bytes.writeDoubleLE(value, at + offset);
    for (const [offset, value] of [
      [48, 400],
      [50, 900],
      [56, 1],
      [58, 80],
    ])
      bytes.writeUInt16LE(value, at + offset);
    at += 72;
  }
  for (const [index, size] of [9, 8, 5].entries()) {
    bytes.write(`${labels[index]}\0`, at);
    at += size;
  }
  if (version === 2)
    for (const [index, wh] of [9000, 5, 12.5, 400, 2000].entries()) bytes.writeFloatLE(wh, at + 4 * index);
  return bytes;
}

/** The files of HelloESP 1.0 (checkpoint 0), 1.2 (checkpoint 1) or 1.4 (checkpoint 2, folders by year). */
export function helloEspFiles(version) {
  const year = version === 2 ? "2026/" : "";
  const power = version === 2 ? ",0.8" : "";
  const log = (rows) =>
    dayLog(
      rows.map((row) => row + power),
      LOG_HEADER + (power && ",power_w"),
    );
  const records = JSON.stringify(RECORDS);
  return {
    "/visitors.txt": "1042\r\n",
    "/visitors.bak": "1041\r\n",
    "/daily.txt": "2026-04-20,37\r\n",
    "/countries.csv": "DE,12\r\n??,3\r\nUS,1027\n",
    "/stats/records.json": version === 0 ? records.replace(/(-0[67]0)0/g, "$1") : records,
    "/stats/checkpoint.bin": checkpoint(version),
    [`/stats/weekly/${year}2026-W16.json`]: JSON.stringify(ARCHIVE),
    [`/stats/monthly/${year}2026-03.json`]: JSON.stringify({ ...ARCHIVE, label: "2026-03", visitors: 400 }),
    "/stats/yearly/2025.json": JSON.stringify({ ...ARCHIVE, label: "2025", visitors: 42 }),
    [`/logs/${year}2026-03-31.csv`]: log([
      logRow("2026-03-31T09:05:00-0600"),
      logRow("2026-03-31T09:10:00-0600", { celsius: "21.00" }),
    ]),
    [`/logs/${year}2026-04-19.csv`]: log([logRow("2026-04-19T23:55:00-0600")]),
  };
}

/** Pages and media at the top of a card. The names of the media are invented. */
export function helloEspPages() {
  return {
    "/index.html": `<title>Home</title>${"<p>Grüße</p>".repeat(35)}
      <meta content="https://wall.example/banner.jpg" property="og:image">
      <script type="application/ld+json">{"image":"/banner.jpg"}</script>
      <img src="/frame%201.jpg"><img src="/missing.jpg">`,
    "/index.html.gz": "packed home",
    "/admin.html": "Admin",
    "/snake.html": "Snake",
    "/about.html": '<h1 style="color: teal">About my wall</h1><img alt="" src="img/wires.png">',
    "/about.html.gz": "packed about",
    "/uses.html.gz": "packed uses",
    "/favicon.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
    "/banner.jpg": "banner".repeat(400),
    "/frame 1.jpg": "f".repeat(1024),
    "/img/wires.png": "wires",
    "/private.jpg": "private",
  };
}
