import { describe, expect, it } from "vitest";
import { lensVolume } from "../../src/numerics/lens.ts";
import { integrate } from "../../src/numerics/quadrature.ts";
import { findPositiveRoot, findRoot, maximise } from "../../src/numerics/roots.ts";
import * as special from "../../src/numerics/special.ts";

const expectNear = (found, wanted, relative = 1e-10) => expect(Math.abs(found / wanted - 1)).toBeLessThan(relative);

describe("quadrature", () => {
  it.each([
    ["a smooth function", Math.sin, 0, Math.PI, {}, 2],
    ["poles at both ends", (x) => 1 / Math.sqrt(x * (1 - x)), 0, 1, {}, Math.PI],
    ["a strong pole", (x) => x ** -0.9, 0, 1, {}, 10],
    ["a logarithm", Math.log, 0, 1, {}, -1],
    ["a jump at a break", (x) => (x < 0.3 ? 1 : 2), 0, 1, { breaks: [7, 0.3] }, 1.7],
    ["a kink that it was not told of", (x) => Math.abs(x - 0.3), 0, 1, {}, 0.29],
    ["the whole line", (x) => Math.exp(-x * x), -Infinity, Infinity, {}, Math.sqrt(Math.PI)],
    ["a heavy tail", (x) => x ** -1.5, 1, Infinity, {}, 2],
    ["a tiny scale", (x) => Math.exp(-x * 1e12), 0, Infinity, { scale: 1e-12 }, 1e-12],
  ])("integrates %s", (_, f, from, to, options, wanted) => expectNear(integrate(f, from, to, options), wanted, 1e-9));

  it("refuses an integral that does not converge", () => {
    expect(() => integrate((x) => Math.sin(1e9 * x), 0, 1)).toThrow(/did not converge/);
  });
});

describe("roots and maxima", () => {
  it("finds a smooth root to the last digits in a few steps", () => {
    let calls = 0;
    const f = (x) => {
      calls++;
      return x ** 3 - 2;
    };
    expectNear(findRoot(f, 0, 10), Math.cbrt(2), 1e-14);
    expect(calls).toBeLessThan(20);
  });

  it("finds a jump, a root at 0, and a root far from the guess", () => {
    expectNear(
      findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1),
      0.3,
      1e-14,
    );
    expect(Math.abs(findRoot(Math.sinh, -1, 3))).toBeLessThan(1e-15);
    expectNear(
      findPositiveRoot((x) => Math.log(x) + 200, 1),
      Math.exp(-200),
      1e-12,
    );
  });

  it("says when there is no root", () => {
    expect(() => findRoot(Math.exp, 0, 1)).toThrow(/no root is bracketed/);
    expect(() => findPositiveRoot((x) => 1 + x, 1)).toThrow(/no positive root/);
  });

  it("finds a peak, at an end too", () => {
    expectNear(maximise((x) => x * Math.exp(-x), 0, 9).at, 1, 1e-6);
    expectNear(maximise((x) => x, 0, 9).value, 9, 1e-7);
  });
});

describe("special functions", () => {
  it.each([
    ["lnGamma(0.3)", special.lnGamma(0.3), 1.0957979948180756],
    ["lnGamma(123.4)", special.lnGamma(123.4), 469.3360974421906],
    ["gamma(4.5)", special.gamma(4.5), 11.63172839656745],
    ["gammaBelow(2.5, 0.001)", special.gammaBelow(2.5, 0.001), 9.50853459860793e-9],
    ["gammaBelow(1e5, 99000)", special.gammaBelow(1e5, 99000), 0.0007574199211747684],
    ["gammaAbove(0.2, 90)", special.gammaAbove(0.2, 90), 4.8351285537327594e-42],
    ["gammaAbove(30, 25)", special.gammaAbove(30, 25), 0.8178960840225449],
    ["betaBelow(2.5, 7, 0.6)", special.betaBelow(2.5, 7, 0.6), 0.9846864959371708],
    ["betaBelow(300, 0.5, 0.7)", special.betaBelow(300, 0.5, 0.7), 2.0038605317573897e-48],
    ["normalBelow(-20)", special.normalBelow(-20), 2.7536241186061556e-89],
    ["normalBelow(0.7)", special.normalBelow(0.7), 0.758036347776927],
    ["normalQuantile(1e-100)", special.normalQuantile(1e-100), -21.273453560965322],
    ["normalQuantile(0.975)", special.normalQuantile(0.975), 1.959963984540054],
    ["studentAbove(40, 3)", special.studentAbove(40, 3), 1.719034039457927e-5],
    ["studentAbove(-1.2, 5000)", special.studentAbove(-1.2, 5000), 0.8849019024697912],
    ["gammaAbove(9.5, 100)", special.gammaAbove(9.5, 100), 3.4047651393116526e-32],
  ])("%s agrees with SciPy 1.10", (_, found, wanted) => expectNear(found, wanted, 1e-11));

  it("gives the quantiles of Student's law with one degree of freedom, which is Cauchy's", () => {
    for (const p of [1e-12, 0.025, 0.8]) expectNear(special.studentUpperQuantile(p, 1), 1 / Math.tan(Math.PI * p));
  });

  it.each([1, 2, 3, 4, 7])("gives a lens in %i dimensions the volume of its slices", (dim) => {
    for (const [a, b, t] of [
      [1, 0.7, 1.2],
      [1, 0.7, 0.4],
      [1, 1, 1.999],
      [0.2, 1, 0.5],
    ]) {
      const squared = (x) => Math.min(a * a - x * x, b * b - (x - t) ** 2);
      const slice = (x) => special.ballVolume(dim - 1) * squared(x) ** ((dim - 1) / 2);
      const breaks = [(t * t + a * a - b * b) / (2 * t)];
      expectNear(lensVolume(dim, a, b, t), integrate(slice, Math.max(-a, t - b), Math.min(a, t + b), { breaks }));
    }
  });
});
