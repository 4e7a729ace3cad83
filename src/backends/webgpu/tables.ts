/** The array `tables` of the shaders: first what holds for the whole study, and then what a batch adds. */

import type { Shape } from "../../model/shape.ts";
import { remember } from "../../numerics/remembered.ts";
import { inThree } from "../../numerics/vector.ts";
import type { Blueprint, ClusterBlueprint } from "../blueprint.ts";
import type { CountTable, RadiusTable } from "../tables.ts";
import { KIND, TABLE } from "./constants.ts";

export class Tables {
  readonly start: number;
  end: number;
  private readonly parts: ArrayLike<number>[] = [];
  private readonly places = new Map<object, number>();

  constructor(start: number) {
    this.start = start;
    this.end = start;
  }

  /** Returns the place of the first word. The parts follow each other. */
  add(...parts: ArrayLike<number>[]): number {
    const at = this.end;
    for (const part of parts) {
      this.parts.push(part);
      this.end += part.length;
    }
    return at;
  }

  /** Passes that share an object share its table. */
  once(owner: object, add: () => number): number {
    return remember(this.places, owner, add);
  }

  addCounts(table: CountTable): number {
    return this.once(table, () => this.add([table.first, table.thresholds.length], table.thresholds));
  }

  words(): Uint32Array<ArrayBuffer> {
    const words = new Uint32Array(this.end - this.start);
    let at = 0;
    for (const part of this.parts) {
      words.set(part, at);
      at += part.length;
    }
    return words;
  }
}

export function bitsOf(floats: ArrayLike<number>): Uint32Array {
  return new Uint32Array(Float32Array.from(floats).buffer);
}

/** On the line every grain is an interval about its germ. */
export function shapeKindOf({ dim, grains }: Blueprint): Shape["kind"] {
  return grains && dim > 1 ? grains.shape.kind : "ball";
}

/** Starts the tables with the model. Returns the place of each layer's radii. */
export function addModel(tables: Tables, blueprint: Blueprint): number[] {
  const head = new Uint32Array(TABLE.grain);
  tables.add(head);
  addGrain(tables, blueprint);
  const { cluster, layers } = blueprint;
  if (cluster) {
    head[TABLE.choice] = tables.addCounts(cluster.choice);
    head[TABLE.components] = addComponents(tables, cluster, layers[0].cell);
  }
  return layers.map(({ radii }) => (radii ? addRadii(tables, radii) : 0));
}

/** See shaders/marks.wgsl. */
function addGrain(tables: Tables, { grains }: Blueprint): void {
  const shape = grains?.shape;
  const facets = shape?.kind === "polytope" ? shape.facets : [];
  const semiAxes = shape?.kind === "ellipsoid" ? shape.semiAxes : [];
  const circumradius = shape?.circumradius ?? 1;
  const inradius = Math.min(circumradius, ...semiAxes, ...facets.map(({ offset }) => offset));
  const figure =
    semiAxes.length > 0 ? inThree(semiAxes, 1) : facets.flatMap(({ normal, offset }) => [...inThree(normal), offset]);
  tables.add([Number(grains?.turned ?? false)], bitsOf([inradius, circumradius]), [facets.length], bitsOf(figure));
}

/** See shaders/cluster.wgsl. */
function addComponents(tables: Tables, { components }: ClusterBlueprint, cell: number): number {
  const places = components.map((part) => {
    const head = [KIND[part.kind], tables.addCounts(part.count)];
    if (part.kind !== "vertices") return tables.add(head, bitsOf([part.scale / cell]), [0]);
    const vertices = part.vertices.flatMap((vertex) => inThree(vertex)).map((x) => x / cell);
    return tables.add(head, [0, Number(part.turned)], bitsOf(vertices));
  });
  return tables.add(places);
}

function addRadii(tables: Tables, { thresholds, coefficients }: RadiusTable): number {
  return tables.add([thresholds.length / 2], thresholds, bitsOf(coefficients));
}

/** Thresholds with a guide to them, as shaders/histogram.wgsl takes them. */
export function addThresholds(tables: Tables, thresholds: number[]): Record<string, number> {
  const rounded = Float32Array.from(thresholds, (t) => Math.min(t, 1e30));
  // A power of two, so that a distance falls into the same step of the guide on every device.
  const guideScale = 2 ** Math.min(100, Math.ceil(Math.log2((4 * rounded.length) / rounded[rounded.length - 1])));
  const steps = Math.floor(rounded[rounded.length - 1] * guideScale) + 1;
  let below = 0;
  const guide = Uint32Array.from({ length: steps + 2 }, (_, k) => {
    while (below < rounded.length && rounded[below] < k / guideScale) below++;
    return below;
  });
  return {
    thresholds: rounded.length,
    thresholdsAt: tables.add(bitsOf(rounded)),
    guideAt: tables.add(guide),
    guideScale,
    guideEnd: steps / guideScale,
  };
}
