/** The back ends in Node, in the order in which `auto` prefers them. In a browser, web/platform.ts takes its place. */

import { availableParallelism } from "node:os";
import { headless } from "../harness/browser/candidates.ts";
import type { BackendChain } from "./engine/backend.ts";
import { type BackendOptions, type Candidate, chainOf } from "./engine/choice.ts";
import { cpu, webgpu } from "./engine/node/candidates.ts";

export function candidatesOf({ browserPath }: BackendOptions): Candidate[] {
  return [webgpu, headless("browser", browserPath), headless("gpujs", browserPath), cpu];
}

export function backendChain(options: BackendOptions): BackendChain {
  return chainOf(candidatesOf(options), availableParallelism(), options);
}
