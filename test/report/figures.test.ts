import { DOMParser } from "linkedom";
import { describe, expect, it } from "vitest";
import { run, sample, theory } from "../../src/index.ts";
import { decodeStudy } from "../../src/io/study-file.ts";
import { envelopeFigure } from "../../src/report/figures/envelope.ts";
import { biasSummary, resultFigures } from "../../src/report/figures/results.ts";
import { svgOf } from "../../src/report/plots/node.ts";
import { studyFiles } from "../../src/report/report.ts";

const cpu = { backend: "cpu", threads: 1 };
const matern = { intensity: 1, cluster: { shape: "ball", count: "poisson", n: 4, radius: 0.2 } };
const r = { from: 0, to: 1, count: 21 };

const parse = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml");
const textsOf = (svg, selector = "text") => [...parse(svg).querySelectorAll(selector)].map((node) => node.textContent);
const legendOf = (figure) => textsOf(svgOf(figure), '[aria-label="legend"] text');
const labelled = (chart, label) => chart.series.filter((series) => series.label === label);

describe("the figure of a statistic", () => {
  it("has each estimate with its band, theory, and the Poisson curve of the same intensity", async () => {
    const result = await run(
      { model: matern, window: [10, 10], measure: [{ stat: "F", r, estimators: ["exact", "minus"] }] },
      cpu,
    );
    const [figure] = resultFigures(result);
    expect(legendOf(figure)).toEqual(["simulation (exact)", "minus", "theory", "Poisson, same intensity"]);
    expect(textsOf(svgOf(figure))).toEqual(expect.arrayContaining(["r", "F(r)", "estimate − theory"]));
    const [{ mean, se, theory: exact }] = result.results;
    expect(labelled(figure.panels[0], "simulation (exact)")[0].band.upper[10]).toBeCloseTo(
      mean[10] + 1.96 * se[10],
      12,
    );
    expect(labelled(figure.panels[0], "Poisson, same intensity")[0].y[10]).toBeCloseTo(1 - Math.exp(-Math.PI), 12);
    expect(labelled(figure.panels[1], "simulation (exact)")[0].y[10]).toBe(mean[10] - exact[10]);
  });

  it("has a file of its own, also where a statistic is measured twice", () => {
    const measure = ["F", { stat: "contactMoment", order: 1 }, { stat: "contactMoment", order: 2 }];
    const figures = resultFigures(theory({ model: matern, measure }));
    expect(figures.map(({ name }) => name)).toEqual(["F", "contactMoment", "contactMoment-2"]);
    expect(figures[2].title).toContain("order 2");
  });

  it("sets a single number against the swept value, in order", () => {
    const [{ panels }] = resultFigures(
      theory({ model: matern, measure: ["intensity"], sweep: { "model.cluster.n": [3, 1, 2] } }),
    );
    expect(panels[0].x.label).toBe("cluster.n");
    expect(panels[0].series).toMatchObject([{ x: [1, 2, 3], y: [1, 2, 3] }]);
  });

  it("says so when it shows only part of a sweep", () => {
    const sweep = { "model.intensity": Array.from({ length: 30 }, (_, k) => k + 1) };
    const [figure] = resultFigures(theory({ model: { intensity: 1 }, measure: [{ stat: "F", r }], sweep }));
    expect(figure.caption).toBe("12 of the 30 curves are shown.");
    expect(legendOf(figure).at(-1)).toBe("intensity = 30");
  });

  it("leaves a gap where an estimate is undefined, and has no band for data", () => {
    const at = Array.from({ length: 20 }, (_, k) => k);
    const results = [{ stat: "G", estimator: "minus", r: at, mean: at.map((k) => (k === 9 ? null : k / 20)) }];
    const svg = svgOf(resultFigures({ results })[0]);
    expect(parse(svg).querySelector('[aria-label="line"] path').getAttribute("d").match(/M/g)).toHaveLength(2);
    expect(svg).not.toMatch(/NaN|aria-label="area"/);
  });

  it("is drawn for one value, and for values that are all the same", () => {
    for (const entry of [{ r: [1], mean: [0] }, { r: [1, 2], mean: [5e-300, 5e-300] }, { mean: 3 }]) {
      const svg = svgOf(resultFigures({ results: [{ stat: "K", estimator: "raw", ...entry }] })[0]);
      expect(parse(svg).querySelectorAll('[aria-label="dot"] circle')).toHaveLength(entry.r?.length ?? 1);
      expect(svg).not.toMatch(/NaN|Infinity/);
    }
  });

  it("marks where data leave their envelope", () => {
    const curves = { observed: [1, 5, null, -1], lower: [0, 0, 0, 0], upper: [2, 2, 2, null], central: [1, 1, 1, 1] };
    const figure = envelopeFigure(
      { stat: "L", r: [1, 2, 3, 4] },
      { ...curves, label: "envelope", caption: "p = 0.01" },
    );
    expect(figure.panels.map((chart) => labelled(chart, "outside")[0].y)).toEqual([
      [null, 5, null, -1],
      [null, 4, null, -2],
    ]);
    expect(legendOf(figure)).toEqual(["envelope", "mean of the model", "data", "outside"]);
  });
});

