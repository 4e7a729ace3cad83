import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { coveredPixels, sampledStudy } from "../../src/engine/sample.ts";
import { estimate, InputError, run, sample } from "../../src/index.ts";
import { load } from "../../src/inference/data/load.ts";
import { evenSpacing } from "../../src/inference/data/window.ts";
import { readData } from "../../src/io/data-file.ts";
import { encodeRaster } from "../../src/io/images/encode.ts";

const range = (length: number) => [...Array(length).keys()];
const means = (data, options) => estimate(data, options).results.map(({ mean }) => mean);
const distance = (a: number[], b: number[]) => Math.hypot(...a.map((x, k) => x - b[k]));
const CENSORED = ["minus", "hanisch", "hanischScaled", "km"];

function uniform(count: number, sides: number[], seed: string) {
  const random = seedrandom(seed);
  return range(count).map(() => sides.map((side) => side * random()));
}

function probesOf({ probes, spacing }) {
  return range(probes.reduce((a, b) => a * b)).map((i) =>
    probes.map(
      (count, k) => ((Math.floor(i / probes.slice(0, k).reduce((a, b) => a * b, 1)) % count) + 0.5) * spacing[k],
    ),
  );
}

function expectClose(found, expected, tolerance: number) {
  const [a, b] = [found, expected].map((values) => (ArrayBuffer.isView(values) ? [...values] : [values].flat(2)));
  expect(a.map((value) => value === null)).toEqual(b.map((value) => value === null));
  expect(a.reduce((gap, value, i) => Math.max(gap, Math.abs(value - b[i])), 0)).toBeLessThanOrEqual(tolerance);
}

describe("distances in data equal brute force", () => {
  it.each([[[9]], [[6, 4]], [[3, 4, 2]], [[1000, 1000, 0.01]]])("among points and balls in %j", (window) => {
    const points = uniform(150, window, "brute force");
    const radii = uniform(150, [window[0] / 10], "radii").map(([u]) => u ** 3 / (window[0] / 10) ** 2);
    for (const data of [{ points }, { points, radii }]) {
      const { specimen } = load(data, { window, probeSpacing: evenSpacing(window, 400) }, 1);
      const gaps = (place) => points.map((point, i) => Math.max(0, distance(place, point) - (data.radii?.[i] ?? 0)));
      const probes = probesOf(specimen.setting.grid);
      expectClose(
        specimen.distances("contact").distances,
        probes.map((probe) => Math.min(...gaps(probe))),
        1e-12,
      );
      const nearest = points.map((point, i) =>
        Math.min(...points.toSpliced(i, 1).map((other) => distance(point, other))),
      );
      expectClose(specimen.distances("neighbour").distances.toSorted(), Float64Array.from(nearest).sort(), 1e-12);
      const offset = window.map((side) => side / 77);
      const mask = specimen.mask({ kind: "mask", offset, pad: window.map(() => 0) });
      expect([...mask]).toEqual(probes.map((probe) => +gaps(probe.map((x, k) => x + offset[k])).includes(0)));
    }
  });

  it.each([
    [[40], [0.3]],
    [
      [17, 23],
      [1, 2.5],
    ],
    [
      [6, 7, 9],
      [0.5, 0.7, 3],
    ],
  ])("in an image of shape %j with pixels of %j", (shape, pixelSize) => {
    for (const share of [0.01, 0.3]) {
      const pixels = uniform(
        shape.reduce((a, b) => a * b),
        [1],
        "pixels",
      ).map(([u], i) => +(u < share || i === 5));
      const { specimen } = load({ pixels, shape }, { pixelSize }, 1);
      const centres = probesOf(specimen.setting.grid);
      const set = centres.filter((_, i) => specimen.mask()[i]);
      const expected = centres.map((centre) => Math.min(...set.map((point) => distance(centre, point))));
      expectClose(specimen.distances("contact").distances, expected, 1e-12);
    }
  });
});

