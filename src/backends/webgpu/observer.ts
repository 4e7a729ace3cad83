/** Gathers the passes of all calls into batches, and keeps the next batch queued while one runs. */

import type { Answer } from "../../estimators/queries.ts";
import { RunError } from "../../model/errors.ts";
import type { Observer, Pass, Request, Unsettled, Visit } from "../contract.ts";
import type { Frame } from "../frame.ts";
import { type Capacity, capacityFor, exceeds } from "./capacity.ts";
import { compose } from "./compose.ts";
import { Executor, type Gpu } from "./executor.ts";
import { Pace } from "./pace.ts";
import { type Draft, draftOf, regionsOf, totalLoad } from "./regions.ts";
import { type Setup, setupOf } from "./setup.ts";
import { runsOfParent } from "./strategy.ts";

interface Call {
  passes: Pass[];
  visit: Visit;
  /** The first pass that is in no batch yet. */
  next: number;
  failed: boolean;
  resolve(): void;
  reject(error: unknown): void;
}

interface Item {
  call: Call;
  index: number;
  draft: Draft;
}

/** Outcomes are decoded only when they are visited, so that few are in memory at once. */
type Outcomes = (() => Answer[] | Unsettled)[];

const BATCHES_UNDER_WAY = 2;
/** Passes lie along one axis of a dispatch, which holds 65,535 workgroups. */
const MOST_REGIONS = 2 ** 14;

export class GpuObserver implements Observer {
  private readonly gpu: Gpu;
  private readonly setup: Setup;
  private readonly executor: Executor;
  private readonly pace = new Pace();
  private readonly drafts = new WeakMap<Frame, { germs: Pass["germs"]; draft: Draft }>();
  private readonly calls: Call[] = [];
  private underWay = 0;
  private delivered: Promise<void> = Promise.resolve();

  constructor(gpu: Gpu, request: Request) {
    this.gpu = gpu;
    this.setup = setupOf(request, Boolean(gpu.work));
    this.executor = new Executor(gpu, this.setup.tables);
  }

  observe(passes: Pass[], visit: Visit): Promise<void> {
    if (passes.length === 0) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.calls.push({ passes, visit, next: 0, failed: false, resolve, reject });
      // Calls that are made together then share a batch.
      queueMicrotask(() => this.launch());
    });
  }

  /** Batches under way still end, and their buffers go after them. */
  dispose(): void {
    for (const call of this.calls.splice(0)) fail(call, new RunError("The simulation was stopped."));
    void this.delivered.then(() => this.executor.destroy());
  }

  private launch(): void {
    while (this.underWay < BATCHES_UNDER_WAY && this.calls.length > 0) {
      const items = this.takeBatch();
      const outcomes = Promise.allSettled([this.run(items)]);
      this.underWay++;
      this.delivered = this.delivered.then(async () => {
        const [settled] = await outcomes;
        this.underWay--;
        // The device gets its next batch before the host turns to this one.
        this.launch();
        await this.executor.submitted;
        deliver(items, settled);
      });
    }
  }

  private takeBatch(): Item[] {
    const items: Item[] = [];
    const layers = this.setup.radii.length;
    let size = 0;
    while (this.calls.length > 0 && (items.length + 1) * layers <= MOST_REGIONS) {
      const [call] = this.calls;
      const draft = this.draftFor(call.passes[call.next]);
      size += this.sizeOf(draft);
      if (items.length > 0 && size > this.pace.size) break;
      items.push({ call, index: call.next++, draft });
      if (call.next === call.passes.length || call.failed) this.calls.shift();
    }
    return items;
  }

  private draftFor(pass: Pass): Draft {
    const known = this.drafts.get(pass.frame);
    if (known?.germs === pass.germs) return known.draft;
    const draft = draftOf(this.setup, pass);
    this.drafts.set(pass.frame, { germs: pass.germs, draft });
    return draft;
  }

  /** A measure of both time and memory, in points. */
  private sizeOf({ load }: Draft): number {
    const { resultsOfPass } = this.setup;
    const { daughters } = this.setup.strategy;
    return (
      load.germsDrawn +
      load.germs * Math.max(daughters.mean, runsOfParent(daughters)) +
      (load.probes + resultsOfPass) / 4
    );
  }

  /** A batch whose buffers prove too short is run again with longer ones, or in halves if there can be none. */
  private async run(items: Item[], counted: Partial<Capacity> = {}): Promise<Outcomes> {
    const { setup, executor, gpu } = this;
    const passes = items.map(({ call, index }) => call.passes[index]);
    const drafts = items.map(({ draft }) => draft);
    const load = totalLoad(drafts.map((draft) => draft.load));
    const { mostWords } = executor.buffers;
    // A germ or point takes four words of a buffer.
    const capacity = capacityFor(load, setup.strategy, counted, Math.floor(mostWords / 4));
    const size = drafts.reduce((sum, draft) => sum + this.sizeOf(draft), 0);
    const { program, report } = compose(setup, passes, load, capacity, this.pace.slicesOf(size));
    const regions = regionsOf(setup, passes, drafts);
    const longest = Math.max(
      ...program.needs.values(),
      regions.words.length,
      regions.tables.end,
      program.wordsRead / 2,
    );
    if (exceeds(counted, capacity) || longest > mostWords) return this.runHalves(items);

    const { words, submitted } = await executor.execute(program, regions);
    this.pace.record(size, submitted);
    const { counts, distanceEvaluations, globalAtomics, outcome } = report(words);
    const overflowed = exceeds(counts, capacity);
    if (gpu.work) {
      gpu.work.distanceEvaluations += distanceEvaluations;
      gpu.work.globalAtomics += globalAtomics;
      gpu.work.repeats += Number(overflowed);
    }
    return overflowed ? this.run(items, counts) : items.map((_, pass) => () => outcome(pass));
  }

  private async runHalves(items: Item[]): Promise<Outcomes> {
    if (items.length === 1) {
      const megabytes = Math.round(this.executor.buffers.mostWords / 2 ** 18);
      throw new RunError(
        `One tile and its halo hold more germs, points or probes than fit the GPU's buffers of ${megabytes} MiB. ` +
          "Use --backend cpu, or make the clusters, the grains or the largest r smaller.",
      );
    }
    const half = items.length >> 1;
    return [...(await this.run(items.slice(0, half))), ...(await this.run(items.slice(half)))];
  }
}

function fail(call: Call, error: unknown): void {
  call.failed = true;
  call.reject(error);
}

function deliver(items: Item[], outcomes: PromiseSettledResult<Outcomes>): void {
  items.forEach(({ call, index }, k) => {
    if (call.failed) return;
    try {
      if (outcomes.status === "rejected") throw outcomes.reason;
      call.visit(index, outcomes.value[k]());
      if (index === call.passes.length - 1) call.resolve();
    } catch (error) {
      fail(call, error);
    }
  });
}
