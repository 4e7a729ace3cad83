/** The WebAssembly kernels as the host sees them. Their sources, with the comments, are in assembly/. */

import { RunError } from "../../model/errors.ts";
import type { CountTable } from "../tables.ts";
import { MODULES } from "./generated/modules.ts";

/** An offset into the kernels' memory; 0 stands for none. */
export type Address = number;
/** WebAssembly gives 0 or 1 for a boolean. */
type Flag = number;

export interface Kernels {
  memory: WebAssembly.Memory;
  allocate(words: bigint): Address;
  mark(): Address;
  release(mark: Address): void;
  newCountTable(first: number, thresholds: Address, length: number): Address;
  threefryOnce(words: Address): void;

  setModel(seed0: number, seed1: number, spacing: number, layers: number, wantsParents: boolean): void;
  setCluster(components: number, choice: Address, reach: number): void;
  addComponent(scatter: number, count: Address, scale: number, vertices: Address, turned: boolean): void;
  setHardcore(type: number, distance: number): void;
  setGrains(shape: number, turned: boolean, commonRadius: number, inradius: number, circumradius: number): void;
  setEllipsoid(semiAxes: Address): void;
  setPolytope(facets: Address, planes: Address, facetCount: number, edges: Address, edgeCount: number): void;
  reserveHalfSpaces(): void;
  setRadii(layer: number, segments: Address, lowWords: Address, cubics: Address): void;
  setThinning(weights: number, power: number, pairwise: boolean): void;

  setFrame(boxes: Address, reals: Address, allowance: number): void;
  setLayerFrame(layer: number, quantum: number, shift: number, bits: number, triples: Address): void;
  setGerms(layer: number, germs: Address): void;

  realise(replicate: number): Flag;
  countPoints(): number;
  listParticles(margin: number, removed: boolean): Address;
  wholeClusters(replicate: number): Address;

  probeField(first: Address, across: number, down: number, deep: number, spacing: number): Address;
  contactDistances(field: Address, limit: number, mustFind: boolean, windowOnly: boolean): Flag;
  neighbourDistances(limit: number, mustFind: boolean, windowOnly: boolean): Address;
  lengthOf(field: Address): number;
  bordersOf(field: Address): Address;
  listDistances(field: Address, reach: number): Address;
  coveredProbes(field: Address): Address;

  newBins(thresholds: Address, count: number, step: number): Address;
  newBorders(bins: Address, borders: Address, count: number, unit: number): Address;
  histogram(field: Address, bins: Address): Address;
  borderHistogram(field: Address, bins: Address, x: Address, y: Address, z: Address): Address;
}

const compiled = new Map<number, Promise<WebAssembly.Module>>();

function compile(dim: number): Promise<WebAssembly.Module> {
  const text = atob(MODULES[dim - 1]);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return WebAssembly.compile(bytes).catch((cause: unknown) => {
    throw new RunError("The cpu back end needs WebAssembly with 128-bit SIMD. Use a newer browser or Node.", { cause });
  });
}

function outOfMemory(): never {
  throw new RunError(
    "One tile, with the points in its reach, needs more memory than there is (at most 2 GB a thread). " +
      "Ask for smaller r, or lower the intensity or the number of points a cluster.",
  );
}

/** With a memory of their own. */
export async function loadKernels(dim: number): Promise<Kernels> {
  const module = compiled.get(dim) ?? compile(dim);
  compiled.set(dim, module);
  const { exports } = await WebAssembly.instantiate(await module, { memory: { outOfMemory } });
  return exports as unknown as Kernels;
}

type Numbers = Int32Array | Uint32Array | Float32Array | Float64Array;

export function upload(kernels: Kernels, array: Numbers): Address {
  const address = kernels.allocate(BigInt(array.byteLength / 4));
  const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  new Uint8Array(kernels.memory.buffer).set(bytes, address);
  return address;
}

export function uploadCounts(kernels: Kernels, { first, thresholds }: CountTable): Address {
  return kernels.newCountTable(first, upload(kernels, thresholds), thresholds.length);
}