describe("estimate at the edges", () => {
  const window = [10, 10];

  it("counts a neighbour as far as the boundary as seen, and keeps a point censored there at risk", () => {
    // (d, b) are (1, 1), (1, 2), (3, 4) and (3, 1). Eroded by 1 and by 3, the window has the areas 64 and 16.
    const points = [1, 2, 6, 9].map((x) => [x, 5]);
    const expected = {
      minus: [2 / 4, 1],
      hanisch: [25 * (2 / 64), 25 * (2 / 64 + 1 / 16)],
      hanischScaled: [1 / 3, 1],
      km: [2 / 4, 1],
    };
    const found = means(points, { window, stat: "G", r: [1, 3], estimator: Object.keys(expected) });
    expectClose(found, Object.values(expected), 1e-12);
  });

  it("finds only empty space among no points", () => {
    const stat = ["intensity", "F", "G", "K", "clarkEvans", "contactMoment"];
    expect(means([], { window, stat, r: [1, 2] })).toEqual([0, [0, 0], [null, null], [null, null], null, null]);
    expect(estimate([], { window }).results).toHaveLength(3);
    expect(() => estimate([])).toThrow(InputError);
  });

  it("finds a disc about one point, and no neighbour", () => {
    const [f, g, ratio] = means([[5, 5]], {
      window,
      stat: ["F", "G", "clarkEvans"],
      estimator: "raw",
      r: [3],
      probeSpacing: 0.02,
    });
    expectClose(f, [(9 * Math.PI) / 100], 1e-4);
    expect([g, ratio]).toEqual([[0], null]);
    expect(() => estimate([[5, 5]])).toThrow(/Give --window/);
  });

  it("counts a point on each corner", () => {
    const corners = [
      [0, 0],
      [10, 0],
      [0, 10],
      [10, 10],
    ];
    const [intensity, f, g] = means(corners, {
      window,
      stat: ["intensity", "F", "G"],
      estimator: "raw",
      r: [4, 10],
      probeSpacing: 0.02,
    });
    expect([intensity, g]).toEqual([0.04, [0, 1]]);
    expectClose(f, [(16 * Math.PI) / 100, 1], 1e-4);
    // A quarter of the circle about a corner is inside.
    expectClose(
      means(
        [
          [10, 10],
          [9, 10],
        ],
        { window, stat: "K", estimator: "isotropic", r: [1] },
      ),
      [(100 / 2) * (4 + 2)],
      1e-6,
    );
  });

  it.each([
    ["near the origin", 0, 0.1],
    ["on a map, a millimetre apart", 5_000_000, 0.001],
  ])("treats the ties of a lattice %s as ties", (_, corner, step) => {
    const at = (k: number) => Number((corner + k * step).toFixed(3));
    const lattice = range(121).map((i) => [at(i % 11), at(Math.floor(i / 11))]);
    const options = { window: [0, 1].map(() => [at(0), at(10)]), r: [0.999 * step, step, 2 * step] };
    expect(means(lattice, { ...options, stat: "G", estimator: ["raw", "minus", "km", "hanischScaled"] })).toEqual(
      Array(4).fill([0, 1, 1]),
    );
    const [hanisch] = means(lattice, { ...options, stat: "G", estimator: "hanisch" });
    expectClose(
      hanisch,
      [0, 1, 1].map((g) => (g * 81 * 100) / 64 / 121),
      1e-12,
    );
    const [k] = means(lattice, { ...options, stat: "K" });
    expectClose(
      k.map((value) => (value * 121) / (10 * step) ** 2),
      [0, 4, 12],
      1e-12,
    );
    expectClose(means(lattice, { window: options.window, stat: "neighbourMoment" }), [step], 1e-14 * step);
  });

  it("gives the same on a map as at the origin", () => {
    const points = uniform(200, [2000, 2000], "map").map((point) => point.map(Math.round));
    const [local, mapped] = [0, 5_000_000].map((corner) =>
      means(
        points.map((point) => point.map((mm) => Number((corner + mm / 1000).toFixed(3)))),
        {
          window: [0, 1].map(() => [corner, corner + 2]),
          stat: ["F", "G", "K", "clarkEvans"],
          r: { from: 0, to: 0.2, count: 201 },
        },
      ),
    );
    expect(mapped).toEqual(local);
  });

  it("sees a thin box as the plane that it nearly is", () => {
    const points = uniform(500, [1000, 1000, 0.01], "thin");
    const options = { stat: ["F", "G"], estimator: "raw", r: [10, 20, 40], probeSpacing: 5 };
    const thin = estimate(points, { ...options, window: [1000, 1000, 0.01] });
    expectClose(
      thin.results.map(({ mean }) => mean),
      means(
        points.map(([x, y]) => [x, y]),
        { ...options, window: [1000, 1000] },
      ),
      1e-4,
    );
    expect(thin.notes.join()).toMatch(/one layer of probes/);
    expect(means(points, { window: [1000, 1000, 0.01], stat: "G", r: [10] })).toEqual([[null]]);
  });

  it("copes with 100,000 points within reach of each other", () => {
    const count = 100_000;
    const clump = range(count).map((i) => [5 + (i % 400) * 1e-6, 5 + Math.floor(i / 400) * 1e-6]);
    const r = [0.9e-6, 1.1e-6, 2];
    const [f, g] = means(clump, { window, stat: ["F", "G"], r, probeSpacing: 0.05 });
    expect(g).toEqual([0, 1, 1]);
    expectClose(f, [0, 0, (4 * Math.PI) / 36], 2e-3);
    // K at the last r would visit all 5 × 10⁹ pairs.
    const adjacent = 2 * (399 * 250 + 400 * 249);
    expectClose(means(clump, { window, stat: "K", r: r.slice(0, 2) }), [0, (100 * adjacent) / count ** 2], 1e-15);
  });

  it("keeps duplicates, however many, and says so", () => {
    const { results, notes } = estimate(
      range(100_000).map((i) => (i > 0 ? [5, 5] : [1, 1])),
      { window, stat: ["G", "F"], estimator: "raw", r: [0] },
    );
    expect(results.map(({ mean }) => mean)).toEqual([[0.99999], [0]]);
    expect(notes.join()).toMatch(/99999 points share their place/);
  });

  it.each([
    ["black", 0, [0, [0, 0], [0, 0], [0, 0], [0, 0]]],
    ["white", 255, [1, [1, 1], [null, null], [0, 0], [1, 1]]],
  ])("knows an all-%s image", (_, value, expected) => {
    const image = { pixels: new Uint8Array(600).fill(value), shape: [20, 30] };
    expect(means(image, { stat: ["volumeFraction", "F", "H", "covariance", "sizeDistribution"], r: [0, 2] })).toEqual(
      expected,
    );
    expect(estimate(image).results).toHaveLength(3);
  });

  it("estimates a missing window, and says so", () => {
    const { data, notes } = estimate([
      [1, 10],
      [2, 30],
      [3, 20],
    ]);
    expect(data.window).toEqual([
      [0, 4],
      [0, 40],
    ]);
    expect(notes.join()).toMatch(/estimated from the points as 0,4,0,40/);
  });

  it.each([
    [[[1, 1]], { window, stat: "covariance" }, /needs grains/],
    [[[1, 1]], { window, stat: "dilation" }, /needs more than data show/],
    [[[1, 1]], { window, stat: "F", estimator: "exact" }, /sees beyond the window/],
    [[[1, 1]], { window, stat: "Ripley" }, /stat is "Ripley"/],
    [[[1, 1]], { window, pixelSize: 2 }, /--pixel-size does not apply/],
    [[[1, 1]], { window, probeSpacing: 1e-6 }, /the limit is/],
    [[[1, 1]], { window: [10, 10, 10] }, /2 coordinates/],
    [[[1, 1], [2]], { window }, /point 2 .* 2 coordinates/],
    [[[1, "2"]], { window }, /point 1 has y = "2"/],
    [{ pixels: [0, 1], shape: [1, 2] }, { stat: "G" }, /needs points/],
    [{ pixels: [0, 1], shape: [2, 2] }, {}, /shape is/],
    ["points.csv", {}, /must be rows of coordinates/],
  ])("refuses %j with %j", (data, options, message) => {
    expect(() => estimate(data, options)).toThrow(message);
  });
});

