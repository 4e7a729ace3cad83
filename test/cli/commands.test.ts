import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { requireAgreement } from "../../src/cli/check.ts";
import { COMMANDS } from "../../src/cli/commands.ts";
import { InputError, RunError } from "../../src/model/errors.ts";
import { BIN, scratch } from "./germgrain.ts";

const { folder, germgrain, read, save } = scratch();
const cpu = ["--backend", "cpu"];
const poisson = { model: { intensity: 100 }, window: [2, 2], measure: ["intensity", "F"] };
const cluster = { shape: "ball", n: 4, radius: 0.2 };
const good = save(poisson);
const rowsOf = (name) =>
  read(name)
    .trim()
    .split("\n")
    .map((line) => line.split(","));

describe("bad input exits 2 with one line that names the cause", () => {
  const run = (study, ...flags) => ["run", save(study), ...flags];
  test.each([
    ["a misspelt key", run("model:\n  intensty: 1\nwindow: [1]"), /yaml:2: .*"intensty".*Did you mean intensity/],
    [
      "a negative radius",
      run({ ...poisson, model: { intensity: 1, cluster: { ...cluster, radius: -0.2 } } }),
      "model.cluster.radius is -0.2; it must be positive",
    ],
    [
      "a window of the wrong dimension",
      run({ ...poisson, model: { dim: 3, intensity: 1 } }),
      /window is \[2, 2\].*dim is 3/,
    ],
    ["broken YAML", run("model: {intensity: 1\nwindow: [1]"), /yaml:2: this is not valid YAML/],
    ["a missing file", ["run", "none.yaml"], "cannot read none.yaml: there is no such file"],
    ["a folder for a file", ["theory", "."], "it is a folder"],
    ["too large a file", run("#".repeat(2_000_001)), "larger than 2 MB"],
    [
      "an estimator that does not fit",
      run({ ...poisson, measure: [{ stat: "K", estimators: ["km"] }] }),
      /"km"; for K it must be exact/,
    ],
    ["a negative flag", ["run", good, "--replicates", "-3"], /'-3' is invalid.*whole number/],
    [
      "an --out that cannot be written, before a long run",
      ["run", good, "--replicates", "1e8", "--out", `${good}/out`],
      "cannot write to the folder",
    ],
    ["--keep-replicates without --out", ["run", good, "--keep-replicates"], "needs --out"],
    [
      "--check without an exact estimator",
      run({ ...poisson, measure: [{ stat: "F", estimators: ["raw"] }] }, "--check"),
      "nothing to test",
    ],
    [
      "--check on one small window",
      run({ ...poisson, window: [0.3, 0.3], replicates: 1 }, "--check"),
      "needs a standard error",
    ],
    ["an unknown ending", ["sample", good, "--out", "a.xls"], "it must end in one of .csv"],
    ["too many pixels", ["sample", good, "--out", "a.png", "--pixel-size", "1e-6"], "Take a larger --pixel-size"],
  ])("%s", async (_, args, message) => {
    const { status, stdout, stderr } = await germgrain(...args);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^error: .*\n$/);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(readdirSync(folder).filter((name) => name.endsWith(".partial"))).toEqual([]);
  });
});

test("the program starts from the bytecode that the build saved", () => {
  const script = `require(${JSON.stringify(join(BIN, "../load.js"))}).isFromBytecode`;
  expect(execFileSync(process.execPath, ["-p", script], { encoding: "utf8" })).toContain("true");
});

describe("run", () => {
  test("prints a short table with theory and a verdict", async () => {
    const { status, stdout } = await germgrain("run", good, "--check", ...cpu);
    expect(stdout).toMatch(/intensity +exact +[\d.]+ ± [\d.]+ +100\.0* +agrees/);
    expect(stdout.split("\n").length).toBeLessThan(15);
    expect(status).toBe(0);
  });

  test("writes what --json prints, the same as CSV, and the replicates; the stored result runs again", async () => {
    const flags = ["--json", "--out", "a/b", "--keep-replicates", "--replicates", "4", "--seed", "-7", ...cpu];
    const result = JSON.parse((await germgrain("run", good, ...flags)).stdout);
    expect(result.study).toMatchObject({ replicates: 4, seed: -7 });
    expect(JSON.parse(read("a/b/result.json"))).toEqual(result);
    expect(read("a/b/report.html")).toContain("<svg");
    const [header, ...rows] = rowsOf("a/b/results.csv");
    expect(rows.map((row) => Number(row[header.indexOf("mean")]))).toEqual(result.results.flatMap(({ mean }) => mean));
    const intensities = rowsOf("a/b/replicates.csv").filter((row) => row[2] === "intensity");
    expect(intensities.map(([replicate]) => replicate)).toEqual(["1", "2", "3", "4"]);
    expect(intensities.reduce((sum, row) => sum + Number(row.at(-1)), 0) / 4).toBeCloseTo(result.results[0].mean, 9);
    const again = await germgrain("run", "a/b/result.json", "--json", ...cpu);
    expect(JSON.parse(again.stdout).results).toEqual(result.results);
  });

  test("--check fails on a disagreement, and refuses a run that tested nothing", () => {
    expect(() => requireAgreement({ check: { tests: 3, disagreements: ["G"] }, results: [] })).toThrow(RunError);
    expect(() => requireAgreement({ check: { tests: 0, disagreements: [] }, results: [] })).toThrow(InputError);
  });

  test("still writes its files when nobody reads its output", async () => {
    const child = spawn(process.execPath, [BIN, "run", good, "--out", "unread", ...cpu], { cwd: folder });
    child.stdout.destroy();
    child.stderr.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(JSON.parse(read("unread/result.json")).results).toHaveLength(2);
  });
});

