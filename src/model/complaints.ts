/** The wording of what is wrong with a study. */

import { InputError } from "./errors.ts";

/** The keys and list positions that lead to a value. */
export type Path = readonly PropertyKey[];

/** An input error that knows its place in the study, so that a reader of files can add the line. */
export class StudyError extends InputError {
  readonly path: Path;

  constructor(path: Path, message: string) {
    super(message);
    this.path = path;
  }
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, key) =>
      typeof value === "object" && value && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined,
    root,
  );
}

export function nameOf(path: Path): string {
  const steps = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  return steps.join("").replace(/^\./, "") || "the study";
}

/** A value as a message quotes it: on one line, and cut short. */
export function quote(value: unknown, depth = 0): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value !== "object" || value === null) return String(value);
  if (depth > 1) return "…";
  const items = Object.entries(value).slice(0, 7);
  const texts = items.map(([key, item], i) =>
    i === 6 ? "…" : `${Array.isArray(value) ? "" : `${key.slice(0, 30)}: `}${quote(item, depth + 1)}`,
  );
  return Array.isArray(value) ? `[${texts.join(", ")}]` : `{${texts.join(", ")}}`;
}

/** "model.cluster.radius is -0.2; it must be positive" */
export function complaint(path: Path, value: unknown, requirement: string): StudyError {
  const found = value === undefined ? "missing" : value === null ? "empty" : quote(value);
  return new StudyError(path, `${nameOf(path)} is ${found}; ${requirement}`);
}

/** `Intl.ListFormat` would do, but takes 20 ms to load. */
function joined(names: readonly unknown[], conjunction: string): string {
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} ${conjunction} ${names.at(-1)}`;
}

/** "a, b or c" */
export function either(names: readonly unknown[]): string {
  return joined(names, "or");
}

/** "a, b and c" */
export function allOf(names: readonly unknown[]): string {
  return joined(names, "and");
}

/** The optimal string alignment distance, in which a swap of neighbours is one slip. */
function slips(a: string, b: string): number {
  const d = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      d[i][j] = Math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.length][b.length];
}

/** Words from other programs and textbooks, and ours for the same thing. */
const SYNONYMS = new Map(
  Object.entries({
    lambda: "intensity",
    kappa: "intensity",
    density: "intensity",
    nsim: "replicates",
    disc: "ball",
    disk: "ball",
    circle: "ball",
    sphere: "ball",
    thomas: "gaussian",
    normal: "truncatedNormal",
    ellipse: "ellipsoid",
    rectangle: "box",
    polygon: "polytope",
    border: "minus",
    rs: "minus",
    maternii: "matern2",
  }),
);

/** The name that was most likely meant, if any is close. */
export function nearest(word: unknown, names: readonly string[]): string | undefined {
  if (typeof word !== "string" || word.length > 60) return undefined;
  const typed = word.toLowerCase();
  const synonym = SYNONYMS.get(typed);
  if (synonym && names.includes(synonym)) return synonym;
  const ranked = names.map((name) => ({ name, slips: slips(typed, name.toLowerCase()) }));
  const best = ranked.toSorted((a, b) => a.slips - b.slips)[0];
  if (best && best.slips <= Math.floor((typed.length + 1) / 3)) return best.name;
  const begins = (long: string, short: string): boolean => short.length > 2 && long.startsWith(short);
  return names.find((name) => begins(name.toLowerCase(), typed) || begins(typed, name.toLowerCase()));
}

/** A sentence to end a message with, or nothing. */
export function suggestion(word: unknown, names: readonly string[]): string {
  const name = nearest(word, names);
  return name ? `. Did you mean ${name}?` : "";
}
