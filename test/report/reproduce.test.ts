import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { run, sample } from "../../src/index.ts";
import { proposalIterates } from "../../src/inference/iteration.ts";
import { formatReproduction, tableFiles } from "../../src/report/reproduce/format.ts";
import { expand, modelOf } from "../../src/report/reproduce/recipe.ts";
import { readRecipes } from "../../src/report/reproduce/recipes.ts";
import { reproduce } from "../../src/report/reproduce/reproduce.ts";

const published = JSON.parse(readFileSync(new URL("../data/published.json", import.meta.url), "utf8"));
const recipes = await readRecipes(new URL("../../reproductions/", import.meta.url));

const done = new Map();
function exactly(name) {
  if (!done.has(name)) done.set(name, reproduce(recipes.get(name), { sample }));
  return done.get(name);
}

/** The recipe, the table in it and the cell that hold a published value. */
function placeOf({ paper, table, quantity, dim: d, N, R = null, type, order, shape }) {
  if (paper.startsWith("Saxl")) {
    const index = ["contactMoment / Poisson", "neighbourMoment / Poisson", "contactMoment / neighbourMoment"];
    return ["saxl-rataj-table1", index.indexOf(quantity), { order, R, type }];
  }
  if (table === "Table 1")
    return ["rataj-saxl-table1", 0, { d, N, k: { hullLength: 1, hullArea: 2 }[quantity] ?? d, type }];
  if (table === "Table 2") return ["rataj-saxl-table2", 0, { d, N, R, type }];
  const words = quantity.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  if (table.endsWith("shapes")) return ["mansson-rudemo-shapes", 0, { d, shape, quantity: words }];
  return [
    "mansson-rudemo-inversion",
    0,
    { quantity: words.replace("thinned intensity", "intensity that can be left") },
  ];
}

describe("the recipes", () => {
  it("compute all 295 published values to 10⁻⁶, and find the same misprints", async () => {
    expect(published).toHaveLength(295);
    for (const value of published) {
      const [name, index, at] = placeOf(value);
      const { cells } = (await exactly(name)).result.tables[index];
      const cell = cells.find((one) => JSON.stringify(one.at) === JSON.stringify(at));
      const where = JSON.stringify([name, at]);
      expect.soft(Math.abs(cell.exact - value.recomputed), where).toBeLessThanOrEqual(1e-6 * value.recomputed);
      expect.soft(cell.printAgrees, where).toBe(value.agrees);
      if (!Number.isNaN(Number(cell.printed))) expect(Number(cell.printed), where).toBe(value.printed);
    }
  });

  it.each([...recipes.keys()])("give %s an exact value in each cell and a curve in each chart", async (name) => {
    const { result, figures } = await exactly(name);
    const cells = result.tables.flatMap((table) => table.cells);
    expect(cells.length + figures.length).toBeGreaterThan(0);
    expect(cells.filter(({ exact }) => !Number.isFinite(exact))).toEqual([]);
    for (const { series } of result.figures.flatMap(({ charts }) => charts)) {
      for (const { x, y } of series) expect(y.filter(Number.isFinite)).toHaveLength(x.length);
    }
    expect(result.check.tests).toBe(0);
  });

  it("give the densest packings of the paper's formulas", async () => {
    const { cells } = (await exactly("mansson-rudemo-densest")).result.tables[0];
    expect(cells).toHaveLength(22);
    expect(cells.filter(({ printAgrees }) => !printAgrees)).toEqual([]);
  });

  it("give Hanisch's volume fraction with the mended denominator", async () => {
    expect((await exactly("hanisch")).result.tables[0].cells[0].exact).toBeCloseTo(0.0707004, 7);
  });

  it("show the paper's iteration rising to the proposal intensity", () => {
    const iterates = proposalIterates(modelOf(recipes.get("mansson-rudemo-inversion").let.wanted), 30);
    expect(iterates[0]).toBe(0.028);
    expect(iterates).toEqual(iterates.toSorted((a, b) => a - b));
    expect(iterates[30]).toBeGreaterThan(0.071);
    expect(iterates[30]).toBeLessThan(0.0715131);
  });

  it("shade by the closing transform, which is white on the grains", async () => {
    const { figures } = await exactly("van-lieshout");
    const { grains } = figures[0].panels[0];
    const { columns, pixels } = figures[2].panels[0].raster;
    const gap = (x, y) =>
      Math.min(...grains.map(({ outline: { centre } }) => Math.hypot(x - centre[0], y - centre[1]) - 0.05));
    for (let i = 0; i < pixels.length; i += 37) {
      const distance = gap(((i % columns) + 0.5) / columns, (Math.floor(i / columns) + 0.5) / columns);
      if (Math.abs(distance) > 1e-5) expect(pixels[i] === 0).toBe(distance < 0);
      // An empty disc about the place itself covers it, so η is at least that far.
      const border =
        Math.min(i % columns, columns - 1 - (i % columns), i / columns - 1, columns - 1 - i / columns) / columns;
      if (Math.min(distance, border) > 0.0401) expect(pixels[i]).toBeGreaterThanOrEqual(3);
    }
  });
});

describe("a simulated table", () => {
  const moment = { model: "$model", window: [60, 60], probeSpacing: 1, replicates: 32, measure: ["contactMoment"] };
  const recipe = {
    title: "moments",
    let: { model: { intensity: "$intensity" } },
    tables: [
      {
        title: "Poisson",
        by: ["intensity"],
        across: "kind",
        columns: {
          mean: { quantity: { of: [moment] } },
          ratio: { quantity: { formula: "ratio", of: [moment, { ...moment, let: { intensity: 4 } }] } },
        },
        rows: [{ intensity: 1, printed: { mean: "0.502", ratio: "2.0" } }],
      },
    ],
  };
  const simulate = (study) => run(study, { backend: "cpu", threads: 1 });

  it("agrees with the exact values at a 1% false-alarm rate, and marks the print that is off", async () => {
    const runs = [];
    const { result } = await reproduce(recipe, {
      sample,
      run: async (study) => runs[runs.push(await simulate(study)) - 1],
    });
    expect(result.check).toEqual({ falseAlarmRate: 0.01, tests: 2, disagreements: [] });
    const [a, b] = runs.map(({ results }) => results[0]);
    expect(runs.map(({ study }) => study.seed)).toEqual(["1/0", "1/1"]);
    const { mean, se } = result.tables[0].cells[1];
    expect(se / mean).toBeCloseTo(Math.hypot(a.se / a.mean, b.se / b.mean), 7);
    expect(formatReproduction(result)).toMatch(/mean +0\.502 +0\.5 +0\.\d+ ± 0\.\d+ +print is off\n/);
    expect(tableFiles(result)["table.csv"]).toMatch(
      /^intensity,kind,printed,printAgrees,exact,mean,se,verdict\n1,mean,0.502,false,/,
    );
  });

  it("disagrees when the simulated intensity is 2% off", async () => {
    const off = (study) => simulate({ ...study, model: { intensity: 1.02 * study.model.intensity } });
    const { result } = await reproduce(recipe, { sample, run: off });
    expect(result.check.disagreements).toEqual(['{"intensity":1,"kind":"mean"}']);
    expect(formatReproduction(result)).toContain("SIMULATION DISAGREES");
  });
});

it("looks a template's variables up where they are used", () => {
  const variables = { pair: { n: "$N" }, N: 2 };
  expect(expand(["$pair", { let: { N: 3 }, inner: "$pair" }], variables)).toEqual([{ n: 2 }, { inner: { n: 3 } }]);
  expect(() => expand("$R", variables)).toThrow("$R");
});
