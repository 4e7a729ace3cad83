// The back ends that Node runs in a real Chromium. A script in the browser's place records each start, and takes GPUs away.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { doctor, run } from "../../dist/index.js";
import { locateBrowser } from "../../harness/browser/locate.ts";
import { decode, encode } from "../../harness/browser/wire.ts";
import { BIN, scratch } from "../cli/germgrain.ts";
import { expectSameAsCpu, LONGER, STUDY } from "./answers.ts";

const { folder, save, germgrain } = scratch();
const [temporary, log] = [join(folder, "tmp"), join(folder, "starts")];
const { path, env = {} } = locateBrowser();
mkdirSync(temporary);
vi.stubEnv("TMPDIR", temporary);
// Dawn then finds no adapter, while the machine looks as if it may have a GPU: so the browser is asked for that first.
vi.stubEnv("VK_ICD_FILENAMES", join(folder, "no-driver.json"));

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** `change` is a line of shell that edits the arguments. */
function browser(name, change = "") {
  const settings = Object.entries(env).map(([key, value]) => `export ${key}=${quoted(value)}`);
  const lines = ["#!/bin/sh", `echo $$ "$@" >> ${quoted(log)}`, "unset VK_ICD_FILENAMES", ...settings, change];
  writeFileSync(join(folder, name), [...lines, `exec ${quoted(path)} "$@"`].join("\n"), { mode: 0o755 });
  return join(folder, name);
}

/** Without that flag, Chromium offers no WebGPU on a software adapter. */
const NO_WEBGPU = 'for flag; do shift; [ "$flag" = --enable-unsafe-webgpu ] || set -- "$@" "$flag"; done';
const NO_GPU = 'set -- "$@" --disable-gpu --disable-software-rasterizer';
const whole = browser("whole");
const starts = () => (existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : []);
const groups = () => starts().map((line) => -Number.parseInt(line, 10));

function isAlive(group) {
  try {
    return process.kill(group, 0);
  } catch {
    return false;
  }
}

// However a test ended, no process of any browser is left, and no profile.
afterEach(async () => {
  await expect.poll(() => groups().filter(isAlive), { timeout: 20_000 }).toEqual([]);
  await expect.poll(() => readdirSync(temporary), { timeout: 20_000 }).toEqual([]);
  rmSync(log, { force: true });
});

test("auto runs WebGPU in the browser where Dawn has none, and asks for the real GPU first", async () => {
  const result = await run(STUDY, { browserPath: whole, allowSoftware: true });
  expect(result.backend).toMatchObject({ name: "browser", device: expect.stringMatching(/\w in \w+\/\d+/) });
  expect(starts()[0]).toContain("--enable-gpu");
  await expectSameAsCpu(result);
});

test("without WebGPU it takes gpu.js, and says what ran where", async () => {
  const result = await run(STUDY, { browserPath: browser("no-webgpu", NO_WEBGPU), allowSoftware: true });
  expect(result.backend).toMatchObject({ name: "gpujs", reason: expect.stringContaining("offers no WebGPU") });
  expect(result.notes.join()).toMatch(/probes ran on WebGL2; the realisation and the rest ran on the CPU/);
  await expectSameAsCpu(result);
});

test("without WebGL2 too it takes the CPU", async () => {
  const browserPath = browser("no-gpu", NO_GPU);
  const result = await run(STUDY, { browserPath, allowSoftware: true });
  expect(result.backend).toMatchObject({ name: "cpu", reason: expect.stringContaining("offers no WebGL2") });
  await expectSameAsCpu(result);
});

test("when browsers are killed in the middle of a run, the next back ends finish it", async () => {
  const killed = new Set();
  const notes = [];
  const onProgress = ({ done }) => {
    const group = groups().at(-1);
    if (done < 1 && !killed.has(group)) process.kill(-group, "SIGKILL");
    killed.add(group);
  };
  const result = await run(LONGER, {
    browserPath: whole,
    allowSoftware: true,
    onProgress,
    onNote: (n) => notes.push(n),
  });
  expect(notes.join("\n")).toMatch(/browser failed, so gpujs does the remaining tiles. The browser died/);
  expect(notes.join("\n")).toMatch(/gpujs failed, so cpu does the remaining tiles/);
  await expectSameAsCpu(result);
});

/** Starts Node, and signals it once its standard error shows the cue. */
async function interrupt(args, cue, signal) {
  const child = spawn(process.execPath, args, { cwd: folder });
  let [stdout, stderr] = ["", ""];
  child.stdout.on("data", (text) => (stdout += text));
  child.stderr.on("data", (text) => {
    stderr += text;
    if (stderr.includes(cue) && !child.killed) child.kill(signal);
  });
  const [status, fatal] = await once(child, "close");
  expect(starts().length, stderr).toBeGreaterThan(0);
  return { status: status ?? fatal, stdout };
}

const ENDLESS = { ...STUDY, replicates: 1e6 };

test("Ctrl-C gives the result so far, as on any back end", async () => {
  const args = [BIN, "run", save(ENDLESS), "--backend", "gpujs", "--browser-path", whole, "--json"];
  const { status, stdout } = await interrupt(args, "% done", "SIGINT");
  expect(status).toBe(130);
  expect(JSON.parse(stdout).incomplete).toBeGreaterThan(0);
});

test.each(["SIGTERM", "SIGKILL"])(
  "a program without handlers ends on %s, and leaves nothing behind",
  async (signal) => {
    const program = `import { run } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url))};
    await run(${JSON.stringify(ENDLESS)}, { backend: "gpujs", browserPath: process.argv[1], onNote: console.error });`;
    const { status } = await interrupt(["--input-type=module", "-e", program, whole], "gpujs:", signal);
    expect(status).toBe(signal);
  },
);

test("auto starts no browser for a small job", async () => {
  const { backend } = await run(STUDY, { browserPath: whole });
  expect(backend.reason).toContain("browser: not worth starting");
  expect(starts()).toEqual([]);
});

test("a browser that is missing, or does not start, is reported with the remedy", async () => {
  const { status, stderr } = await germgrain("run", save(STUDY), "--backend", "browser", "--browser-path", "nothing");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/--browser-path is nothing, which is not a program/)]);
  writeFileSync(join(folder, "broken"), "#!/bin/sh\necho libnss3.so is missing >&2\nexit 1\n", { mode: 0o755 });
  const [, found] = (await doctor({ browserPath: join(folder, "broken") })).backends;
  expect(found).toMatchObject({
    name: "browser",
    available: false,
    detail: expect.stringContaining("did not start (libnss3.so is missing)"),
  });
  expect(found.remedy).toContain("--browser-path");
});

test("numbers cross to the page and back bit for bit", () => {
  const awkward = [NaN, Infinity, -Infinity, -0, Number.MIN_VALUE, Number.MAX_VALUE, 0.1 + 0.2];
  fc.assert(
    fc.property(fc.array(fc.double()), fc.uint32Array(), (some, words) => {
      const numbers = [...awkward, ...some];
      const message = { numbers, doubles: Float64Array.from(numbers).subarray(1), nested: [{ words }, null, "text"] };
      expect(decode(encode(message))).toStrictEqual(message);
    }),
    { seed: 1 },
  );
});
