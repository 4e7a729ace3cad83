import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeStudy } from "../../src/io/study-file.ts";
import { InputError } from "../../src/model/errors.ts";
import { parseStudy } from "../../src/model/parse.ts";

function read(contents) {
  const { study, locate } = decodeStudy(Buffer.from(contents), "s.yaml");
  try {
    return parseStudy(study);
  } catch (error) {
    throw locate(error);
  }
}

const study = { model: { intensity: 1e-9 }, window: [1e5, 2e5] };
const yaml = "# Matérn, µm\nmodel:\n  intensity: 1e-9\nwindow: [100000, 2e5]\n";

describe.each([
  ["YAML", yaml],
  ["JSON", JSON.stringify(study, null, "\t")],
])("%s gives the same study", (_, text) => {
  test.each([
    ["in UTF-8", text],
    ["with a byte-order mark", `\ufeff${text}`],
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with CR", text.replaceAll("\n", "\r")],
    ["in UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["in big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["in UTF-16 without a mark", Buffer.from(text, "utf16le")],
    ["in Windows-1252", Buffer.from(text, "latin1")],
    ["with no-break spaces", text.replaceAll(" ", "\u00a0")],
  ])("%s", (_, contents) => {
    expect(read(contents)).toEqual(parseStudy(study));
  });
});

test("a stored result stands for its study", () => {
  const design = parseStudy(study);
  expect(read(JSON.stringify({ formatVersion: 1, kind: "run", study: design.record, results: [] }))).toEqual(design);
});

test("anchors and merge keys work", () => {
  const sweep = "sweep:\n  model.cluster:\n    - &c { shape: ball, n: 4, radius: 1 }\n    - { <<: *c, n: 9 }\n";
  expect(read(yaml + sweep).variants[1].study.model.cluster).toMatchObject({ n: 9, radius: 1 });
});

const laughs = Array.from({ length: 9 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`).join("\n");

test.each([
  ["a bad value", yaml.replace("1e-9", "-1"), "s.yaml:3: model.intensity is -1"],
  ["a bad value in JSON", '{\n"window": [1],\n"model": {\n"intensity": 0 } }', "s.yaml:4: model.intensity is 0"],
  ["an unknown key", `${yaml}\nsead: 1`, 's.yaml:6: the study has an unknown key "sead"'],
  ["a missing key", `${yaml}measure:\n  - F\n  - r: [1]`, "s.yaml:7: measure[1].stat is missing"],
  [
    "a bad swept value",
    `${yaml}sweep:\n  model.intensity:\n    - 1\n    - 0`,
    "s.yaml:8: in the sweep of model.intensity",
  ],
  ["a decimal comma", "model: { intensity: 1,5 }", /s.yaml:1: .*Write decimals with a point/],
  ["a colon without a space", "model: { intensity:1 }", "Put a space after the colon"],
  ["a repeated key", `${yaml}window: [1]`, 's.yaml:5: the key "window" appears twice'],
  ["a tab", "model:\n\tintensity: 1", /s.yaml:2: .*Indent with spaces/],
  ["an open bracket", "window: [1, 2\nmodel: {}", /s.yaml:2: this is not valid YAML/],
  ["a comment in JSON", '// saved today\n{"model": 1}', "A comment starts with #"],
  ["two documents", `${yaml}---\n${yaml}`, "s.yaml:5: a second document starts here"],
  ["an empty file", "", "s.yaml: the study is empty"],
  ["a binary file", Buffer.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13]), "s.yaml is not text"],
  ["half a UTF-16 character", Buffer.from([0xff, 0xfe, 0x61]), "damaged or cut short"],
  ["an alias of itself", "model: &m { cluster: *m }", "refers to itself"],
  ["aliases that multiply", `a0: &a0 [1]\n${laughs}`, "aliases are used over 1000 times"],
  ["deep nesting", `${"[".repeat(50)}${"]".repeat(50)}`, "nested over 32 deep"],
  ["nesting deeper than the stack", "[".repeat(100_000), "nested over 32 deep"],
  ["blocks deeper than the stack", `${"- ".repeat(100_000)}1\nmodel: 1`, "nested over 32 deep"],
])("%s is refused with its line and cause", (_, contents, message) => {
  expect(() => read(contents)).toThrow(message);
  expect(() => read(contents)).toThrow(InputError);
});

describe("a mangled study gives an input error, or a study whose numbers are all finite", () => {
  const examples = readdirSync("examples")
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => readFileSync(`examples/${name}`, "utf8"));

  function expectSound(parse) {
    let design: ReturnType<typeof parseStudy>;
    try {
      design = parse();
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    expect(JSON.stringify(design.variants)).not.toContain("null");
    expect(parseStudy(design.record).variants).toEqual(design.variants);
  }

  test("with its text cut and spliced", () => {
    const scrap = fc.oneof(
      fc.constantFrom(..."[]{}:,-&*!|>#'\"\n\t\0e09", "", ".inf", "<<: ", "!!binary ", "? "),
      fc.string({ unit: "binary" }),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), scrap), { minLength: 1, maxLength: 3 });
    const splice = (text, [at, cut, insert]) =>
      text.slice(0, at % text.length) + insert + text.slice((at % text.length) + cut);
    const bare = fc.constantFrom(...examples.map((text) => text.replace(/ *#.*/g, "")));
    fc.assert(
      fc.property(bare, edits, (text, list) => expectSound(() => read(list.reduce(splice, text)))),
      { seed: 1, numRuns: 600 },
    );
  });

  test("with its values replaced, and its defaults left to the model", () => {
    const slots = (tree) =>
      Object.entries(tree).flatMap(([key, item]) => [
        [tree, key],
        ...(typeof item === "object" && item ? slots(item) : []),
      ]);
    const value = fc.oneof(
      fc.constantFrom(0, 1, 3, 1e-50, 1e-9, 1e9, 1e50, -1, Infinity, undefined),
      fc.jsonValue({ maxDepth: 2 }),
    );
    const property = fc.property(
      fc.constantFrom(...examples),
      fc.array(fc.tuple(fc.nat(), value), { minLength: 1, maxLength: 2 }),
      (text, edits) => {
        const input = decodeStudy(Buffer.from(text), "s.yaml").study;
        input.measure = input.measure.map((entry) => entry.stat ?? entry);
        const places = slots(input);
        for (const [at, item] of edits) Reflect.set(...places[at % places.length], item);
        expectSound(() => parseStudy(input));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
