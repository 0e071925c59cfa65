import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { vi } from "vitest";
import { temporaryFolder } from "../../../device/sim/testing/probe.ts";
import { writeFiles } from "./run.ts";

// The last arguments of mcconfig are `-o OUTPUT MANIFEST`.
const MCCONFIG = `#!/bin/sh
while [ "$1" != -o ]; do shift; done
mkdir -p "$2/bin/esp32/release/chipsite"
: > "$2/tmp/esp32/release/chipsite/mc.xs.c"
cp "$MODDABLE/image.bin" "$2/bin/esp32/release/chipsite/xs_esp32.bin"
for project in "$2"/tmp/esp32/release/chipsite/xsProj-*; do cp "$2/board/sdkconfig.defaults" "$project/sdkconfig"; done
`;

// The last arguments of xsc are `-o FOLDER -r NAME`.
const XSC = `#!/bin/sh
while [ "$1" != -o ]; do shift; done
: > "$2/$4.xsb"
`;

/** Puts stand-ins for the SDK's and ESP-IDF's programs in the environment. They "build" `image`. */
export function stubToolchain(image) {
  const folder = temporaryFolder();
  const programs = {
    "build/bin/lin/release/mcconfig": MCCONFIG,
    "build/bin/mac/release/mcconfig": MCCONFIG,
    "build/bin/lin/release/xsc": XSC,
    "build/bin/mac/release/xsc": XSC,
    "idf/idf.py": '#!/bin/sh\necho "$@" >> "$MODDABLE/idf.log"\n',
    "idf/xtensa-esp32-elf-gcc": "",
    "idf/xtensa-esp32s3-elf-gcc": "",
  };
  const versions = {
    "tools/VERSION": "8.2.3",
    "idf/tools/cmake/version.cmake":
      "set(IDF_VERSION_MAJOR 6) set(IDF_VERSION_MINOR 0) set(IDF_VERSION_PATCH 2)",
  };
  const sources = { "xs/sources/xsCommon.h": "", "xs/sources/xsCommon.c": "" };
  writeFiles(folder, { ...programs, ...versions, ...sources, "image.bin": image, "idf.log": "" });
  for (const path of Object.keys(programs)) chmodSync(join(folder, path), 0o755);
  vi.stubEnv("MODDABLE", folder);
  vi.stubEnv("IDF_PATH", join(folder, "idf"));
  vi.stubEnv("PATH", join(folder, "idf") + delimiter + process.env.PATH);
  return { idfCalls: () => readFileSync(join(folder, "idf.log"), "utf8") };
}
