/** One point of a sweep on its way from plan to result. */

import { quantumOf } from "../backends/blueprint.ts";
import { allOf } from "../model/complaints.ts";
import { InputError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { Study, Variant } from "../model/types.ts";
import { BYTES_A_POINT, type Load } from "./cost.ts";
import { type Draft, draftsOf } from "./entries.ts";
import { experimentOf, type Task, taskOf } from "./experiment.ts";
import { checkTotalLoad } from "./feasibility.ts";
import { type Job, jobAt, jobCount, jobsOfShard, type Shard, totalLoad, wholeBatches } from "./jobs.ts";
import { Ledger, type LedgerState } from "./ledger.ts";
import type { Plan } from "./plan.ts";
import { gaps, type Range, sizeOf } from "./ranges.ts";
import { type QueueState, type Replicate, ReplicateQueue } from "./replicates.ts";
import { formulasOf } from "./theory.ts";

/** The sums mean something only with what they measure, the plan that numbered their jobs, and the theory that centres them. */
export interface TrialState {
  /** The record of a study leaves out those defaults that change along its sweep. */
  measured: Pick<Study, "measure" | "probeSpacing">;
  plan: Plan;
  theory: Task["theory"];
  replicates: number;
  ledger: LedgerState;
  queue?: QueueState;
}

interface TrialSettings {
  /** Its place in the sweep. */
  position: number;
  shard: Shard;
  notes: Set<string>;
  onReplicate?(replicate: Replicate): void;
  saved?: TrialState;
}

/** An se from fewer replicates is too rough to stop on, and stopping on a lucky one would bias it low. */
const FEWEST_FOR_PRECISION = 16;
const FASTEST_GROWTH = 8;
/** A length of fewer lattice steps than this is blurred by more than about 10⁻³ of itself. */
const RESOLVED_STEPS = 1000;
/** On each thread. Only a wide halo takes a tile above this. */
const NOTABLE_BYTES = 4e8;

export class Trial {
  readonly variant: Variant;
  readonly task: Task;
  readonly plan: Plan;
  readonly ledger: Ledger;
  replicates: number;
  private readonly settings: TrialSettings;
  private readonly queue?: ReplicateQueue;

  constructor(asked: Variant, settings: TrialSettings) {
    const { notes, onReplicate, saved } = settings;
    const study = { ...asked.study, ...saved?.measured };
    const variant = { ...asked, study };
    this.variant = variant;
    this.settings = settings;
    const theory = saved?.theory ?? formulasOf(study, notes);
    const experiment = experimentOf({ ...taskOf(study, theory, onReplicate !== undefined), plan: saved?.plan });
    this.plan = experiment.plan;
    this.task = { ...experiment.task, plan: this.plan };
    this.queue = onReplicate && new ReplicateQueue(variant, onReplicate, saved?.queue);
    this.ledger = new Ledger(experiment, this.queue?.add.bind(this.queue));
    this.replicates = study.precision
      ? wholeBatches(this.plan, Math.max(study.replicates, FEWEST_FOR_PRECISION, saved?.replicates ?? 0))
      : study.replicates;
    checkTotalLoad(this.load());
    if (saved) this.resume(saved);
    this.noteResolution();
    this.noteMemory();
  }

  private resume(saved: TrialState): void {
    this.ledger.merge(saved.ledger);
    if (this.replicates > saved.replicates) this.ledger.dropShortBatch();
  }

  private noteResolution(): void {
    const { study, blueprint } = this.task;
    const quantum = quantumOf(blueprint);
    const lengths = study.measure.map(({ r }) => r?.find((value) => value > 0) ?? Infinity);
    if (Math.min(blueprint.spacing, ...lengths) >= RESOLVED_STEPS * quantum) return;
    this.settings.notes.add(
      `Positions are rounded to steps of ${quantum.toPrecision(2)}, so distances between points below ` +
        `${(RESOLVED_STEPS * quantum).toPrecision(2)} are off by more than 0.1%.`,
    );
  }

  private noteMemory(): void {
    const bytes = BYTES_A_POINT * this.load().stored;
    if (bytes < NOTABLE_BYTES) return;
    this.settings.notes.add(
      `The largest r, cluster or grain reaches so far that each thread needs about ${(bytes / 1e9).toFixed(1)} GB. ` +
        "If memory is short, use fewer threads.",
    );
  }

  /** Of all its jobs, in every shard. */
  load(): Load {
    return totalLoad(this.plan, this.replicates);
  }

  /** Forecast seconds: of the whole trial, of this shard's part, and of what the ledger holds. */
  work(): { whole: number; own: number; done: number } {
    const whole = this.load().seconds;
    const perJob = whole / jobCount(this.plan, this.replicates);
    return { whole, own: perJob * sizeOf([this.ownJobs()]), done: perJob * sizeOf(this.ledger.done) };
  }

  private ownJobs(): Range {
    return jobsOfShard(jobCount(this.plan, this.replicates), this.settings.shard, this.settings.position);
  }

  missing(): Range[] {
    return gaps(this.ledger.done, this.ownJobs());
  }

  *missingJobs(): Generator<Job> {
    for (const [from, to] of this.missing()) {
      for (let index = from; index < to; index++) yield jobAt(this.plan, this.replicates, index);
    }
  }

  /** Once all jobs are done: adds replicates if a standard error is above the precision, and tells whether it did. */
  extend(): boolean {
    const { precision } = this.variant.study;
    if (!precision) return false;
    const errors = this.drafts().map(({ entry }) => ({
      stat: entry.stat,
      se: Math.max(...[entry.se].flat().map(Number)),
    }));
    const worst = errors.reduce((most, error) => (error.se > most.se ? error : most));
    if (worst.se <= precision) return false;
    const needed = 1.1 * (worst.se / precision) ** 2;
    const subject = `To bring the se of ${worst.stat} from ${worst.se.toPrecision(2)} to precision ${precision}, the study`;
    // The generator's key has 32 bits for the replicate, so many more would repeat the first ones.
    if (this.replicates * needed > LIMITS.replicates) {
      throw new InputError(
        `${subject} needs about ${(this.replicates * needed).toPrecision(2)} replicates; at most ` +
          `${LIMITS.replicates.toExponential()} are allowed. Take a larger window or a larger precision.`,
      );
    }
    checkTotalLoad(totalLoad(this.plan, Math.ceil(this.replicates * needed)), subject);
    this.replicates = wholeBatches(this.plan, Math.ceil(this.replicates * Math.min(FASTEST_GROWTH, needed)));
    return true;
  }

  /** What a `precision` came to. It can hold only the values that have a standard error, and that have varied. */
  precisionNote(): string {
    const { at, study } = this.variant;
    const entries = this.drafts().map(({ entry }) => ({ stat: entry.stat, se: [entry.se].flat() }));
    const named = (test: (se: (number | null)[]) => boolean): string =>
      allOf([...new Set(entries.filter(({ se }) => test(se)).map(({ stat }) => stat))]);
    const lacking = named((se) => se.includes(null));
    const constant = named((se) => se.every((value) => value === 0));
    return [
      `After ${this.replicates} replicates${at ? ` at ${JSON.stringify(at)}` : ""}, no standard error is above ${study.precision}.`,
      lacking && `But values of ${lacking} have none, since they were seldom or never defined.`,
      constant && `But ${constant} never varied, so the se of 0 may hide events too rare to have been seen.`,
    ]
      .filter(Boolean)
      .join(" ");
  }

  drafts(): Draft[] {
    return draftsOf(this.ledger, this.variant.at);
  }

  state(): TrialState {
    const { plan, task, replicates, ledger, queue } = this;
    const { measure, probeSpacing } = this.variant.study;
    return {
      measured: { measure, probeSpacing },
      plan,
      theory: task.theory,
      replicates,
      ledger: ledger.state(),
      queue: queue?.state(),
    };
  }
}
