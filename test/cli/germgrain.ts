import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

export const BIN = resolve("bin/germgrain.js");

/** A scratch folder for one test file, and the built command line run in it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "germgrain-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  let studies = 0;
  return {
    folder,
    read: (name: string) => readFileSync(join(folder, name), "utf8"),
    /** Saves a text as it is, or an object as JSON, and returns the file's name. */
    save(study: unknown): string {
      const name = `study-${++studies}.yaml`;
      writeFileSync(join(folder, name), typeof study === "string" ? study : JSON.stringify(study));
      return name;
    },
    germgrain: (...args: string[]) =>
      new Promise<{ status: unknown; stdout: string; stderr: string }>((done) => {
        execFile(process.execPath, [BIN, ...args], { cwd: folder, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
          done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
        );
      }),
  };
}
