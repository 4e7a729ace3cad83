/** WebGPU in Node, through Dawn (the optional package `webgpu`). Use it from the main thread only. */

import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { RunError } from "../../model/errors.ts";
import type { Lack } from "../contract.ts";
import type { OpenGpu } from "./adapter.ts";
import { type Adapter, describeAdapter } from "./description.ts";
import { swiftShaderArchive, useSwiftShader } from "./swiftshader.ts";
import type { Work } from "./work.ts";

const NO_PACKAGE: Lack = {
  problem: "the optional package `webgpu` is not installed",
  remedy: "install it beside germgrain with `npm install webgpu`",
};
const INSTALL_DRIVER = "install or update the GPU's driver (on Linux, with Vulkan), or use --backend cpu";
const PACKAGED: Adapter = { description: "SwiftShader from @sparticuz/chromium", software: true };
/** SwiftShader clears workgroup memory word by word, which takes it seconds to compile. Dawn does it in a loop. */
const SOFTWARE_OPTIONS = ["disable-dawn-features=use_vulkan_zero_initialize_workgroup_memory_extension"];
const PROBE_SECONDS = 20;

/** Runs in a child process, since a driver can crash and Dawn prints warnings. */
const PROBE = `
  const gpu = (await import(process.argv[1])).create([]);
  const info = (await gpu.requestAdapter({ powerPreference: "high-performance" }))?.info;
  const names = ["vendor", "architecture", "device", "description", "isFallbackAdapter"];
  const found = info ? Object.fromEntries(names.map((name) => [name, info[name]])) : null;
  process.stdout.write("\\n" + JSON.stringify(found), () => process.exit(0));
`;

function dawnAddress(): string | undefined {
  try {
    return pathToFileURL(createRequire(import.meta.url).resolve("webgpu")).href;
  } catch {
    return undefined;
  }
}

/** On Linux a GPU shows as a device file, so its absence is known without starting a process. */
export function mayHaveAdapter(): boolean {
  const { VK_ICD_FILENAMES, VK_DRIVER_FILES, VK_ADD_DRIVER_FILES } = process.env;
  if (process.platform !== "linux" || VK_ICD_FILENAMES || VK_DRIVER_FILES || VK_ADD_DRIVER_FILES) return true;
  if (["/dev/nvidiactl", "/dev/dxg", "/dev/mali0", "/dev/kgsl-3d0"].some(existsSync)) return true;
  try {
    return readdirSync("/dev/dri").some((name) => name.startsWith("renderD"));
  } catch {
    return false;
  }
}

function probe(dawn: string): Promise<Adapter | Lack> {
  const options = { timeout: 1000 * PROBE_SECONDS, killSignal: "SIGKILL" } as const;
  return new Promise((resolve) => {
    execFile(process.execPath, ["--input-type=module", "-e", PROBE, dawn], options, (error, stdout, stderr) => {
      if (error) {
        const cause = error.killed
          ? `no answer in ${PROBE_SECONDS} s`
          : (error.signal ?? stderr.match(/Error: (.*)/)?.[1]);
        resolve({ problem: `Dawn failed to start (${cause ?? `exit status ${error.code}`})`, remedy: INSTALL_DRIVER });
        return;
      }
      const info = JSON.parse(stdout.match(/^(\{.*\}|null)/gm)?.at(-1) ?? "null");
      resolve(info ? describeAdapter(info) : { problem: "WebGPU found no adapter", remedy: INSTALL_DRIVER });
    });
  });
}

async function search(): Promise<Adapter | Lack> {
  const dawn = dawnAddress();
  if (!dawn) return NO_PACKAGE;
  const found = mayHaveAdapter() ? await probe(dawn) : { problem: "this machine has no GPU", remedy: INSTALL_DRIVER };
  // Whoever names a driver wants that one, or to hear why not.
  const chosen = process.env.VK_ICD_FILENAMES || process.env.VK_DRIVER_FILES;
  return "problem" in found && !chosen && swiftShaderArchive() ? PACKAGED : found;
}

let searched: Promise<Adapter | Lack> | undefined;

/** The adapter that `openWebGpu` would use, or why there is none. */
export function findAdapter(): Promise<Adapter | Lack> {
  searched ??= search();
  return searched;
}

/** Dawn shuts down when this is collected, whatever devices are left. */
let entryPoint: GPU | undefined;

/** Dawn's `navigator.gpu`, with the adapter that `findAdapter` names. */
export async function startDawn(): Promise<GPU> {
  const found = await findAdapter();
  if ("problem" in found) throw new RunError(`WebGPU cannot run: ${found.problem}. To mend that, ${found.remedy}.`);
  try {
    const archive = found === PACKAGED && !entryPoint && swiftShaderArchive();
    if (archive) useSwiftShader(archive);
    const { create } = await import("webgpu");
    entryPoint ??= create(found.software ? SOFTWARE_OPTIONS : []);
    return entryPoint;
  } catch (cause) {
    throw new RunError(`WebGPU cannot run: Dawn failed to start (${cause}). Use --backend cpu.`, { cause });
  }
}

const DOZE_MILLISECONDS = 0.5;
let waiting = 0;
let dozing = false;

/**
 * Dawn waits by polling in every turn of the event loop, which would take a whole core from a software adapter and from
 * the workers. So while it waits, each turn sleeps a little.
 */
async function doze<T>(pending: Promise<T>): Promise<T> {
  const never = new Int32Array(new SharedArrayBuffer(4));
  const turn = (): void => {
    dozing = waiting > 0;
    if (!dozing) return;
    Atomics.wait(never, 0, 0, DOZE_MILLISECONDS);
    setImmediate(turn);
  };
  if (!dozing) setImmediate(turn);
  dozing = true;
  waiting++;
  try {
    return await pending;
  } finally {
    waiting--;
  }
}

/** With `work`, the device adds to it all that it does. */
export async function openWebGpu(work?: Work): Promise<OpenGpu> {
  const [gpu, { openAdapter }] = await Promise.all([startDawn(), import("./adapter.ts")]);
  return openAdapter(gpu, work, doze);
}
