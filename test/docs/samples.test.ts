// Follows the README and the guides as a reader would: saves each file, runs each command, and compares each output.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json";
import { scratch } from "../cli/germgrain.ts";

const blocksOf = (page) =>
  [...readFileSync(page, "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, kind, text]) => ({ kind, text }));

/** The time and the machine are the only part of an output that may differ. */
const steady = (output) => output.replace(/^Ran in .*$/m, "Ran in");

describe.each(["README.md", "docs/tutorial.md", "docs/library.md"])("%s", (page) => {
  const { folder, germgrain } = scratch();

  async function follow(line) {
    const [program, ...args] = line.replace(/\s+#.*/, "").split(" ");
    // These two install and start this very suite; `npm start` has its own test below.
    if (/^npm ci && npm (start|test)\b/.test(line)) return "";
    expect(program).toBe("germgrain");
    const { status, stdout, stderr } = await germgrain(...args);
    expect(status, `${line}\n${stderr}`).toBe(0);
    return stdout;
  }

  test("runs as written", async () => {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(resolve("."), join(folder, "node_modules/germgrain"), "junction");
    let output = "";
    for (const { kind, text } of blocksOf(page)) {
      expect(["yaml", "sh", "js", "text"]).toContain(kind);
      if (kind === "yaml") writeFileSync(join(folder, /^# (\S+)/.exec(text)[1]), text);
      if (kind === "sh") for (const line of text.trim().split("\n")) output = await follow(line);
      if (kind === "js") {
        writeFileSync(join(folder, "sample.mjs"), text);
        output = execFileSync(process.execPath, ["sample.mjs"], { cwd: folder, encoding: "utf8" });
      }
      if (kind === "text") expect(steady(output)).toBe(steady(text));
    }
  });
});

test("npm start simulates over a million points, and agrees with theory", () => {
  const [, ...args] = manifest.scripts.start.split(" ");
  const { study, results, check } = JSON.parse(
    execFileSync(process.execPath, [...args, "--json"], { encoding: "utf8" }),
  );
  const area = study.window.reduce((product, [lower, upper]) => product * (upper - lower), 1);
  expect(results[0].mean * area * study.replicates).toBeGreaterThan(1e6);
  expect(check.tests).toBeGreaterThan(100);
  expect(check.disagreements).toEqual([]);
});

test("every link leads somewhere, and the README lists every page", () => {
  const pages = readdirSync("docs")
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`);
  for (const page of ["README.md", ...pages]) {
    for (const [, target] of readFileSync(page, "utf8").matchAll(/\]\((?!https?:|#)([\w./-]+\.\w+|LICENSE)[)#]/g)) {
      expect(existsSync(join(dirname(page), target)), `${target} in ${page}`).toBe(true);
    }
  }
  for (const page of pages) expect(readFileSync("README.md", "utf8")).toContain(`(${page})`);
});

test("every link to a section finds its heading", () => {
  const pages = readdirSync("docs").filter((file) => file.endsWith(".md"));
  const anchorsOf = (page) =>
    [...readFileSync(page, "utf8").matchAll(/^##+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const page of ["README.md", ...pages.map((file) => `docs/${file}`)]) {
    for (const [, target, anchor] of readFileSync(page, "utf8").matchAll(/\]\(([\w./-]*)#([^)]+)\)/g)) {
      expect(anchorsOf(target ? join(dirname(page), target) : page), `a link in ${page}`).toContain(anchor);
    }
  }
});

test("the library's page names all that the package exports", () => {
  const source = readFileSync("src/index.ts", "utf8");
  const listed = [...source.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, list]) => list.match(/\w+/g));
  const declared = [...source.matchAll(/^export (?:async )?function\*? (\w+)/gm)].map(([, name]) => name);
  const names = [...listed.filter((word) => word !== "type"), ...declared];
  const page = readFileSync("docs/library.md", "utf8");
  expect(names).toEqual(expect.arrayContaining(["run", "estimate", "StudyInput"]));
  expect(names.filter((name) => !page.includes(`\`${name}\``) && !page.includes(`${name}(`))).toEqual([]);
});
