import { defineConfig } from "vitest/config";

/** Shared by every package, each of which runs vitest from its own folder. */
export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Turbo runs the packages side by side; within one, a single process keeps the caches warm.
    fileParallelism: false,
    isolate: false,
    // Built packages load as users load them, untransformed, which also keeps their loops fast.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
