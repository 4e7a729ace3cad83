/** The library, in Node and in a browser. Its calls take the same objects as the study files, and return what `--json` prints. */

import type { Device } from "./backends/contract.ts";
import { type BackendOptions, type DoctorResult, diagnose } from "./engine/choice.ts";
import { type Sample, type SampleOptions, sampledStudy, sampleParts, wholeSample } from "./engine/sample.ts";
import { simulate } from "./engine/simulate.ts";
import { evaluate } from "./engine/theory.ts";
import type { Data } from "./inference/data/types.ts";
import { type EstimateOptions, type EstimateResult, estimateOf } from "./inference/estimate.ts";
import { type FitOptions, type FitResult, fitOn } from "./inference/fit/fit.ts";
import { type TestOptions, type TestResult, testOn } from "./inference/test.ts";
import { complaint } from "./model/complaints.ts";
import { type Result, stampOf, type TheoryResult } from "./model/result.ts";
import { checkOptions, type RunOptions } from "./options.ts";
import { backendChain, candidatesOf } from "./platform.ts";

export type { DoctorResult } from "./engine/choice.ts";
export type { Progress } from "./engine/progress.ts";
export type { Replicate } from "./engine/replicates.ts";
export type { Sample, SampleOptions } from "./engine/sample.ts";
export type { Data } from "./inference/data/types.ts";
export type { EstimateOptions, EstimateResult } from "./inference/estimate.ts";
export type { FitOptions, FitResult } from "./inference/fit/fit.ts";
export type { TestOptions, TestResult } from "./inference/test.ts";
export { InputError, RunError } from "./model/errors.ts";
export type { StudyInput } from "./model/parse.ts";
export type { Entry, Result, TheoryEntry, TheoryResult, Values } from "./model/result.ts";
export type { EstimatorName, StatisticName } from "./model/statistics.ts";
export type { Model } from "./model/types.ts";
export type { RunOptions } from "./options.ts";

async function cpuDevice(): Promise<Device> {
  return (await import("./backends/cpu/device.ts")).createCpuDevice();
}

/** Simulates a study, estimates its statistics, and compares them with theory. */
export async function run(study: unknown, options: RunOptions = {}): Promise<Result> {
  checkOptions("run", options);
  return simulate(study, options, backendChain(options));
}

/** The exact values of a study's statistics. It needs no window. */
export function theory(study: unknown): TheoryResult {
  return evaluate(study);
}

/** One realisation in the study's window: the same that `run` sees in that replicate. */
export async function sample(study: unknown, options: SampleOptions = {}): Promise<Sample> {
  checkOptions("sample", options);
  return wholeSample(await cpuDevice(), sampledStudy(study, options), options);
}

/** The same realisation in parts, so that a window of any size takes constant memory. */
export async function* sampleTiles(study: unknown, options: SampleOptions = {}): AsyncGenerator<Sample> {
  checkOptions("sample", options);
  yield* sampleParts(await cpuDevice(), sampledStudy(study, options), options);
}

/** Estimates statistics of a point pattern or a binary image, with the estimators of `run`, unbinned. */
export function estimate(data: Data, options: EstimateOptions = {}): EstimateResult {
  checkOptions("estimate", options);
  return estimateOf(data, options);
}

/** A Monte Carlo test of a model against data, or of complete randomness where no model is given. */
export async function test(data: Data, options: TestOptions = {}): Promise<TestResult> {
  checkOptions("test", options);
  return testOn(await cpuDevice(), data, options);
}

/** Fits a model's parameters to data, starting from those that it has. */
export async function fit(data: Data, options: FitOptions): Promise<FitResult> {
  checkOptions("fit", options);
  if (options.model === undefined)
    throw complaint(["model"], undefined, "it must be a study, with the values to start from");
  return fitOn(await cpuDevice(), data, options);
}

/** Which back ends work here, and how to get the others. */
export async function doctor(options: Pick<BackendOptions, "browserPath"> = {}): Promise<DoctorResult> {
  checkOptions("doctor", options);
  return { ...stampOf("doctor"), backends: await Promise.all(candidatesOf(options).map(diagnose)) };
}
