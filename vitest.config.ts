import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Whole-system tests wait about as long as they work, so even two cores can run four.
    maxWorkers: Math.max(4, availableParallelism() - 1),
    projects: [
      {
        test: {
          name: "unit",
          include: ["{shared,device,cli}/**/*.test.ts"],
          setupFiles: ["test/support/seed.ts"],
          testTimeout: 60_000,
        },
      },
      {
        test: {
          name: "system",
          include: ["test/**/*.test.ts"],
          setupFiles: ["test/support/seed.ts"],
          testTimeout: 120_000,
          hookTimeout: 300_000,
          expect: { poll: { timeout: 30_000 } },
          // Its imports have no extensions, so Node cannot load it by itself.
          server: { deps: { inline: ["improv-wifi-serial-sdk"] } },
        },
      },
      "worker/vitest*.config.ts",
      "test/fuzz/vitest.config.ts",
    ],
  },
});
