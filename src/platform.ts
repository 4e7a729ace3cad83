/** The back ends in Node, in the order in which `auto` prefers them. */

import { availableParallelism } from "node:os";
import type { BackendChain } from "./engine/backend.ts";
import { type BackendOptions, type Candidate, chainOf } from "./engine/choice.ts";
import { cpu, webgpu } from "./engine/node/candidates.ts";

export const CANDIDATES: Candidate[] = [webgpu, cpu];

export function backendChain(options: BackendOptions): BackendChain {
  return chainOf(CANDIDATES, availableParallelism(), options);
}
