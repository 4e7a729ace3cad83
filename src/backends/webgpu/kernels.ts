/** The kernels: which shader files make up each, and its pipeline. */

import type { Shape } from "../../model/shape.ts";
import { remember } from "../../numerics/remembered.ts";
import { ARGS_BINDINGS, CONSTANTS } from "./constants.ts";
import { SHADERS } from "./generated/shaders.ts";
import { type Struct, structOf } from "./structs.ts";

type File = keyof typeof SHADERS | "shape";

const MARKS: File[] = ["tables", "random", "functions", "marks"];
const CLUSTER: File[] = ["regions", "tables", "random", "functions", "cluster"];
const SEARCH: File[] = ["regions", "results", "tree", "search"];
const TALLY: File[] = ["regions", "tables", "results", "sights", "histogram"];

/** Each kernel's entry point and files. */
const KERNELS = {
  germs: ["breed", ["regions", "tables", "random", "brood", "germs"]],
  daughters: ["breed", [...CLUSTER, "brood", "daughters"]],
  clusterSizes: ["countDaughters", [...CLUSTER, "whole-clusters"]],
  clusterOffsets: ["writeOffsets", [...CLUSTER, "whole-clusters"]],
  reduce: ["reduce", ["scan"]],
  spread: ["spread", ["scan"]],
  keys: ["writeKeys", ["regions", "keys"]],
  countDigits: ["countDigits", ["sort"]],
  movePairs: ["movePairs", ["sort"]],
  markBins: ["markBins", ["regions", "keys"]],
  arrange: ["arrange", ["regions", "arrange"]],
  bounds: ["boundNodes", ["tree", "bounds"]],
  hardcore: ["removeRivals", [...SEARCH, "hardcore"]],
  grains: ["writeRadii", ["regions", ...MARKS, "grains"]],
  thinning: ["thin", [...SEARCH, ...MARKS, "shape", "thinning"]],
  contact: ["contact", [...SEARCH, ...MARKS, "shape", "sights", "nearest", "probes", "contact"]],
  contactBlocks: ["contactOfBlock", [...SEARCH, "tables", "sights", "nearest", "probes", "contact-blocks"]],
  neighbour: ["neighbour", [...SEARCH, "tables", "sights", "nearest", "neighbour"]],
  tallyContacts: ["tally", [...TALLY, "tally-contacts"]],
  tallyNeighbours: ["tally", [...TALLY, "tally-neighbours"]],
  count: ["countPoints", ["regions", "results", "count"]],
  mask: ["packMask", ["mask"]],
  describe: ["describe", ["regions", ...MARKS, "describe"]],
} satisfies Record<string, [string, File[]]>;

export type KernelName = keyof typeof KERNELS;

/** What kernels are compiled for. Everything else about a model reaches them as data. */
export interface Variant {
  shape: Shape["kind"];
  DIM: number;
  CLUSTER_KIND: number;
  GRAINS: boolean;
  CROWDED: boolean;
  COUNTING: boolean;
  CLIPPED?: boolean;
  HELD_COUNTERS?: number;
  SPILLS?: boolean;
}

export interface Kernel {
  pipeline: GPUComputePipeline;
  layout: GPUBindGroupLayout;
  args: Struct;
  /** The storage buffers, by their names in the shader. */
  bindings: { binding: number; name: string }[];
}

/** Only the constants that a kernel names go into its text, so variants that do not concern it share one pipeline. */
function sourceOf(name: KernelName, { shape, ...variant }: Variant): string {
  const files: File[] = ["common", ...KERNELS[name][1]];
  const body = files.map((file) => SHADERS[file === "shape" ? shape : file]).join("\n");
  const named = new Set(body.match(/\b[A-Z][A-Z_]+\b/g));
  const constants = Object.entries({ ...CONSTANTS, ...variant }).filter(([constant]) => named.has(constant));
  return constants.map(([constant, value]) => `const ${constant} = ${value};\n`).join("") + body;
}

/** GPUShaderStage.COMPUTE, which is not a global in Node. */
const COMPUTE = 4;

async function compile(device: GPUDevice, label: KernelName, code: string): Promise<Kernel> {
  const declared = [...code.matchAll(/@binding\((\d+)\) var<storage, (\w+)> (\w+)/g)];
  const layout = device.createBindGroupLayout({
    entries: [
      ...ARGS_BINDINGS.map((binding) => ({ binding, visibility: COMPUTE, buffer: { hasDynamicOffset: true } })),
      ...declared.map(([, binding, access]): GPUBindGroupLayoutEntry => {
        const type = access === "read" ? "read-only-storage" : "storage";
        return { binding: Number(binding), visibility: COMPUTE, buffer: { type } };
      }),
    ],
  });
  const pipeline = await device.createComputePipelineAsync({
    label,
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    compute: { module: device.createShaderModule({ label, code }), entryPoint: KERNELS[label][0] },
  });
  const bindings = declared.map(([, binding, , name]) => ({ binding: Number(binding), name }));
  return { pipeline, layout, bindings, args: structOf(code, "Args") };
}

export type Compiler = (name: KernelName, variant: Variant) => Promise<Kernel>;

/** Compiles each kernel once for the life of the device. */
export function compilerFor(device: GPUDevice, onCompile: () => void): Compiler {
  const byVariant = new Map<string, Promise<Kernel>>();
  const bySource = new Map<string, Promise<Kernel>>();
  return (name, variant) =>
    remember(byVariant, name + JSON.stringify(variant), () => {
      const code = sourceOf(name, variant);
      return remember(bySource, name + code, () => {
        onCompile();
        return compile(device, name, code);
      });
    });
}
