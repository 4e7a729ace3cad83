/** Runs a study from its file's content to its result. */

import { quantumOf } from "../backends/blueprint.ts";
import { parseStudy } from "../model/parse.ts";
import { type Entry, FORMAT_VERSION, type Result, type Values, VERSION } from "../model/result.ts";
import type { Variant } from "../model/types.ts";
import type { BackendChain } from "./backend.ts";
import { Dispatcher } from "./dispatcher.ts";
import { conclude, type Draft, draftsOf, valuesOf } from "./entries.ts";
import { experimentOf, type Task, taskOf } from "./experiment.ts";
import { type Job, jobAt, jobCount, tilingAt, totalLoad, wholeBatches } from "./jobs.ts";
import { Ledger, type ReplicateSink } from "./ledger.ts";
import { checkTotalLoad } from "./limits.ts";
import type { Plan } from "./plan.ts";
import { FEWEST_FOR_PRECISION, replicatesWanted } from "./precision.ts";
import { type Progress, ProgressMeter } from "./progress.ts";
import { formulasOf } from "./theory.ts";

/** What one replicate alone gives. */
export interface Replicate {
  /** From 1. */
  replicate: number;
  at?: Record<string, unknown>;
  /** In the order of the result's entries. */
  results: (Pick<Entry, "stat" | "estimator" | "r"> & { value: Values })[];
}

export interface SimulationOptions {
  /** These two replace the study's own. */
  seed?: number | string;
  replicates?: number;
  /** The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Takes each of the result's notes as it arises. */
  onNote?(text: string): void;
  /** Takes every replicate, in order. */
  onReplicate?(replicate: Replicate): void;
}

/** A point of the sweep with its formulas evaluated and its work planned. */
interface Trial extends Variant {
  task: Task;
  plan: Plan;
  replicates: number;
}

/** A length of fewer lattice steps than this is blurred by more than about 10⁻³ of itself. */
const RESOLVED_STEPS = 1000;

export async function simulate(input: unknown, options: SimulationOptions, chain: BackendChain): Promise<Result> {
  const started = performance.now();
  const { record, variants } = parseStudy(input, options);
  const notes = new Set<string>();
  const trials = variants.map((variant) => trialOf(variant, options.onReplicate !== undefined, notes));
  for (const text of notes) options.onNote?.(text);
  const note = (text: string): void => {
    if (!notes.has(text)) options.onNote?.(text);
    notes.add(text);
  };

  const seconds = trials.reduce((sum, { plan, replicates }) => sum + totalLoad(plan, replicates).seconds, 0);
  const meter = new ProgressMeter(options.onProgress);
  meter.expect(seconds);
  const dispatcher = new Dispatcher(chain(seconds), note, options.signal);
  const drafts: Draft[] = [];
  try {
    for (const trial of trials) {
      const ledger = new Ledger(experimentOf(trial.task), inOrder(trial, options.onReplicate));
      const replicates = await runTrial(trial, ledger, dispatcher, meter);
      const { precision } = trial.study;
      const where = trial.at ? ` at ${JSON.stringify(trial.at)}` : "";
      if (precision) note(`A precision of ${precision} took ${replicates} replicates${where}.`);
      drafts.push(...draftsOf(ledger, trial.at));
    }
  } finally {
    await dispatcher.close();
  }
  meter.finish();
  return {
    formatVersion: FORMAT_VERSION,
    version: VERSION,
    study: record,
    backend: dispatcher.used[dispatcher.used.length - 1],
    ...conclude(drafts),
    notes: [...notes],
    timing: { seconds: (performance.now() - started) / 1000 },
  };
}

function trialOf(variant: Variant, keepReplicates: boolean, notes: Set<string>): Trial {
  const { study } = variant;
  const task = taskOf(study, formulasOf(study, notes), keepReplicates);
  const { plan } = experimentOf(task);
  const replicates = study.precision
    ? wholeBatches(plan, Math.max(study.replicates, FEWEST_FOR_PRECISION))
    : study.replicates;
  checkTotalLoad(totalLoad(plan, replicates));

  const quantum = quantumOf(task.blueprint);
  const lengths = [task.blueprint.spacing, ...study.measure.map(({ r }) => r?.find((value) => value > 0) ?? Infinity)];
  if (Math.min(...lengths) < RESOLVED_STEPS * quantum) {
    notes.add(
      `Positions are rounded to steps of ${quantum.toPrecision(2)}, so distances between points below ` +
        `${(RESOLVED_STEPS * quantum).toPrecision(2)} are off by more than 0.1%.`,
    );
  }
  return { ...variant, task, plan, replicates };
}

/** Returns the number of replicates that it took. */
async function runTrial(trial: Trial, ledger: Ledger, dispatcher: Dispatcher, meter: ProgressMeter): Promise<number> {
  const { task, plan, study } = trial;
  let [done, wanted] = [0, trial.replicates];
  while (done < wanted) {
    await dispatcher.run(task, jobsBetween(plan, done, wanted), (job, outcome) => {
      ledger.add(job, outcome);
      meter.advance(job.replicates * job.tiles * tilingAt(plan, job.replicate).load.seconds);
    });
    done = wanted;
    if (study.precision) wanted = replicatesWanted(ledger, done, study.precision);
    checkTotalLoad(totalLoad(plan, wanted));
    meter.expect(totalLoad(plan, wanted).seconds - totalLoad(plan, done).seconds);
  }
  return done;
}

function* jobsBetween(plan: Plan, from: number, to: number): Generator<Job> {
  for (let index = jobCount(plan, from), end = jobCount(plan, to); index < end; index++) yield jobAt(plan, to, index);
}

/** Replicates finish in any order; this holds each back until those before it have gone. */
function inOrder({ at, study }: Trial, deliver: SimulationOptions["onReplicate"]): ReplicateSink | undefined {
  if (!deliver) return undefined;
  const lines = study.measure.flatMap((measure) => measure.estimators.map((estimator) => ({ measure, estimator })));
  const waiting = new Map<number, Float64Array[]>();
  let next = 0;
  return (replicate, finished) => {
    waiting.set(replicate, finished);
    for (let values = waiting.get(next); values; values = waiting.get(next)) {
      waiting.delete(next++);
      const results = lines.map(({ measure, estimator }, index) => ({
        stat: measure.stat,
        estimator,
        ...(measure.r && { r: measure.r }),
        value: valuesOf(measure, values[index]),
      }));
      deliver({ replicate: next, ...(at && { at }), results });
    }
  };
}
