/** One thread of the CPU as a device. The work is done by WebAssembly kernels: see docs/cpu-kernels.md. */

import type { Answer } from "../../estimators/queries.ts";
import type { Device, Observer, Pass, Request, Unsettled } from "../contract.ts";
import type { Frame } from "../frame.ts";
import type { CountTable } from "../tables.ts";
import { type Kernels, loadKernels, uploadCounts } from "./kernels.ts";
import { describeFrame, describeModel } from "./model.ts";
import { type Answerer, answererOf, uploadBins } from "./queries.ts";

export async function createCpuDevice(): Promise<Device> {
  return { prepare: async (request) => observerOf(await loadKernels(request.blueprint.dim), request) };
}

/** The kernels' memory is a stack: the model, the frame, the germs' tables, and what one pass makes. */
function observerOf(kernels: Kernels, { blueprint, grid, queries }: Request): Observer {
  const listsParticles = queries.some(({ kind }) => kind === "particles");
  const needsParticles = queries.some(({ kind }) => kind !== "clusters");
  describeModel(kernels, blueprint, listsParticles);
  const bins = queries.map((query) => uploadBins(kernels, query));
  const afterModel = kernels.mark();
  let framed: { frame: Frame; answer: Answerer; end: number } | undefined;
  let seeded: { germs: CountTable[]; end: number } | undefined;

  function observePass({ replicate, frame, germs }: Pass): Answer[] | Unsettled {
    if (framed?.frame !== frame) {
      framed = seeded = undefined;
      kernels.release(afterModel);
      describeFrame(kernels, grid, frame);
      framed = { frame, answer: answererOf(kernels, grid, frame, queries, bins), end: kernels.mark() };
    }
    if (seeded?.germs !== germs) {
      seeded = undefined;
      kernels.release(framed.end);
      for (const [layer, table] of germs.entries()) kernels.setGerms(layer, uploadCounts(kernels, table));
      seeded = { germs, end: kernels.mark() };
    }
    kernels.release(seeded.end);
    if (needsParticles && !kernels.realise(replicate)) return "allowance";
    return framed.answer(replicate) ?? "margin";
  }

  return {
    async observe(passes, visit) {
      for (let index = 0; index < passes.length; index++) visit(index, observePass(passes[index]));
    },
    // The kernels' memory goes with the last reference to the observer.
    dispose() {},
  };
}
