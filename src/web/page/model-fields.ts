/** The controls of a model: a group for the germs, and one for each stage. */

import { writtenSides } from "../../model/box.ts";
import { isMapping, type Path, valueAt } from "../../model/complaints.ts";
import { product } from "../../numerics/lists.ts";
import { type Draft, dimensionOf, LIST, lengthFor, mappingAt, NUMBER, setAt } from "./draft.ts";
import { choiceField, type Field, type Group, textField, wordField } from "./fields.ts";
import { dropUnmeasurable } from "./measure-fields.ts";

/** The forms that a part of the model can take: for each its name in the menu, and the values that it starts with. */
type Forms = Record<string, [name: string, values: Draft]>;

const LABELS: Record<string, string> = {
  n: "Daughters",
  sigma: "σ",
  mu: "μ",
  min: "Least",
  max: "Greatest",
  r: "Values",
  axes: "Proportions of axes",
};
const TURNS = { fixed: "none", uniform: "at random" };

const labelOf = (key: string): string =>
  Object.hasOwn(LABELS, key) ? LABELS[key] : key[0].toUpperCase() + key.slice(1);
const rounded = (x: number): number => Number(x.toPrecision(2));
const namesOf = (forms: Forms): Record<string, string> =>
  Object.fromEntries(Object.entries(forms).map(([form, [name]]) => [form, name]));

function parameterFields(study: Draft, path: Path, values: Draft, prefix = ""): Field[] {
  return Object.entries(values).map(([key, value]) =>
    textField(study, [...path, key], prefix + labelOf(key), Array.isArray(value) ? LIST : NUMBER),
  );
}

function lawsAbout(size: number): Forms {
  const [low, high] = [rounded(size / 2), rounded(1.5 * size)];
  return {
    exponential: ["exponential", { mean: size }],
    uniform: ["uniform", { min: low, max: high }],
    truncatedNormal: ["normal, cut at 0", { mu: size, sigma: rounded(size / 4) }],
    lognormal: ["lognormal", { mu: rounded(Math.log(size)), sigma: 0.4 }],
    gamma: ["gamma", { shape: 4, scale: rounded(size / 4) }],
    discrete: ["discrete", { values: [low, high], weights: [1, 1] }],
    table: ["tabulated density", { r: [low, high], density: [1, 0] }],
  };
}

/** A number, or a law with its parameters. `usual` is the size to start from where there is no number. */
function lawFields(study: Draft, path: Path, label: string, usual: number): Field[] {
  const value = valueAt(study, path);
  const size = typeof value === "number" && value > 0 ? value : usual;
  const laws = lawsAbout(size);
  const law = isMapping(value) ? String(value.law) : "constant";
  const menu = choiceField(
    [...path, "law"],
    `${label} law`,
    law,
    { constant: "constant", ...namesOf(laws) },
    (option) => setAt(study, path, option === "constant" ? size : { law: option, ...laws[option]?.[1] }),
  );
  if (!isMapping(value)) return [menu, textField(study, path, label, NUMBER)];
  return [menu, ...parameterFields(study, path, Object.hasOwn(laws, law) ? laws[law][1] : {})];
}

/** A menu of a stage's forms, then the chosen form's parameters. The keys in `kept` outlast a change of form. */
function stageFields(study: Draft, stage: string, label: string, tag: string, forms: Forms, kept: Draft = {}): Field[] {
  const path = ["model", stage];
  const now = mappingAt(study, path);
  const form = valueAt(study, path) === undefined ? "none" : "mixture" in now ? "mixture" : String(now[tag]);
  const choose = (option: string): void => {
    const values = Object.entries({ ...forms[option]?.[1], ...kept });
    // A regular figure allows only some n, so that one starts afresh.
    const carried = values.map(([key, value]) => [key, (key !== "n" && mappingAt(study, path)[key]) || value]);
    setAt(study, path, option === "none" ? undefined : { [tag]: option, ...Object.fromEntries(carried) });
    if (stage === "grains" && option === "none") setAt(study, ["model", "thinning"], undefined);
    dropUnmeasurable(study);
  };
  const { [tag]: _, ...written } = now;
  const listed = Object.fromEntries(Object.entries(written).filter(([, value]) => Array.isArray(value)));
  const parameters = Object.hasOwn(forms, form) ? forms[form][1] : listed;
  return [
    choiceField(path, label, form, { none: "none", ...namesOf(forms) }, choose),
    ...parameterFields(study, path, parameters),
  ];
}

