import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "./germgrain.ts";

const { folder, germgrain, read, save } = scratch();
const filesIn = (name: string) => readdirSync(join(folder, name));
const TABLE = resolve("test/data/files/points/r-write-csv2.csv");

describe("the commands on users' data", () => {
  it("estimates from a table, with negative bounds, and plots", async () => {
    const { stdout, stderr } = await germgrain(
      "estimate",
      TABLE,
      "--window",
      "-1,10,-2,10",
      "--stat",
      "G,intensity",
      "--r",
      "0:1:3",
      "--json",
      "--out",
      "e",
    );
    expect(JSON.parse(stdout)).toMatchObject({
      formatVersion: 1,
      results: [{ estimator: "minus", r: [0, 0.5, 1] }, { mean: 40 / 132 }],
    });
    expect(stderr).toMatch(/Columns: x is "x", y is "y"/);
    expect(filesIn("e")).toEqual(expect.arrayContaining(["G.svg", "report.html", "result.json", "results.csv"]));
  });

  it("exits 2 with the line of a point outside the window", async () => {
    const { status, stderr } = await germgrain("estimate", TABLE, "--window", "0,7,0,10");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/line 2, \(7.658, 5.476\), lies outside/)]);
  });

  it("fits a sampled image, and tests the fitted model", async () => {
    const study = save({ model: { intensity: 1, grains: { shape: "ball", radius: 0.4 } }, window: [10, 10] });
    await germgrain("sample", study, "--pixel-size", "0.1", "--out", "set.png");
    const data = ["set.png", "--pixel-size", "0.1"];
    const fitted = await germgrain("fit", ...data, "--model", study, "--bootstrap", "39", "--out", "f");
    expect(fitted.stdout).toMatch(/grains.radius +0.4 +0\.[34]\d* +0\.\d+ to 0\.\d+/);
    const tested = await germgrain("test", ...data, "--model", "f/fitted.yaml", "--simulations", "39", "--out", "t");
    expect(tested.stderr).toMatch(/conservative/);
    const result = JSON.parse(read("t/result.json"));
    expect(result.model).toEqual(JSON.parse(read("f/result.json")).model);
    expect(tested.stdout).toContain(`p = ${result.pValue}, from 39 simulations`);
    expect(read("t/F-minus-envelope.svg")).toContain("95% global envelope");
  });
});
