/** What a device has done so far. It is counted only on request, with kernels compiled for that. */
export interface Work {
  batches: number;
  /** Batches that were run again because a buffer was too small. */
  repeats: number;
  dispatches: number;
  bytesUp: number;
  bytesDown: number;
  /** Read-backs behind which no other batch was queued, so that the device then stood idle. */
  waits: number;
  buffersCreated: number;
  pipelinesCreated: number;
  /** Between a probe or point and a particle, counted in the kernels. */
  distanceEvaluations: number;
  /** Counted in the kernels, without those that do the counting. */
  globalAtomics: number;
  /** By kernel. Empty unless the device has timestamp queries. */
  kernelSeconds: Record<string, number>;
}

export function noWork(): Work {
  return {
    batches: 0,
    repeats: 0,
    dispatches: 0,
    bytesUp: 0,
    bytesDown: 0,
    waits: 0,
    buffersCreated: 0,
    pipelinesCreated: 0,
    distanceEvaluations: 0,
    globalAtomics: 0,
    kernelSeconds: {},
  };
}