test("theory needs no window", async () => {
  const { stdout } = await germgrain(
    "theory",
    save({ model: { dim: 4, intensity: 1 }, measure: [{ stat: "F", r: [1] }] }),
  );
  expect(Number(stdout.trim().split(/ +/).at(-1))).toBeCloseTo(1 - Math.exp(-(Math.PI ** 2) / 2), 8);
});

describe("sample", () => {
  const grains = { shape: "square", radius: 0.1, orientation: "uniform" };
  const study = {
    model: { intensity: 2, cluster, grains },
    window: [
      [-4, 4],
      [0, 5],
    ],
    probeSpacing: 0.05,
    measure: ["intensity", "volumeFraction"],
  };

  test("holds the points, and covers the probes, that run counts in that replicate", async () => {
    const file = save(study);
    await germgrain("run", file, "--replicates", "2", "--out", "second", "--keep-replicates", ...cpu);
    const [intensity, coverage] = rowsOf("second/replicates.csv")
      .slice(-2)
      .map((row) => Number(row.at(-1)));
    await germgrain("sample", file, "--replicate", "2", "--out", "second.csv");
    const [header, ...rows] = rowsOf("second.csv");
    expect(header).toEqual(["x", "y", "radius", "angle", "parent"]);
    expect(rows.length / 40).toBeCloseTo(intensity, 9);
    await germgrain("sample", file, "--replicate", "2", "--out", "second.npy");
    const pixels = readFileSync(join(folder, "second.npy")).subarray(-160 * 100);
    expect(pixels.filter(Boolean).length / pixels.length).toBeCloseTo(coverage, 9);
  });

  test("sets the pixel under a point, with the top row first", async () => {
    const file = save({ model: { intensity: 0.2 }, window: [8, 5] });
    await germgrain("sample", file, "--out", "points.csv");
    await germgrain("sample", file, "--out", "points.npy", "--pixel-size", "1");
    const expected = new Uint8Array(40);
    for (const [x, y] of rowsOf("points.csv").slice(1))
      expected[8 * (4 - Math.floor(Number(y))) + Math.floor(Number(x))] = 1;
    expect(expected).toContain(1);
    expect([...readFileSync(join(folder, "points.npy")).subarray(-40)]).toEqual([...expected]);
  });
});

test("sample draws an SVG picture", async () => {
  await germgrain("sample", good, "--out", "picture.svg");
  expect(read("picture.svg")).toMatch(/<svg.*<\/svg>/s);
});

test("invert writes a proposal whose thinning leaves the wanted intensity", async () => {
  await germgrain("invert", resolve("examples/inversion.yaml"), "--out", "found");
  const { study, results } = JSON.parse((await germgrain("theory", "found/proposal.yaml", "--json")).stdout);
  expect(study.model.intensity).toBeGreaterThan(21);
  expect(results[0].theory).toBeCloseTo(20, 3);
});

test("init writes an example that names the schema, and never overwrites", async () => {
  await germgrain("init", "boolean");
  const text = read("study.yaml");
  expect(text).toContain(readFileSync("examples/boolean.yaml", "utf8"));
  const schema = JSON.parse(readFileSync(new URL(text.match(/\$schema=(.*)/)[1]), "utf8"));
  expect(schema).toMatchObject({ required: ["model"], additionalProperties: false });
  expect(await germgrain("init")).toMatchObject({ status: 2, stderr: expect.stringContaining("study.yaml exists") });
  expect(read("study.yaml")).toBe(text);
});

test("doctor finds the CPU", async () => {
  expect((await germgrain("doctor")).stdout).toMatch(/^cpu +yes/m);
});

test("each command has an example in its help, and is in the docs", async () => {
  const page = readFileSync("docs/commands.md", "utf8");
  for (const { usage, examples } of COMMANDS) {
    const [name] = usage.split(" ");
    expect(
      examples.some((line) => line.startsWith(name)),
      name,
    ).toBe(true);
    expect(page).toContain(`\`${name}`);
  }
  expect(await germgrain("run", "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("  germgrain run study.yaml"),
  });
});

test.each(readdirSync("examples").filter((name) => name.endsWith(".yaml")))(
  "the example %s runs, and agrees with theory",
  async (name) => {
    const { stdout, status } = await germgrain("run", resolve("examples", name), "--replicates", "4", "--json", ...cpu);
    const { check, results } = JSON.parse(stdout);
    expect({ status, disagreements: check.disagreements }).toEqual({ status: 0, disagreements: [] });
    // The size distribution in the plane has no formula, and is held against `exact`.
    expect(results.filter(({ stat, theory }) => theory === null && stat !== "sizeDistribution")).toEqual([]);
  },
);

test("seeds too long for a number keep their last digit", async () => {
  const study = save({ model: { intensity: 1 }, window: [3, 3] });
  for (const digit of "01")
    await germgrain("sample", study, "--seed", `1234567890123456789${digit}`, "--out", `${digit}.csv`);
  expect(read("0.csv")).not.toBe(read("1.csv"));
});

test("a result larger than any study file runs again", async () => {
  const study = { model: { intensity: 1 }, window: [3, 3], measure: ["intensity"] };
  const file = save({ formatVersion: 1, kind: "run", study, results: Array(1e6).fill(0.5) });
  expect(JSON.parse((await germgrain("run", file, "--json")).stdout).study.model.intensity).toBe(1);
});
