import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "./germgrain.ts";

const { germgrain, folder, read } = scratch();

describe("reproduce", () => {
  it("lists what there is", async () => {
    const { status, stdout } = await germgrain("reproduce");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^van-lieshout +van Lieshout's primer/m);
  });

  it("suggests the nearest name", async () => {
    const { status, stderr } = await germgrain("reproduce", "hanish");
    expect(status).toBe(2);
    expect(stderr).toMatch(/did you mean.*hanisch/i);
  });

  it("checks a simulation at a 1% false-alarm rate, and writes its table, figure and report", async () => {
    const flags = ["--check", "--json", "--out", "discs", "--backend", "cpu", "--threads", "1", "--seed", "it's"];
    const { status, stdout } = await germgrain("reproduce", "mansson-rudemo-figure4", ...flags);
    expect(status).toBe(0);
    expect(JSON.parse(stdout).check).toEqual({ falseAlarmRate: 0.01, tests: 8, disagreements: [] });
    expect(readdirSync(join(folder, "discs")).sort()).toEqual([
      "figure-4.svg",
      "report.html",
      "result.json",
      "table.csv",
    ]);
    expect(read("discs/report.html")).toContain("reproduce mansson-rudemo-figure4 --seed='it'\\''s' --backend cpu");
  });
});
