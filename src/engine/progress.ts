export interface Progress {
  /** From 0 to 1. With `precision` it may fall back, as replicates are added. */
  done: number;
  /** Null until there is something to go by. */
  secondsLeft: number | null;
}

export interface Controls {
  /** The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

const INTERVAL_MILLISECONDS = 100;

/** Follows the work done, in any one unit, and reports a few times a second. */
export class ProgressMeter {
  private total = 0;
  private finished = 0;
  /** The pace is measured from the first outcome on, so that start-up does not count. */
  private first?: { time: number; finished: number };
  private reported = -Infinity;
  private readonly report?: (progress: Progress) => void;

  constructor(report?: (progress: Progress) => void) {
    this.report = report;
  }

  /** `finished` is the part of the work that an earlier run has done. */
  expect(work: number, finished = 0): void {
    this.total += work;
    this.finished += finished;
  }

  advance(work: number): void {
    const time = performance.now();
    this.finished += work;
    this.first ??= { time, finished: this.finished };
    if (time - this.reported < INTERVAL_MILLISECONDS) return;
    this.reported = time;
    const pace = (time - this.first.time) / 1000 / (this.finished - this.first.finished);
    const left = Math.max(0, this.total - this.finished);
    this.report?.({ done: 1 - left / this.total, secondsLeft: Number.isFinite(pace) ? pace * left : null });
  }

  finish(): void {
    this.report?.({ done: 1, secondsLeft: 0 });
  }
}