describe("a bias study", () => {
  const entry = (estimator, side, rmse, biased) => ({
    stat: "F",
    estimator,
    at: { window: [side, side] },
    r: [0.1, 0.2, 0.3],
    mean: [0.1, 0.2, 0.3],
    bias: rmse.map((value) => value && -value / 2),
    rmse,
    biased,
  });
  const results = [
    entry("raw", 2, [0.03, 0.04, 9], true),
    entry("minus", 2, [0.06, 0.08, null], false),
    entry("raw", 1, [0.3, 0.4, 9], true),
    entry("minus", 1, [0.1, 0.1, null], false),
  ];

  it("says which estimator did best, over the r where all are defined, and which is biased", () => {
    expect(biasSummary({ results })).toEqual([
      "Empty-space function F, window = 2 × 2: raw did best, with an RMSE of 0.0354 over r from 0.1 to 0.2 (next: minus, 0.0707); the bias of raw is significant; no significant bias was found in minus.",
      "Empty-space function F, window = 1 × 1: minus did best, with an RMSE of 0.1 over r from 0.1 to 0.2 (next: raw, 0.354); the bias of raw is significant; no significant bias was found in minus.",
    ]);
  });

  it("plots bias and RMSE against r and against the window's size", () => {
    const [, againstR, againstWindow] = resultFigures({ results });
    expect(againstR.panels.map(({ title, y }) => `${y.label}, ${title}`)).toEqual([
      "bias, window 2 × 2",
      "bias, window 1 × 1",
      "RMSE, window 2 × 2",
      "RMSE, window 1 × 1",
    ]);
    expect(againstWindow.title).toContain("at r = 0.2");
    expect(labelled(againstWindow.panels[0], "raw")).toMatchObject([{ x: [1, expect.closeTo(2)], y: [-0.2, -0.02] }]);
  });
});

describe("the report", () => {
  const hostile = '</text></pre><script>alert("x")</script>&\u0007';

  it("holds every figure, and a study that repeats the run", async () => {
    const result = await run({ model: matern, window: [30, 30], replicates: 2, measure: ["intensity", "G"] }, cpu);
    const { "report.html": html, ...svgs } = await studyFiles(result, sample);
    expect(Object.keys(svgs)).toEqual(["realisation.svg", "intensity.svg", "G.svg"]);
    for (const svg of Object.values(svgs)) expect(html).toContain(svg);
    expect(html).not.toMatch(/\b(src|href)=|<script/);
    const [, study, command] = [...new DOMParser().parseFromString(html, "text/html").querySelectorAll("pre")].map(
      (pre) => pre.textContent,
    );
    expect(command).toBe("germgrain run study.yaml --backend cpu");
    expect((await run(decodeStudy(Buffer.from(study), "study.yaml").study, cpu)).results).toEqual(result.results);
  });

  it("keeps users' text as text", async () => {
    const study = {
      model: { intensity: 1 },
      window: [5, 5],
      measure: ["intensity", "F"],
      sweep: { seed: [hostile, "<b>"] },
    };
    const files = await studyFiles(await run(study, cpu), sample);
    for (const contents of Object.values(files)) {
      expect(contents).not.toMatch(/<script|<b>/);
      expect(contents).not.toContain("\u0007");
    }
    expect(textsOf(files["F.svg"])).toContain(`seed = ${hostile.replace("\u0007", "\ufffd")}`);
    expect(textsOf(files["intensity.svg"])).toContain("<b>");
  });

  it("has a picture for a study without a window, unless it has too many dimensions", async () => {
    const filesOf = async (dim) =>
      Object.keys(await studyFiles(theory({ model: { dim, intensity: 1 }, measure: ["F"] }), sample));
    for (const dim of [1, 2, 3]) expect(await filesOf(dim)).toEqual(["realisation.svg", "F.svg", "report.html"]);
    expect(await filesOf(5)).toEqual(["F.svg", "report.html"]);
  });
});
