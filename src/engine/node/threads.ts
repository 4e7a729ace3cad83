/** The CPU back end in Node. */

import { createRequire } from "node:module";
import { cpus } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { RunError } from "../../model/errors.ts";
import { type Backend, deviceBackend } from "../backend.ts";
import { leastBusy, Remote } from "../remote.ts";

/** A thread takes about this long to start and warm up, so it is not worth starting for less work. */
const THREAD_SECONDS = 0.1;

export function processorName(): string {
  return cpus()[0]?.model.trim() || "unknown processor";
}

/** Up to so many threads, for work that would take one about so many seconds. */
export async function openCpu(mostThreads: number, seconds: number): Promise<Backend> {
  const threads = Math.max(1, Math.min(mostThreads, Math.floor(seconds / THREAD_SECONDS)));
  const info = { name: "cpu", device: processorName(), threads };
  if (threads === 1) {
    const { createCpuDevice } = await import("../../backends/cpu/device.ts");
    return deviceBackend(await createCpuDevice(), { info, lanes: 1, pause: setImmediate });
  }

  const script = createRequire(import.meta.url).resolve("#worker");
  const workers = Array.from({ length: threads }, () => new Worker(script, { execArgv: [] }));
  const remotes = workers.map((worker) => {
    const remote = new Remote((order) => worker.postMessage(order));
    worker.on("message", (reply) => remote.receive(reply));
    worker.on("error", (error) => remote.fail(new RunError(`A worker thread died: ${error.message}`)));
    worker.on("exit", (code) => remote.fail(new RunError(`A worker thread ended with code ${code}.`)));
    return remote;
  });
  return {
    info,
    // One job runs on each thread while the next waits there.
    lanes: 2 * threads,
    run: (task, job) => leastBusy(remotes).run(task, job),
    async close() {
      await Promise.all(workers.map((worker) => worker.terminate()));
    },
  };
}
