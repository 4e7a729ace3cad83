/** The library, in Node and in a browser. Its calls take the same objects as the study files, and return what `--json` prints. */

import type { Device } from "./backends/contract.ts";
import { type BackendOptions, type Diagnosis, diagnose } from "./engine/choice.ts";
import { checkRunOptions, type RunOptions } from "./engine/options.ts";
import { type Sample, type SampleOptions, sampledStudy, sampleParts, wholeSample } from "./engine/sample.ts";
import { simulate } from "./engine/simulate.ts";
import { evaluate } from "./engine/theory.ts";
import type { Data } from "./inference/data/types.ts";
import { type FitOptions, type FitResult, fitOn } from "./inference/fit/fit.ts";
import { type TestOptions, type TestResult, testOn } from "./inference/test.ts";
import type { Result, TheoryResult } from "./model/result.ts";
import { backendChain, candidatesOf } from "./platform.ts";

export type { Diagnosis } from "./engine/choice.ts";
export type { RunOptions } from "./engine/options.ts";
export type { Progress } from "./engine/progress.ts";
export type { Replicate } from "./engine/replicates.ts";
export type { Sample, SampleOptions } from "./engine/sample.ts";
export type { Data } from "./inference/data/types.ts";
export { type EstimateOptions, type EstimateResult, estimate } from "./inference/estimate.ts";
export type { FitOptions, FitResult } from "./inference/fit/fit.ts";
export type { TestOptions, TestResult } from "./inference/test.ts";
export { InputError, RunError } from "./model/errors.ts";
export type { StudyInput } from "./model/parse.ts";
export type { Entry, Result, TheoryEntry, TheoryResult, Values } from "./model/result.ts";
export type { EstimatorName, StatisticName } from "./model/statistics.ts";
export type { Model } from "./model/types.ts";

async function cpuDevice(): Promise<Device> {
  return (await import("./backends/cpu/device.ts")).createCpuDevice();
}

/** Simulates a study, estimates its statistics, and compares them with theory. */
export async function run(study: unknown, options: RunOptions = {}): Promise<Result> {
  checkRunOptions(options);
  return simulate(study, options, backendChain(options));
}

/** The exact values of a study's statistics. It needs no window. */
export function theory(study: unknown): TheoryResult {
  return evaluate(study);
}

/** One realisation in the study's window: the same that `run` sees in that replicate. */
export async function sample(study: unknown, options: SampleOptions = {}): Promise<Sample> {
  return wholeSample(await cpuDevice(), sampledStudy(study, options), options);
}

/** The same realisation in parts, so that a window of any size takes constant memory. */
export async function* sampleTiles(study: unknown, options: SampleOptions = {}): AsyncGenerator<Sample> {
  yield* sampleParts(await cpuDevice(), sampledStudy(study, options), options);
}

/** A Monte Carlo test of a model against data, or of complete randomness where no model is given. */
export async function test(data: Data, options: TestOptions = {}): Promise<TestResult> {
  return testOn(await cpuDevice(), data, options);
}

/** Fits a model's parameters to data, starting from those that it has. */
export async function fit(data: Data, options: FitOptions): Promise<FitResult> {
  return fitOn(await cpuDevice(), data, options);
}

/** Which back ends work here, and how to get the others. */
export function doctor(options: Pick<BackendOptions, "browserPath"> = {}): Promise<Diagnosis[]> {
  return Promise.all(candidatesOf(options).map(diagnose));
}
