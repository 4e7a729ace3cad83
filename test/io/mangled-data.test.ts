import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { estimate } from "../../src/index.ts";
import { readData } from "../../src/io/data-file.ts";
import { InputError } from "../../src/model/errors.ts";

const filesIn = (folder: string) =>
  readdirSync(`test/data/files/${folder}`).map((name) => [...readFileSync(`test/data/files/${folder}/${name}`)]);

const PIECES = [
  '"',
  ",",
  ";",
  "\t",
  "\n",
  " ",
  "#",
  "-",
  "e",
  "1e999",
  "NaN",
  "x",
  "y",
  "radius",
  "\0",
  "\xff\xff\xff\x7f",
  "\0\0\0\0",
];
const piece = fc.oneof(
  fc.array(fc.nat(255), { maxLength: 4 }),
  fc.constantFrom(...PIECES).map((text) => [...text].map((letter) => letter.charCodeAt(0))),
);
/** Half of the edits fall near the start, where the headers are. Overwriting keeps a binary file's offsets valid. */
const edit = fc.record({
  at: fc.oneof(fc.nat(250), fc.nat(5000)),
  piece,
  removes: fc.constantFrom("as many", "as many", "as many", 0, 7, Infinity),
});

function mangled(files: number[][]) {
  return fc
    .tuple(fc.nat(files.length - 1), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([file, edits]) =>
      Uint8Array.from(
        edits.reduce(
          (bytes, { at, piece, removes }) =>
            bytes.toSpliced(at % (bytes.length + 1), removes === "as many" ? piece.length : removes, ...piece),
          files[file],
        ),
      ),
    );
}

describe("mangled data", () => {
  it.each([
    ["tables", filesIn("points")],
    ["images", [...filesIn("image"), ...filesIn("stack"), ...filesIn("refused")]],
  ])("%s give a result or an input error", async (_, files) => {
    const outcomes = { read: 0, refused: 0 };
    const survives = async (bytes: Uint8Array) => {
      try {
        const data = await readData(bytes, "mangled");
        const { results } = estimate(data, "pixels" in data ? { stat: "F", threshold: 1 } : { stat: "G" });
        expect(results[0].mean.every((value) => value === null || (value >= 0 && value <= 1))).toBe(true);
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.refused++;
      }
    };
    await fc.assert(fc.asyncProperty(mangled(files), survives), {
      seed: 8,
      numRuns: Number(process.env.FUZZ_RUNS ?? 1500),
    });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
  });
});
