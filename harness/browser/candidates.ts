/** The back ends that need a browser. Nothing of them is loaded for a job that is too small to want one. */

import type { Candidate } from "../../src/engine/choice.ts";
import type { Headless } from "./backend.ts";

const WORTH_SECONDS = 10;

export function headless(name: "browser" | "gpujs", browserPath?: string): Candidate {
  let loaded: Headless | undefined;
  const load = async (): Promise<Headless> => {
    loaded ??= new (await import("./backend.ts")).Headless(name, browserPath);
    return loaded;
  };
  return {
    name,
    worthSeconds: WORTH_SECONDS,
    mayHaveGpu: async () => (await import("../../src/backends/webgpu/node.ts")).mayHaveAdapter(),
    probe: async () => (await load()).probe(),
    open: async () => (await load()).open(),
  };
}
