/** Hands jobs to a back end, and moves on to the next back end of the chain if that one fails. */

import { InputError, RunError } from "../model/errors.ts";
import type { BackendInfo } from "../model/result.ts";
import type { Backend } from "./backend.ts";
import type { Task } from "./experiment.ts";
import type { Job } from "./jobs.ts";
import type { Outcome } from "./runner.ts";

/** Told of each back end that is opened, and of the failure that it follows or its note on a task. */
type OnOpen = (info: BackendInfo, why?: string) => void;

export class Dispatcher {
  private readonly chain: AsyncIterator<Backend>;
  private readonly onOpen: OnOpen;
  private readonly signal?: AbortSignal;
  private backend?: Backend;

  constructor(chain: AsyncIterable<Backend>, onOpen: OnOpen, signal?: AbortSignal) {
    this.chain = chain[Symbol.asyncIterator]();
    this.onOpen = onOpen;
    this.signal = signal;
  }

  /** Does each job once, and hands over the outcomes as they come. */
  async run(task: Task, jobs: Iterator<Job>, take: (job: Job, outcome: Outcome) => void): Promise<void> {
    const unfinished: Job[] = [];
    for (let failure: Error | undefined; ; ) {
      const backend = await this.open(failure);
      if (backend.noteOn) this.onOpen(backend.info, backend.noteOn(task));
      failure = await this.drain(backend, task, () => unfinished.shift() ?? jobs.next().value, unfinished, take);
      this.signal?.throwIfAborted();
      if (!failure) return;
      if (failure instanceof InputError) throw failure;
    }
  }

  async close(): Promise<void> {
    const { backend } = this;
    this.backend = undefined;
    await backend?.close();
  }

  /** The back end in use, or after a failure the next one. */
  private async open(failure?: Error): Promise<Backend> {
    if (this.backend && !failure) return this.backend;
    const failed = this.backend?.info.name;
    await this.close();
    const next = await this.chain.next();
    if (next.done) throw failure ?? new RunError("No back end is available: `germgrain doctor` tells why.");
    const { info } = next.value;
    this.onOpen(info, failure && `${failed} failed, so ${info.name} does the remaining tiles. ${failure.message}`);
    this.backend = next.value;
    return next.value;
  }

  /** Keeps every lane busy until the jobs run out or one fails. Returns the back end's first failure. */
  private async drain(
    backend: Backend,
    task: Task,
    nextJob: () => Job | undefined,
    unfinished: Job[],
    take: (job: Job, outcome: Outcome) => void,
  ): Promise<Error | undefined> {
    let failure: Error | undefined;
    let stopped = false;
    const lane = async (): Promise<void> => {
      while (!failure && !stopped && !this.signal?.aborted) {
        const job = nextJob();
        if (!job) return;
        const outcome = await backend.run(task, job).catch((error: Error) => {
          failure ??= error;
          unfinished.push(job);
        });
        if (outcome && !stopped) take(job, outcome);
      }
    };
    // A long job must not hold up an abort: closing the back end ends it.
    const aborted = new AbortController();
    const abort = new Promise((resolve) => this.signal?.addEventListener("abort", resolve, { signal: aborted.signal }));
    try {
      await Promise.race([Promise.all(Array.from({ length: backend.lanes }, lane)), abort]);
    } finally {
      stopped = true;
      aborted.abort();
    }
    return failure;
  }
}
