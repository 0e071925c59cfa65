import "esp-web-tools/dist/web/install-button.js";
import { checkChanges } from "../../common/config/check-changes.ts";
import { describeError } from "../../common/errors.ts";
import { ImprovClient } from "../../common/improv/client.ts";

/** What is used here of Web Serial, which TypeScript's DOM lacks. */
interface Port {
  readonly readable: ReadableStream<Uint8Array>;
  readonly writable: WritableStream<Uint8Array>;
  open(options: { baudRate: number }): Promise<void>;
  close(): Promise<void>;
}
const { serial } = navigator as { serial?: { requestPort(): Promise<Port> } };

function find<Found extends HTMLElement>(selector: string): Found {
  return document.querySelector(selector) as Found;
}

function chooseBoard(): void {
  const board = find<HTMLInputElement>("#boards :checked").value;
  find("esp-web-install-button").setAttribute("manifest", `${board}/manifest.json`);
}

async function forward(reader: ReadableStreamDefaultReader<Uint8Array>, client: ImprovClient): Promise<void> {
  for (let { value } = await reader.read(); value; { value } = await reader.read()) client.receive(value);
}

/** Returns the chip's name on the LAN. */
async function sendPassword(port: Port, password: string): Promise<string> {
  await port.open({ baudRate: 115_200 });
  const [reader, writer] = [port.readable.getReader(), port.writable.getWriter()];
  const client = new ImprovClient({
    write: (bytes) => writer.write(bytes),
    pause: (delayMs) => new Promise((resolve) => setTimeout(resolve, delayMs)),
  });
  // A cable that is pulled out shows as an answer that never comes.
  forward(reader, client).catch(() => {});
  try {
    const hostname = await client.greet();
    await client.save({ admin_pass: password });
    await client.restart();
    return hostname;
  } finally {
    reader.releaseLock();
    writer.releaseLock();
    await port.close();
  }
}

function say(text: string): void {
  Object.assign(find("#outcome"), { textContent: text, hidden: false });
}

async function submit(event: Event): Promise<void> {
  event.preventDefault();
  const password = find<HTMLInputElement>("#password").value;
  const [mistake] = checkChanges({ admin_pass: password });
  if (mistake) return say(`${mistake.replace("admin_pass", "The password")}.`);
  if (!serial) return;
  const button = find<HTMLButtonElement>("form button");
  button.disabled = true;
  try {
    const port = await serial.requestPort();
    say("Sending…");
    say(`Saved. Open http://${await sendPassword(port, password)}.local/admin and sign in as admin.`);
  } catch (error) {
    say(describeError(error));
  } finally {
    button.disabled = false;
  }
}

find("#obstacle").hidden = serial !== undefined;
find<HTMLButtonElement>("form button").disabled = serial === undefined;
find("#boards").addEventListener("change", chooseBoard);
find("form").addEventListener("submit", submit);
chooseBoard();
