/** Does jobs on one device: in a worker, in a page, or beside a GPU. */

import type { Device } from "../backends/contract.ts";
import { Survey } from "../backends/survey.ts";
import type { Tally } from "../estimators/tally.ts";
import { type Experiment, experimentOf, type Task } from "./experiment.ts";
import { type Job, tilesOfJob, tilesPerReplicate, tilingAt } from "./jobs.ts";
import { Moments } from "./moments.ts";

/** Whole replicates come back as their moments, and a part of one as its raw tally. */
export type Outcome = { moments: Float64Array; values: Float64Array[][] } | { tally: Float64Array };

interface Prepared {
  experiment: Experiment;
  moments: Moments;
  survey: Survey;
}

export class Runner {
  private readonly device: Device;
  private current?: { task: Task; prepared: Promise<Prepared> };

  constructor(device: Device) {
    this.device = device;
  }

  /** Jobs of one task may overlap. Another task may come only once they have all finished. */
  async run(task: Task, job: Job): Promise<Outcome> {
    if (this.current?.task !== task) {
      const released = this.release();
      this.current = { task, prepared: released.then(() => this.prepare(task)) };
    }
    return runJob(await this.current.prepared, job);
  }

  async release(): Promise<void> {
    const last = this.current;
    this.current = undefined;
    // A failure to prepare has already reached the caller of `run`.
    (await last?.prepared.catch(() => undefined))?.survey.dispose();
  }

  private async prepare(task: Task): Promise<Prepared> {
    const experiment = experimentOf(task);
    const observer = await this.device.prepare(experiment.request);
    const survey = new Survey(task.study.model, experiment.request, observer);
    return { experiment, moments: new Moments(experiment), survey };
  }
}

async function runJob({ experiment, moments, survey }: Prepared, job: Job): Promise<Outcome> {
  const { layout, request, plan } = experiment;
  const tiling = tilingAt(plan, job.replicate);
  const tiles = tilesOfJob(request.grid, tiling, job);
  if (job.tiles < tilesPerReplicate(tiling)) {
    const tally = layout.tally();
    const sites = tiles.map((tile) => ({ replicate: job.replicate, tile }));
    await survey.observe(sites, ({ tile }, answers) => layout.add(tally, answers, tile));
    return { tally: tally.sums };
  }

  const outcome = { moments: new Float64Array(moments.size), values: [] as Float64Array[][] };
  const sites = Array.from({ length: job.replicates }, (_, k) => {
    const progress: { left: number; tally?: Tally } = { left: tiles.length };
    return tiles.map((tile) => ({ replicate: job.replicate + k, tile, progress }));
  }).flat();
  const spare: Tally[] = [];
  await survey.observe(sites, ({ replicate, tile, progress }, answers) => {
    progress.tally ??= spare.pop() ?? layout.tally();
    layout.add(progress.tally, answers, tile);
    if (--progress.left > 0) return;
    const values = moments.addReplicate(outcome.moments, progress.tally);
    if (values) outcome.values[replicate - job.replicate] = values;
    progress.tally.sums.fill(0);
    spare.push(progress.tally);
  });
  return outcome;
}
