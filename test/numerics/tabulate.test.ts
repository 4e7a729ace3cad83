import { expect, it } from "vitest";
import { tabulate } from "../../src/numerics/tabulate.ts";

function run(f) {
  let calls = 0;
  const table = tabulate(
    (x) => {
      calls++;
      return f(x);
    },
    [0, 3],
  );
  let worst = 0;
  for (let k = 0; k < 10_000; k++) {
    const x = 3 * ((k * 0.6180339887498949) % 1);
    worst = Math.max(worst, Math.abs(table(x) / f(x) - 1));
  }
  return { calls, worst };
}

it("keeps its relative accuracy across a kink and many decades, with few calls", () => {
  const { calls, worst } = run((x) => Math.exp(-10 * x) * (1 + Math.abs(x - 1)));
  expect(worst).toBeLessThan(1e-10);
  expect(calls).toBeLessThan(2000);
});

it("leaves a rough function as it is, for at most twice the calls", () => {
  const { calls, worst } = run((x) => 2 + Math.sin(1e9 * x));
  expect(worst).toBe(0);
  expect(calls).toBeLessThanOrEqual(20_000);
});