function germFields(study: Draft): Field[] {
  const dim = dimensionOf(study);
  const change = (option: string): void => {
    // The new window is a cube with about as many germs.
    const sides = writtenSides(study.window);
    const side = rounded(product(sides) ** (1 / Number(option)));
    study.window = Array(Number(option)).fill(side || 10);
    setAt(study, ["model", "dim"], undefined);
  };
  return [
    choiceField(["model", "dim"], "Germs", String(dim), { 1: "on a line", 2: "in the plane", 3: "in space" }, change),
    ...lawFields(study, ["model", "intensity"], "Intensity", 1),
  ];
}

function clusterFields(study: Draft): Field[] {
  const [dim, radius] = [dimensionOf(study), lengthFor(study, 0.2)];
  const random: Forms = {
    ball: ["in a ball", { n: 4, radius }],
    sphere: ["on a sphere", { n: 4, radius }],
    gaussian: ["Gaussian", { n: 4, sigma: radius / 2 }],
  };
  const fields = stageFields(study, "cluster", "Clusters", "shape", {
    ...random,
    simplex: ["simplex", { n: dim + 1, radius }],
    cube: ["cube", { n: 2 ** dim, radius }],
    ...(dim > 1 && { polygon: ["polygon", { n: 5, radius }] }),
    box: ["box", { edges: [2 * radius, radius, radius].slice(0, dim) }],
  });
  const { shape } = mappingAt(study, ["model", "cluster"]);
  if (shape === undefined) return fields;
  const last = Object.hasOwn(random, String(shape))
    ? wordField(study, ["model", "cluster", "count"], "Their number is", { poisson: "Poisson", fixed: "fixed" })
    : wordField(study, ["model", "cluster", "orientation"], "Turned", { uniform: TURNS.uniform, fixed: TURNS.fixed });
  return [...fields, last];
}

function hardcoreFields(study: Draft): Field[] {
  const values = { distance: lengthFor(study, 0.3) };
  const forms: Forms = { matern1: ["Matérn I", values], matern2: ["Matérn II", values] };
  return stageFields(study, "hardcore", "Hard core", "type", forms);
}

function grainFields(study: Draft): Field[] {
  const [dim, radius] = [dimensionOf(study), lengthFor(study, 0.3)];
  const proportions = [2, 1, 1].slice(0, dim);
  const plain = [["ball"], ["ball", "square", "triangle"], ["ball", "cube", "tetrahedron"]][dim - 1];
  const forms: Forms = {
    ...Object.fromEntries(plain.map((shape) => [shape, [shape, {}]])),
    ...(dim > 1 && { ellipsoid: ["ellipsoid", { axes: proportions }], box: ["box", { edges: proportions }] }),
  };
  const fields = stageFields(study, "grains", "Grains", "shape", forms, { radius, orientation: "fixed" });
  const { shape } = mappingAt(study, ["model", "grains"]);
  if (shape === undefined) return fields;
  const turn = shape === "ball" ? [] : [wordField(study, ["model", "grains", "orientation"], "Turned", TURNS)];
  return [...fields, ...turn, ...lawFields(study, ["model", "grains", "radius"], "Radius", radius)];
}

function thinningFields(study: Draft): Field[] {
  const path = ["model", "thinning"];
  const { weights = "none" } = mappingAt(study, path);
  const rules = {
    none: "none",
    uniform: "random weights",
    equal: "remove both",
    radius: "keep the larger",
    power: "weights U × radiusᵃ",
  };
  const menu = choiceField(path, "Thinning", isMapping(weights) ? "power" : String(weights), rules, (option) => {
    if (option === "none") setAt(study, path, undefined);
    else setAt(study, [...path, "weights"], option === "power" ? { power: 1 } : option);
    dropUnmeasurable(study);
  });
  if (weights === "none") return [menu];
  return [
    menu,
    wordField(study, [...path, "assignment"], "Weights are drawn", {
      global: "once a grain",
      pairwise: "for each pair",
    }),
    ...(isMapping(weights) ? [textField(study, [...path, "weights", "power"], "Power a", NUMBER)] : []),
  ];
}

export function modelGroups(study: Draft): Group[] {
  const { grains, thinning } = mappingAt(study, ["model"]);
  return [
    { title: "Germs", fields: germFields(study) },
    { title: "Clusters", fields: clusterFields(study) },
    { title: "Hard core", fields: hardcoreFields(study) },
    { title: "Grains", fields: grainFields(study) },
    ...(grains || thinning ? [{ title: "Thinning", fields: thinningFields(study) }] : []),
  ];
}
