import { describe, expect, it } from "vitest";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { coveredPixels, sampledStudy } from "../../src/engine/sample.ts";
import { sample } from "../../src/index.ts";
import { sampledFigure } from "../../src/report/figures/realisation.ts";
import { svgOf } from "../../src/report/plots/node.ts";

function covers({ outline: { centre, radius, corners } }, x, y) {
  if (centre) return Math.hypot(x - centre[0], y - centre[1]) <= radius;
  const sides = corners.map((a, k) => {
    const b = corners[(k + 1) % corners.length];
    return Math.sign((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]));
  });
  return sides.every((side) => side === sides[0]);
}

describe("the picture of a realisation", () => {
  const pixel = 0.05;
  it.each([
    [1, { shape: "ball" }],
    [2, { shape: "ball" }],
    [2, { shape: "triangle" }],
    [2, { shape: "ellipsoid", axes: [1, 3] }],
    [3, { shape: "ball" }],
    [3, { shape: "tetrahedron" }],
    [3, { shape: "box", edges: [1, 2, 3] }],
    [3, { shape: "ellipsoid", axes: [1, 2, 3] }],
  ])("in %i dimensions covers the probes that the simulator's %j grains cover", async (dim, shape) => {
    const grains = { ...shape, radius: { law: "uniform", min: 0.2, max: 0.7 }, orientation: "uniform" };
    // In space, one layer of probes lies in the cutting plane.
    const window = dim === 1 ? [40] : [5, 5, pixel].slice(0, dim);
    const study = sampledStudy({ model: { intensity: dim / 2, grains }, window, probeSpacing: pixel }, {});
    const [picture] = (await sampledFigure(study, 5000, sample)).panels;
    const { grid, covered } = await coveredPixels(await createCpuDevice(), study, pixel, {});
    const wrong = covered.filter((bit, i) => {
      const [x, y] = [i % grid.probes[0], Math.floor(i / grid.probes[0])].map((k) => (k + 0.5) * pixel);
      return picture.grains.some((grain) => covers(grain, x, dim === 1 ? 0 : y)) !== (bit === 1);
    });
    const area = covered.filter(Boolean).length;
    expect(area).toBeGreaterThan(200);
    // A polygon of 64 corners misses 0.16% of its ellipse.
    expect(wrong.length).toBeLessThanOrEqual(shape.shape === "ellipsoid" ? 0.005 * area : 0);
  });

  it("shows a corner of a large window, and names it", async () => {
    const study = { model: { intensity: 1 }, window: [1e5, 1e5] };
    const figure = await sampledFigure(sampledStudy(study, {}), 100, sample, { replicate: 3 });
    expect(figure.caption).toBe("The corner [0, 10] × [0, 10] of the window [0, 100000] × [0, 100000].");
    const { particles } = await sample({ ...study, window: [10, 10] }, { replicate: 3 });
    expect(figure.panels[0].points.flatMap(({ at }) => at)).toEqual([...particles.positions]);
    expect(svgOf(figure).match(/<circle/g)).toHaveLength(particles.count);
  });

  it("has y upwards", () => {
    const panel = {
      box: [
        [0, 2],
        [0, 1],
      ],
      grains: [],
      points: [{ at: [0.5, 1], colour: "red" }],
    };
    expect(svgOf({ name: "one", title: "One", panels: [panel] })).toContain('<circle cx="132" cy="0"');
  });
});
