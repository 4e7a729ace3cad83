/** Back ends as the engine sees them: things that do jobs. */

import type { Device } from "../backends/contract.ts";
import type { BackendInfo } from "../model/result.ts";
import type { Task } from "./experiment.ts";
import type { Job } from "./jobs.ts";
import { type Outcome, Runner } from "./runner.ts";

export interface Backend {
  info: BackendInfo;
  /** How many jobs to keep under way. They all belong to one task. */
  lanes: number;
  /** What the result should say about how this back end does a task. */
  noteOn?(task: Task): string;
  run(task: Task, job: Job): Promise<Outcome>;
  close(): Promise<void>;
}

/**
 * Opens back ends one by one, best first, for work that would take one thread about so many seconds. The engine asks
 * for the next only when the last has failed, and gives up when there is none.
 */
export type BackendChain = (seconds: number) => AsyncIterable<Backend>;

/** A device on this thread. `pause` lets events through between jobs, which a device that never waits would not. */
export function deviceBackend(
  device: Device,
  { pause, close, ...traits }: Omit<Backend, "run" | "close"> & { pause?(): Promise<void>; close?(): Promise<void> },
): Backend {
  const runner = new Runner(device);
  return {
    ...traits,
    async run(task, job) {
      await pause?.();
      return runner.run(task, job);
    },
    async close() {
      await runner.release();
      await close?.();
    },
  };
}