describe("a sample's estimates are those of its replicate in a run", () => {
  const valuesIn = async (study) => {
    const replicates = [];
    await run(
      { ...study, replicates: 2 },
      { backend: "cpu", threads: 1, onReplicate: (replicate) => replicates.push(replicate) },
    );
    return replicates[1].results.map(({ value }) => value);
  };

  it.each([2, 3])("for points in %i dimensions", async (dim) => {
    const r = [0.11, 0.23, 0.37, 0.61];
    const measure = [
      ...["F", "G"].map((stat) => ({ stat, r, estimators: ["raw", ...CENSORED] })),
      { stat: "K", r, estimators: ["minus", "translation", "isotropic"] },
      ...["intensity", "clarkEvans", "hopkins"].map((stat) => ({ stat, estimators: ["raw"] })),
    ];
    const model = { dim, intensity: 1, cluster: { shape: "ball", count: "poisson", n: 4, radius: 0.4 } };
    const study = { model, window: Array(dim).fill([-2, 6]), probeSpacing: 0.25, measure };
    const { particles } = await sample(study, { replicate: 2 });
    const found = measure.flatMap(({ stat, r, estimators }) =>
      means(
        { points: particles.positions, dim },
        { window: study.window, probeSpacing: 0.25, stat, r, estimator: estimators },
      ),
    );
    const binnedHanischOfG = 7;
    for (const [i, value] of (await valuesIn(study)).entries())
      expectClose(found[i], value, i === binnedHanischOfG ? 1e-3 : 1e-6);
  });

  it.each([
    ["png", 2, 0.05],
    ["tif", 3, 0.125],
  ])("for grains, through a %s raster", async (format, dim, pixel) => {
    const [r, diagonal] = [[0.25, 0.5], pixel * Math.sqrt(dim)];
    const same = [
      { stat: "volumeFraction", estimators: ["raw"] },
      { stat: "covariance", r, estimators: ["minus"] },
      {
        stat: "covariance",
        r: r.map((x) => x * Math.SQRT2),
        direction: [1, 1, 0].slice(0, dim),
        estimators: ["minus"],
      },
      { stat: "sizeDistribution", r: [-0.3, 0, 0.3], estimators: ["minus"] },
    ];
    const bounds = [-diagonal, 0].map((shift) => ({ stat: "F", r: r.map((x) => x + shift), estimators: ["raw"] }));
    const model = { dim, intensity: 0.7, grains: { shape: "ball", radius: { law: "uniform", min: 0.3, max: 0.6 } } };
    const study = { model, window: [8, 6, 4].slice(0, dim), probeSpacing: pixel, measure: [...same, ...bounds] };
    const { grid, covered } = await coveredPixels(await createCpuDevice(), sampledStudy(study, {}), pixel, {
      replicate: 2,
    });
    const image = await readData(await encodeRaster({ probes: grid.probes, mask: covered }, format), "raster");
    const expected = await valuesIn(study);
    for (const [i, { estimators, ...options }] of same.entries())
      expectClose(means(image, { ...options, pixelSize: pixel }), expected[i], 1e-9);
    const [f] = means(image, { stat: "F", r, estimator: "raw", pixelSize: pixel });
    for (const i of r.keys()) {
      expect(f[i]).toBeGreaterThanOrEqual(expected[same.length][i]);
      expect(f[i]).toBeLessThanOrEqual(expected[same.length + 1][i]);
    }
  });
});
