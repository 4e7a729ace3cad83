/** Holds input against a schema, and turns the library's findings into one plain sentence. */

import type * as z from "zod/mini";
import {
  complaint,
  either,
  isMapping,
  nameOf,
  nearest,
  type Path,
  quote,
  StudyError,
  suggestion,
  valueAt,
} from "./complaints.ts";

type Issue = z.core.$ZodIssue;

const TYPES: Record<string, string> = {
  number: "a number",
  string: "a text",
  array: "a list in [ ]",
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
};

function bound(side: string, limit: number | bigint, origin: string): string {
  return origin === "array" ? `a list of ${side} ${limit} ${limit === 1 ? "entry" : "entries"}` : `${side} ${limit}`;
}

/** What a value must be, where the schema does not say. For an unknown key, the keys that are known. */
function requirement(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return TYPES[issue.expected];
    case "too_small":
      return bound("at least", issue.minimum, issue.origin);
    case "too_big":
      return bound("at most", issue.maximum, issue.origin);
    case "unrecognized_keys":
      return Object.keys((issue.inst as z.ZodMiniObject).shape).join(" ");
    default:
      return undefined;
  }
}

/** The names that would have been accepted. */
function choices(issue: Issue): string[] | undefined {
  if (issue.code === "invalid_value") return issue.values.map(String);
  return issue.code === "invalid_union" && "options" in issue ? issue.options?.map(String) : undefined;
}

/** Whether a branch of a union failed only because the value is of another kind altogether. */
function isOtherKind([issue]: Issue[], value: unknown): boolean {
  if (issue.path.length > 0) return false;
  return issue.code === "invalid_type" || (issue.code === "invalid_value" && typeof value !== "string");
}

/** How much a finding speaks against its branch of a union. A key that is nearly one of its own speaks for it. */
function misfit(issue: Issue, value: unknown): number {
  if (issue.code !== "unrecognized_keys") return valueAt(value, issue.path.slice(0, 1)) === undefined ? 1 : 0;
  if (issue.path.length > 0) return 0;
  return nearest(issue.keys[0], issue.message.split(" ")) ? -1 : 1;
}

/** The findings of the branch that the user had in mind. */
function intendedBranch(branches: Issue[][], value: unknown): Issue[] | undefined {
  const total = (issues: Issue[]): number => issues.reduce((sum, issue) => sum + misfit(issue, value), 0);
  return branches.filter((issues) => !isOtherKind(issues, value)).toSorted((a, b) => total(a) - total(b))[0];
}

function unknownKey(path: Path, key: string, known: string[]): StudyError {
  const hint = /^\d+$/.test(key) ? ". Write decimals with a point, not a comma" : suggestion(key, known);
  const spacing = /^\w+:\S/.test(key) ? ". Put a space after the colon" : "";
  const keys = known.filter((name) => name !== "$schema").join(", ");
  return new StudyError(
    [...path, key],
    `${nameOf(path)} has an unknown key ${quote(key)}; it takes ${keys}${spacing || hint}`,
  );
}

function numberHint(value: unknown, requirement: string): string {
  if (typeof value !== "string" || !/number|length/.test(requirement)) return "";
  if (/^-?\d+,\d+$/.test(value)) return ". Write decimals with a point, and no separators of thousands";
  return value.trim() && Number.isFinite(Number(value)) ? ". Leave out the quotes" : "";
}

function explain(issues: Issue[], input: unknown, base: Path): StudyError {
  // A misspelt key also shows as a missing one, and is the better thing to report.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...base, ...issue.path];
  const value = valueAt(input, issue.path);
  if (ArrayBuffer.isView(value))
    return new StudyError(path, `${nameOf(path)} is a typed array; make it a plain one with Array.from`);
  if (issue.code === "unrecognized_keys") return unknownKey(path, issue.keys[0], issue.message.split(" "));
  const branch = issue.code === "invalid_union" ? intendedBranch(issue.errors, value) : undefined;
  if (branch) return explain(branch, value, path);
  const names = choices(issue);
  if (!names) return complaint(path, value, `it must be ${issue.message}${numberHint(value, issue.message)}`);
  const [parent, key] = [valueAt(input, issue.path.slice(0, -1)), String(path.at(-1))];
  const misspelt = value === undefined && isMapping(parent) && Object.keys(parent).find((k) => nearest(k, [key]));
  if (!misspelt) return complaint(path, value, `it must be ${either(names)}${suggestion(value, names)}`);
  const place = path.slice(0, -1);
  return new StudyError(
    [...place, misspelt],
    `${nameOf(place)} has an unknown key ${quote(misspelt)}. Did you mean ${key}?`,
  );
}

/** `path` is where the input stands in the study. */
export function validate<T>(schema: z.ZodMiniType<T>, input: unknown, path: Path = []): T {
  // A study is parsed once, so compiling a parser for it would only slow the start.
  const parsed = schema.safeParse(input, { error: requirement, jitless: true });
  if (parsed.success) return parsed.data;
  throw explain(parsed.error.issues, input, path);
}
