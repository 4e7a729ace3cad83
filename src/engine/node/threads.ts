/** The CPU back end in Node. */

import { createRequire } from "node:module";
import { cpus } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { RunError } from "../../model/errors.ts";
import type { BackendInfo } from "../../model/result.ts";
import { type Backend, deviceBackend } from "../backend.ts";
import { leastBusy, Remote } from "../remote.ts";

/** A thread takes about this long to start and warm up, so it is not worth starting for less work. */
const THREAD_SECONDS = 0.1;

/**
 * In a short run on few cores this thread is one of those that simulate, which saves starting one. Otherwise it stays
 * free to feed the workers and to answer signals.
 */
const SHARED = { threads: 4, seconds: 20 };

/** A job's garbage dies young. Left to itself, V8 lets that generation grow by 30 MB a thread as a run goes on. */
const WORKER_HEAP = { maxYoungGenerationSizeMb: 6 };

export function processorName(): string {
  return cpus()[0]?.model.trim() || "unknown processor";
}

/** Up to so many threads, for work that would take one about so many seconds. */
export async function openCpu(mostThreads: number, seconds: number): Promise<Backend> {
  const threads = Math.max(1, Math.min(mostThreads, Math.floor(seconds / THREAD_SECONDS)));
  const info = { name: "cpu", device: processorName(), threads };
  const here = threads === 1 || (threads <= SHARED.threads && seconds <= SHARED.seconds);
  const workers = Array.from({ length: threads - Number(here) }, startWorker);
  const local = here ? await onThisThread(info) : undefined;
  const remotes = workers.map(({ remote }) => remote);
  let localJobs = 0;
  return {
    info,
    // One job runs on each thread while the next waits there.
    lanes: 2 * threads,
    async run(task, job) {
      if (!local || remotes.some(({ busy }) => busy <= localJobs)) return leastBusy(remotes).run(task, job);
      localJobs++;
      return local.run(task, job).finally(() => localJobs--);
    },
    async close() {
      await Promise.all([local?.close(), ...workers.map(({ worker }) => worker.terminate())]);
    },
  };
}

async function onThisThread(info: BackendInfo): Promise<Backend> {
  const { createCpuDevice } = await import("../../backends/cpu/device.ts");
  // Each job waits for a turn of the event loop of its own, in which the workers' outcomes come in.
  let turn: Promise<void> = Promise.resolve();
  const pause = (): Promise<void> => {
    turn = turn.then(() => setImmediate());
    return turn;
  };
  return deviceBackend(await createCpuDevice(), { info, lanes: 1, pause });
}

function startWorker(): { worker: Worker; remote: Remote } {
  const worker = new Worker(createRequire(import.meta.url).resolve("#worker"), {
    execArgv: [],
    resourceLimits: WORKER_HEAP,
  });
  const remote = new Remote((order) => worker.postMessage(order));
  worker.on("message", (reply) => remote.receive(reply));
  worker.on("error", (error) => remote.fail(new RunError(`A worker thread died: ${error.message}`)));
  worker.on("exit", (code) => remote.fail(new RunError(`A worker thread ended with code ${code}.`)));
  return { worker, remote };
}
