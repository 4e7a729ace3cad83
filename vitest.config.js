import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const SLOW = /conformance|resume|browser|invert/;

/** The slow files go first, so that no core is left idle at the end. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => SLOW.test(b.moduleId) - SLOW.test(a.moduleId));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["harness/build-kernels.js", "harness/build-shaders.js", "harness/software-adapter/setup.ts"],
    // Dawn works on a process's main thread only.
    pool: "forks",
    maxWorkers: "100%",
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
