/** Multiplies a study out over its `sweep`, and folds the filled-in studies back into one record. */

import { complaint, isMapping, nameOf, type Path, quote, StudyError, valueAt } from "./complaints.ts";
import { LIMITS } from "./limits.ts";
import { studySchema } from "./schema.ts";
import type { Design, TheoryStudy, Variant } from "./types.ts";
import { validate } from "./validate.ts";

type Mapping = Record<string, unknown>;

/** A swept key, as written and as a path, with its values. */
interface Axis {
  key: string;
  path: Path;
  values: unknown[];
}

/** `measure.0.order` and `measure[0].order` are the same key. */
function pathOf(key: string): Path {
  const steps = key.replace(/\[(\d+)\]/g, ".$1").split(".");
  return steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
}

function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((step, i) => step === path[i]);
}

function axesOf(sweep: unknown): Axis[] {
  const lists = validate(studySchema.shape.sweep, sweep, ["sweep"]) ?? {};
  const axes = Object.entries(lists).map(([key, values]) => ({ key, path: pathOf(key), values }));
  for (const { key, path } of axes) {
    if (path[0] === "sweep" || path.length > LIMITS.nesting || path.includes("__proto__")) {
      throw new StudyError(["sweep", key], `sweep has the key ${quote(key)}; it must be a key such as model.intensity`);
    }
  }
  const size = axes.reduce((product, { values }) => product * values.length, 1);
  if (size > LIMITS.sweepPoints) {
    throw new StudyError(
      ["sweep"],
      `sweep has ${size} combinations; the limit is ${LIMITS.sweepPoints}. Split it into several studies`,
    );
  }
  return axes;
}

/** A copy of `tree` with the value at the axis's path replaced. */
function withValue(tree: unknown, axis: Axis, value: unknown, depth = 0): unknown {
  if (depth === axis.path.length) return value;
  const step = axis.path[depth];
  const inner = (): unknown => withValue(valueAt(tree, [step]), axis, value, depth + 1);
  if (typeof step === "number" && Array.isArray(tree) && step < tree.length) return tree.with(step, inner());
  if (typeof step === "string" && (isMapping(tree) || tree === undefined)) return { ...tree, [step]: inner() };
  const { message } = complaint(axis.path.slice(0, depth), tree, `it has no part ${quote(step)}`);
  throw new StudyError(["sweep", axis.key], `sweep cannot set ${axis.key}: ${message}`);
}

/** Each combination of positions in the lists; the last axis varies fastest. */
function combinations(axes: Axis[]): number[][] {
  return axes.reduce<number[][]>(
    (heads, { values }) => heads.flatMap((head) => values.map((_, i) => [...head, i])),
    [[]],
  );
}

/** Points an error at the sweep's own line where a swept value caused it. */
function blame(error: unknown, axes: Axis[], picks: number[]): unknown {
  if (!(error instanceof StudyError) || axes.length === 0) return error;
  const at = axes.findIndex(
    ({ path }) => startsWith(error.path, path) || (error.path.length > 0 && startsWith(path, error.path)),
  );
  if (at < 0) return error;
  return new StudyError(
    ["sweep", axes[at].key, picks[at]],
    `in the sweep of ${nameOf(axes[at].path)}: ${error.message}`,
  );
}

function countValues(tree: unknown): number {
  if (typeof tree !== "object" || tree === null) return 1;
  return Object.values(tree).reduce<number>((sum, item) => sum + countValues(item), 0);
}

function sizeOf(study: TheoryStudy): number {
  return study.measure.reduce(
    (sum, { r, estimators }) => sum + (r?.length ?? 1) * estimators.length,
    countValues(study.model),
  );
}

/** What all the filled-in `values` at `path` share; where they differ, what the user wrote. */
function shared(values: unknown[], written: unknown, path: Path, axes: Axis[]): unknown {
  if (axes.some((axis) => startsWith(path, axis.path))) return written;
  const sweptWithin = axes.some((axis) => startsWith(axis.path, path));
  const first = JSON.stringify(values[0]);
  if (!sweptWithin && values.every((value) => JSON.stringify(value) === first)) return values[0];
  const within = (key: string | number): unknown =>
    shared(
      values.map((value) => valueAt(value, [key])),
      valueAt(written, [key]),
      [...path, key],
      axes,
    );
  if (values.every(isMapping)) {
    const keys = new Set([...Object.keys(values[0]), ...Object.keys(isMapping(written) ? written : {})]);
    return Object.fromEntries([...keys].map((key) => [key, within(key)]).filter(([, value]) => value !== undefined));
  }
  return path.join() === "measure" && Array.isArray(written) ? written.map((_, i) => within(i)) : written;
}

/** `parse` fills in one study that has no sweep. */
export function designOf<S extends TheoryStudy>(input: unknown, parse: (input: unknown) => S): Design<S> {
  const { sweep, ...rest }: Mapping = isMapping(input) ? input : {};
  const axes = axesOf(sweep);
  const base = isMapping(input) ? rest : input;
  // Outer keys are set first, so that sweeping model.cluster does not undo a sweep of model.cluster.n.
  const order = [...axes.keys()].sort((a, b) => axes[a].path.length - axes[b].path.length);
  let size = 0;
  const variants = combinations(axes).map((picks): Variant<S> => {
    const written = order.reduce((tree, k) => withValue(tree, axes[k], axes[k].values[picks[k]]), base);
    let study: S;
    try {
      study = parse(written);
    } catch (error) {
      throw blame(error, axes, picks);
    }
    size += sizeOf(study);
    if (size > LIMITS.values) {
      throw new StudyError(
        [],
        `the study holds over ${LIMITS.values} values, which is the limit. Use fewer values of r, or a smaller sweep`,
      );
    }
    if (axes.length === 0) return { study };
    return { at: Object.fromEntries(axes.map(({ key, values }, k) => [key, values[picks[k]]])), study };
  });
  const record = shared(
    variants.map(({ study }) => study),
    base,
    [],
    axes,
  ) as Mapping;
  return { record: axes.length > 0 ? { ...record, sweep } : record, variants };
}
