/** The CPU back end in a browser. Its workers share no memory, so the host needs no special headers. */

import { type Backend, deviceBackend } from "../engine/backend.ts";
import { leastBusy, Remote } from "../engine/remote.ts";
import { RunError } from "../model/errors.ts";

/** A worker takes about this long to start and warm up, so a further one is not worth starting for less work. */
const WORKER_SECONDS = 0.1;

/** None where the page may not start any. Their script is a text, so that it survives whatever bundles the library. */
async function startWorkers(count: number): Promise<Worker[]> {
  const { default: source } = await import("embedded:cpu-worker");
  const script = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const start = (): Promise<Worker> =>
    new Promise((resolve, reject) => {
      const worker = new Worker(script);
      worker.onmessage = () => resolve(worker);
      worker.onerror = reject;
    });
  const started = await Promise.allSettled(Array.from({ length: count }, start));
  URL.revokeObjectURL(script);
  return started.flatMap((outcome) => (outcome.status === "fulfilled" ? outcome.value : []));
}

/** Up to so many workers, for work that would take one about so many seconds. */
export async function openCpu(mostThreads: number, seconds: number): Promise<Backend> {
  const workers = await startWorkers(Math.max(1, Math.min(mostThreads, Math.floor(seconds / WORKER_SECONDS))));
  if (workers.length === 0) {
    const { createCpuDevice } = await import("../backends/cpu/device.ts");
    const info = { name: "cpu", device: "WebAssembly on the calling thread", threads: 1 };
    return deviceBackend(await createCpuDevice(), { info, lanes: 1, pause: nextTask });
  }
  const remotes = workers.map((worker) => {
    const remote = new Remote((order) => worker.postMessage(order));
    worker.onmessage = ({ data }) => remote.receive(data);
    worker.onerror = ({ message }) => remote.fail(new RunError(`A web worker died: ${message}`));
    return remote;
  });
  return {
    info: { name: "cpu", device: "WebAssembly in web workers", threads: workers.length },
    lanes: 2 * workers.length,
    run: (task, job) => leastBusy(remotes).run(task, job),
    async close() {
      for (const worker of workers) worker.terminate();
    },
  };
}

/** Lets events through. A timer would do that too, but browsers slow timers down in a hidden tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}
