/** The size of the next batch: as large as keeps a submission far from the 2 s after which a driver resets the GPU. */

/** In points. The largest keeps a batch within WebGPU's default buffers, and the first is safe on any device. */
const SIZE = { first: 2 ** 17, most: 2 ** 22 };
const WANTED_MILLISECONDS = 100;

export class Pace {
  size = SIZE.first;
  private lastEnd = 0;

  /** One pass may be larger than a batch should be. Its work then goes to the device in this many parts. */
  slicesOf(size: number): number {
    return Math.max(1, Math.round(size / this.size));
  }

  /** A batch has just ended. It started when it was submitted, or else when the one before it ended. */
  record(size: number, submitted: number, now = performance.now()): void {
    const milliseconds = now - Math.max(submitted, this.lastEnd);
    this.lastEnd = now;
    const fitting = (size * WANTED_MILLISECONDS) / Math.max(milliseconds, 1);
    // Two batches may be seen to end at once, so no one time is trusted for more than a doubling.
    if (milliseconds < WANTED_MILLISECONDS / 2) this.size = Math.max(this.size, Math.min(2 * size, SIZE.most));
    else if (milliseconds > 2 * WANTED_MILLISECONDS) this.size = Math.min(this.size, fitting);
  }
}
