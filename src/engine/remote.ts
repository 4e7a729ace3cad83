/** Both ends of doing jobs on another thread. They know nothing of how messages travel. */

import type { Device } from "../backends/contract.ts";
import { InputError, RunError } from "../model/errors.ts";
import type { Task } from "./experiment.ts";
import type { Job } from "./jobs.ts";
import { type Outcome, Runner } from "./runner.ts";

/** The task is sent only when it changes. */
export interface Order {
  id: number;
  task?: Task;
  job: Job;
}

export type Reply = { id: number } & ({ outcome: Outcome } | { error: { name: string; message: string } });

/** The far end: returns the handler of orders. */
export function serveJobs(device: Promise<Device>, send: (reply: Reply) => void): (order: Order) => Promise<void> {
  const runner = device.then((opened) => new Runner(opened));
  let current: Task;
  return async ({ id, task = current, job }) => {
    current = task;
    try {
      send({ id, outcome: await (await runner).run(task, job) });
    } catch (error) {
      const { name, message } = error as Error;
      send({ id, error: { name, message } });
    }
  };
}

/** The near end. */
export class Remote {
  private readonly send: (order: Order) => void;
  private readonly waiting = new Map<number, { resolve(outcome: Outcome): void; reject(error: Error): void }>();
  private orders = 0;
  private task?: Task;
  private failure?: Error;

  constructor(send: (order: Order) => void) {
    this.send = send;
  }

  /** The number of jobs under way. */
  get busy(): number {
    return this.waiting.size;
  }

  run(task: Task, job: Job): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      const id = this.orders++;
      this.waiting.set(id, { resolve, reject });
      this.send(task === this.task ? { id, job } : { id, job, task });
      this.task = task;
    });
  }

  receive(reply: Reply): void {
    const order = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    if ("outcome" in reply) order?.resolve(reply.outcome);
    else order?.reject(new (reply.error.name === "InputError" ? InputError : RunError)(reply.error.message));
  }

  /** The far end is gone: its jobs fail, and so do any later ones. */
  fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.waiting.values()) reject(this.failure);
    this.waiting.clear();
  }
}

/** Gives each job to the remote that has the fewest. */
export function leastBusy(remotes: Remote[]): Remote {
  return remotes.reduce((best, remote) => (remote.busy < best.busy ? remote : best));
}
