import { join } from "node:path";
import type { AppBundle } from "../../../host/app/bundle-app.ts";
import { findTlsArguments, INSTALL_MBEDTLS } from "../../tls/build/mbedtls.ts";
import { SOURCE_FOLDER, writeApp } from "../app.ts";
import { BuildError, run, type Sdk } from "../sdk.ts";

const METERED_CALLS = ["fxNewSlot", "fxDuplicateSlot", "fxNewChunk", "fxNewGrowableChunk", "fxMatchRegExp"];
/** See board/c/pattern-data.c and dead-strip.c. */
const WRAPPED_CALLS = [...METERED_CALLS, "fxAllocateRegExpData", "fxAbort"];

/** Builds the firmware for the SDK's Linux target. Resolves to the program, and to what the linker said. */
export async function buildLinux(
  sdk: Sdk,
  outputFolder: string,
  files: ReadonlyMap<string, Uint8Array>,
  ownersApp?: AppBundle,
): Promise<{ program: string; log: string }> {
  const tls = findTlsArguments();
  if (!tls) throw new BuildError(INSTALL_MBEDTLS);
  const app = await writeApp({ target: "linux", outputFolder, files, ownersApp });
  await app.configure(sdk);
  const glib = (await run("pkg-config", ["--cflags", "--libs", "gio-2.0"])).trim().split(/\s+/);
  const place = { cwd: app.workFolder, env: sdk.env };
  const log = await app.link(sdk, (linkedFile) => run("make", [linkedFile], place));
  await run(
    "make",
    [
      "build",
      // The SDK's -O3 takes three times as long to compile.
      `C_FLAGS=-fPIC -c -O1 -D_RELEASE=1 ${glib.filter((flag) => !flag.startsWith("-l")).join(" ")}`,
      `LIBRARIES=${WRAPPED_CALLS.map((name) => `-Wl,--wrap=${name}`).join(" ")}`,
    ],
    place,
  );
  const program = join(app.binFolder, "chipsite");
  const headers = `-I${join(sdk.folder, "build/simulators/modules")}`;
  const host = join(SOURCE_FOLDER, "linux/c/host.c");
  await run("cc", [headers, host, join(app.binFolder, "mc.so"), ...tls, ...glib, "-o", program]);
  return { program, log };
}
