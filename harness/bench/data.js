// `estimate` on large files, from start to finish, and on a tenth of each.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { germgrain, median } from "./process.js";
import { figure, printTable } from "./table.js";

const CASES = [
  {
    name: "F and G of a million points",
    file: "points.csv",
    model: { intensity: 1 },
    side: 1000,
    flags: (side) => ["--stat", "F,G", "--window", `0,${side},0,${side}`],
  },
  {
    name: "F of a 4096² image",
    file: "discs.png",
    model: { intensity: 0.001, grains: { shape: "ball", radius: 10 } },
    side: 4096,
    flags: () => ["--stat", "F", "--pixel-size", 1],
  },
];

export function data({ runs }) {
  const folder = mkdtempSync(join(tmpdir(), "germgrain-bench-"));
  try {
    const rows = CASES.map(({ name, file, model, side, flags }) => {
      const [study, path] = [join(folder, "study.json"), join(folder, file)];
      const [tenth, whole] = [Math.round(side / Math.sqrt(10)), side].map((length) => {
        writeFileSync(study, JSON.stringify({ model, window: [length, length], probeSpacing: 1 }));
        germgrain("sample", study, "--out", path);
        return median(runs, () => germgrain("estimate", path, ...flags(length), "--json"));
      });
      return {
        estimate: name,
        time: figure(whole.seconds, " s"),
        memory: figure(whole.megabytes, " MB"),
        "time over a tenth's": figure(whole.seconds / tenth.seconds),
      };
    });
    printTable("Users' data", rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
