import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["harness/build-kernels.js", "harness/build-shaders.js", "harness/software-adapter/setup.ts"],
    // Dawn works on a process's main thread only.
    pool: "forks",
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
