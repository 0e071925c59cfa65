import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import type { AppBundle } from "../../host/app/bundle-app.ts";
import { sourceFile } from "../../host/build/cache.ts";
import { bundleRoots } from "../tls/build/roots.ts";
import { compileTightly, instructionSetOf } from "./bytecode/compile.ts";
import { leaveLiteralsInFlash } from "./bytecode/in-place.ts";
import { APP_MODULE, linkApp, writeAppModule } from "./owners-app.ts";
import { pack } from "./pack.ts";
import { type RunOptions, run, SDK_VERSION, type Sdk } from "./sdk.ts";
import { shrink } from "./shrink/shrink.ts";
import { dropUnusedParts } from "./unused-parts.ts";

export const SOURCE_FOLDER = fileURLToPath(new URL("..", import.meta.url));
const APP_NAME = "chipsite";
const PLATFORMS = { esp32: "esp32", linux: "lin" } as const;

export interface AppOptions {
  readonly target: keyof typeof PLATFORMS;
  /** Takes the app's generated sources and all that the SDK makes of them. */
  readonly outputFolder: string;
  /** What `board.builtIn` holds. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly ownersApp?: AppBundle;
  /** The Linux target asks the simulator instead. */
  readonly boardName?: string;
  /** Variables for the SDK's makefile. */
  readonly variables?: Readonly<Record<string, string>>;
}

export interface App {
  readonly manifest: string;
  /** Where mcconfig puts the makefile and its objects, and the results. */
  readonly workFolder: string;
  readonly binFolder: string;
  /** Runs mcconfig, which writes the makefile, and makes `goal` too if one is named. */
  configure(sdk: Sdk, goal?: "precursor" | "build", onOutput?: RunOptions["onOutput"]): Promise<string>;
  /** Calls `make`, which must get as far as `linkedFile`, and improves the bytecode that goes in and that comes out. */
  link(sdk: Sdk, make: (linkedFile: string) => Promise<string>): Promise<string>;
}

/** Leaves a file's date alone when it can, so that `make` has less to do. Says whether it wrote. */
export function writeIfChanged(path: string, content: string | Uint8Array): boolean {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) return false;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return true;
}

/** The board and the firmware as one module, in which only the SDK's modules are still imported. */
export async function bundle(entry: string, ownersApp?: AppBundle): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [sourceFile(`device/moddable/${entry}`)],
    inject: [sourceFile("device/moddable/board/globals.ts")],
    absWorkingDir: SOURCE_FOLDER,
    bundle: true,
    format: "esm",
    target: "es2022",
    write: false,
    plugins: [
      dropUnusedParts(ownersApp),
      ...(ownersApp ? [linkApp(ownersApp)] : []),
      {
        name: "sdk-modules",
        setup: (hooks) =>
          hooks.onResolve({ filter: /^[^.@#/]/ }, ({ path, kind }) =>
            kind === "import-statement" && !/^.:\\/.test(path) ? { external: true } : undefined,
          ),
      },
    ],
  });
  return outputFiles.map((file) => file.text).join("");
}

/** Writes a Moddable app: the project's manifest, with the bundle, the built-in files and the TLS roots. */
export async function writeApp(options: AppOptions): Promise<App> {
  const { target, outputFolder, files, ownersApp, boardName = "", variables } = options;
  const folder = join(outputFolder, APP_NAME);
  const { bytes, entries } = pack(files);
  writeIfChanged(join(folder, "built-in.bin"), bytes);
  // The files' date, and so their ETags, change with their content.
  const modified = Math.floor(statSync(join(folder, "built-in.bin")).mtimeMs / 1000);
  writeIfChanged(
    join(folder, "built-in-index.js"),
    `export const entries = Object.freeze(${JSON.stringify(entries)}, true);\nexport const modified = ${modified};\nexport const boardName = "${boardName}";\n`,
  );
  writeIfChanged(join(folder, "tls-roots.der"), bundleRoots());
  const keepsNames = Boolean(process.env.CHIPSITE_KEEP_NAMES);
  const main = await shrink(await bundle(`${target}/main.ts`, ownersApp), keepsNames, ownersApp?.code);
  const modules = Object.entries({ main, ...(ownersApp && { [APP_MODULE]: writeAppModule(ownersApp) }) });
  const isNewCode =
    modules.filter(([name, code]) => writeIfChanged(join(folder, `${name}.js`), code)).length > 0;
  const manifest = join(folder, "manifest.json");
  const content = {
    build: variables,
    include: [join(SOURCE_FOLDER, "manifest.json")],
    modules: { "*": [...modules.map(([name]) => `./${name}`), "./built-in-index"] },
    preload: modules.map(([name]) => name),
    data: { "*": ["./built-in", "./tls-roots"] },
  };
  writeIfChanged(manifest, JSON.stringify(content, null, 2));

  const platform = PLATFORMS[target];
  const place = target === "linux" ? [platform, "mc", "release", APP_NAME] : [platform, "release", APP_NAME];
  const workFolder = join(outputFolder, "tmp", ...place);
  // The linker would keep every name of earlier builds in the image, and `make` a module that has been swapped.
  if (isNewCode) rmSync(join(workFolder, "modules"), { recursive: true, force: true });
  return {
    manifest,
    workFolder,
    binFolder: join(outputFolder, "bin", ...place),
    // Never the SDK's default target, nor `deploy`: they end processes by name.
    configure({ env }, goal, onOutput) {
      const flags = goal ? ["-m", "-t", goal] : ["-t", "build"];
      return run("mcconfig", [...flags, "-p", platform, "-o", outputFolder, manifest], {
        cwd: folder,
        env,
        onOutput,
      });
    },
    async link(sdk, make) {
      const linkedFile = join(workFolder, "mc.xs.c");
      // Another SDK's bytecode may mean other things.
      if (sdk.version !== SDK_VERSION) return make(linkedFile);
      // `make` finds the module compiled already.
      writeIfChanged(
        join(workFolder, "modules", "main.xsb"),
        await compileTightly(sdk, join(folder, "main.js")),
      );
      const log = await make(linkedFile);
      writeIfChanged(
        linkedFile,
        leaveLiteralsInFlash(readFileSync(linkedFile, "utf8"), instructionSetOf(sdk)),
      );
      return log;
    },
  };
}
