import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";

export const SITE_DIRECTORY = fileURLToPath(new URL("..", import.meta.url));

/**
 * Compiles scripts and stylesheets to minified files with hashed names. Each becomes one file, and so does
 * each `import()`. Shared chunks would save a few kilobytes, but the chip has few sockets to serve them on.
 */
export class Bundler {
  /** All that was compiled, by URL, such as `/assets/home-HASH.js`. */
  readonly files = new Map<string, Uint8Array>();
  readonly #define: Record<string, string>;

  /** The code may use `constants` as globals. */
  constructor(constants: Readonly<Record<string, unknown>> = {}) {
    this.#define = Object.fromEntries(
      Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
    );
  }

  /** Compiles a file, named relative to `device/site`, and gives its URL. */
  async add(entryPoint: string): Promise<string> {
    const { outputFiles, metafile } = await this.#compile(entryPoint);
    for (const { path, contents } of outputFiles) this.files.set(`/assets/${basename(path)}`, contents);
    const [path] = Object.entries(metafile.outputs).find(([, output]) => output.entryPoint) ?? [];
    if (!path) throw new Error(`${entryPoint} compiled to nothing.`);
    return `/${path}`;
  }

  #compile(entryPoint: string) {
    return build({
      absWorkingDir: SITE_DIRECTORY,
      entryPoints: [entryPoint],
      outdir: "assets",
      publicPath: "/assets",
      entryNames: "[name]-[hash]",
      assetNames: "[name]-[hash]",
      loader: { ".svg": entryPoint.endsWith(".svg") ? "copy" : "file" },
      define: this.#define,
      plugins: [this.#lazyModules(), ...(entryPoint.endsWith(".ts") ? [this.#texts()] : [])],
      target: ["es2022", "chrome111", "firefox121", "safari16.4"],
      format: "esm",
      charset: "utf8",
      bundle: true,
      minify: true,
      metafile: true,
      write: false,
    });
  }

  /** A script that imports a stylesheet or markup gets it as text, for a shadow root. */
  #texts(): Plugin {
    return {
      name: "texts",
      setup: (compiler) =>
        compiler.onLoad({ filter: /\.(css|html)$/ }, async ({ path }) => ({
          loader: "text",
          contents: path.endsWith(".css")
            ? (await this.#compile(path)).outputFiles[0]?.text
            : (await readFile(path, "utf8")).replace(/\r?\n\s*/g, "\n"),
        })),
    };
  }

  /** Their URLs are relative, as the panel has its own folder. */
  #lazyModules(): Plugin {
    return {
      name: "lazy-modules",
      setup: (compiler) =>
        compiler.onResolve({ filter: /^\./ }, async ({ kind, path, resolveDir }) =>
          kind === "dynamic-import"
            ? { path: `./${basename(await this.add(join(resolveDir, path)))}`, external: true }
            : undefined,
        ),
    };
  }
}
