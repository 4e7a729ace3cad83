import { expect, test } from "vitest";
import { csvLine, resultsCsv } from "../../src/report/csv.ts";
import { formatEntries, formatEstimate } from "../../src/report/table.ts";

test.each([
  [3.98765, 0.0123, "3.988 ± 0.012"],
  [0.5, 0.0001, "0.50000 ± 0.00010"],
  [123456.7, 345, "123460 ± 350"],
  [1.23456e-9, 2.5e-12, "1.2346e-9 ± 2.5e-12"],
  [1, 0, "1 ± 0"],
  [0.123456789, null, "0.123457"],
  [null, null, "–"],
])("%s with a standard error of %s is shown as %s", (mean, se, text) => {
  expect(formatEstimate(mean, se)).toBe(text);
});

test("a long curve is shown at a handful of r, where it is defined", () => {
  const r = Array.from({ length: 151 }, (_, i) => i);
  const mean = r.map((x) => (x <= 100 ? x : null));
  const rows = formatEntries([{ stat: "F", estimator: "minus", r, mean, theory: null }]).split("\n");
  expect(rows[0].split(/ +/)).toEqual(["statistic", "estimator", "r", "estimate", "theory"]);
  expect(rows.slice(1).map((row) => row.split(/ +/).at(-3))).toEqual(["20", "40", "60", "80", "100"]);
});

test("a table that is cut short says so", () => {
  const entries = Array.from({ length: 100 }, (_, seed) => ({ stat: "intensity", at: { seed }, theory: 1 }));
  expect(formatEntries(entries)).toContain("and 40 more");
});

test("the CSV has one row a value, at full precision, with empty cells for what is undefined", () => {
  const at = { window: [1, 2] };
  const text = resultsCsv([
    {
      at,
      stat: "F",
      estimator: "raw",
      r: [0, 0.5],
      mean: [1 / 3, null],
      se: [0, null],
      theory: null,
      bias: [-0.1, null],
    },
    { at, stat: "contactMoment", estimator: "exact", order: 2, mean: 4, se: 0.1, theory: 4 },
  ]);
  expect([...text].join("").split("\n")).toEqual([
    "window,stat,estimator,order,r,mean,se,theory,bias",
    '"[1,2]",F,raw,,0,0.3333333333333333,0,,-0.1',
    '"[1,2]",F,raw,,0.5,,,,',
    '"[1,2]",contactMoment,exact,2,,4,0.1,4,',
    "",
  ]);
});

test("a user's text stays one inert cell", () => {
  expect(csvLine(["=1+1", 'a "b",\nc', -1])).toBe(`'=1+1,"a ""b"",\nc",-1\n`);
});
