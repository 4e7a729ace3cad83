/** Puts a batch's program together from its stages and queries, and turns what it reads back into answers. */

import type { Answer } from "../../estimators/queries.ts";
import { RunError } from "../../model/errors.ts";
import type { Pass, Unsettled } from "../contract.ts";
import type { Batch, Decoder } from "./batch.ts";
import type { Capacity } from "./capacity.ts";
import { RESULT, UNSETTLED } from "./constants.ts";
import { countPoints, measureContacts, measureNeighbours } from "./measure.ts";
import { readClusters, readParticles } from "./particles.ts";
import { Program } from "./program.ts";
import { makeGerms, realise } from "./realise.ts";
import type { Load } from "./regions.ts";
import type { Setup } from "./setup.ts";

interface Report {
  /** What the capacity had to cover. If it did not, there are no outcomes. */
  counts: Partial<Capacity>;
  distanceEvaluations: number;
  globalAtomics: number;
  outcome(pass: number): Answer[] | Unsettled;
}

interface Composition {
  program: Program;
  report(words: Uint32Array): Report;
}

export function compose(setup: Setup, passes: Pass[], load: Load, capacity: Capacity, slices: number): Composition {
  const program = new Program(setup.variant, slices);
  const batch: Batch = { setup, passes, load, capacity, program, totals: {} };
  const resultWords = RESULT.passes + passes.length * setup.resultsOfPass;
  program.needZeroed("results", resultWords);
  const decoders = answerQueries(batch);
  const readResults = program.read("results", resultWords);
  const totals = Object.entries(batch.totals).map(([name, { buffer, at }]) => ({
    name,
    read: program.read(buffer, 1, at),
  }));

  const report = (words: Uint32Array): Report => {
    const results = readResults(words);
    if (results[RESULT.cutShort]) {
      throw new RunError(
        "The WebGPU driver ended a long loop early, as lavapipe does after 65,535 turns. " +
          "Use another adapter, or --backend cpu.",
      );
    }
    const counter = (at: number): number => results[at] + results[at + 1] * 2 ** 32;
    return {
      counts: Object.fromEntries(totals.map(({ name, read }) => [name, read(words)[0]])),
      distanceEvaluations: counter(RESULT.evaluations),
      globalAtomics: counter(RESULT.atomics),
      outcome(pass) {
        const flags = results[RESULT.passes + pass * setup.resultsOfPass];
        if (flags) return flags & UNSETTLED.allowance ? "allowance" : "margin";
        const answers = decoders.map((decode) => decode({ words, results }, pass));
        return answers.includes("margin") ? "margin" : (answers as Answer[]);
      },
    };
  };
  return { program, report };
}

function answerQueries(batch: Batch): Decoder[] {
  const { request, fields } = batch.setup;
  const { queries } = request;
  const germs = makeGerms(batch);
  const clusters = queries.some(({ kind }) => kind === "clusters") ? readClusters(batch, germs) : undefined;
  if (clusters && queries.every(({ kind }) => kind === "clusters")) return queries.map(() => clusters);

  const realisation = realise(batch, germs);
  const { capacity } = realisation;
  const particles = queries.some(({ kind }) => kind === "particles") ? readParticles(batch, realisation) : undefined;
  const decoders: Decoder[] = [];
  queries.forEach((query, index) => {
    if (query.kind === "count") decoders[index] = countPoints(batch, capacity, index);
    if (query.kind === "particles" && particles) decoders[index] = particles(query);
    if (query.kind === "clusters" && clusters) decoders[index] = clusters;
  });
  fields.forEach((field, sight) => {
    const ofField =
      field.of === "contact" ? measureContacts(batch, field, sight) : measureNeighbours(batch, field, sight, capacity);
    field.queries.forEach((index, k) => {
      decoders[index] = ofField[k];
    });
  });
  return decoders;
}
