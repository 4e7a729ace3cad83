/** The blueprint and the current frame, as the host describes them. Lengths are in the study's units. */

import { Box } from "./box";
import { allocate, create, get, set } from "./memory";
import { CountTable, newBatch } from "./random";
import { Table } from "./table";

/** These lists match those in ../model.ts. */
export enum Scatter {
  Ball,
  Sphere,
  Gaussian,
  Vertices,
}
export enum Hardcore {
  None,
  Matern1,
  Matern2,
}
export enum Shape {
  None,
  Ball,
  Ellipsoid,
  Polytope,
}
export enum Weights {
  None,
  Equal,
  Radius,
  Uniform,
  Power,
}

@unmanaged
export class Component {
  scatter: Scatter;
  count: CountTable;
  scale: f64;
  /** Three f32 each. */
  vertices: usize;
  turned: bool;
  /** Daughters that wait to be placed. */
  batch: Table;
}

@unmanaged
export class Layer {
  index: i32;
  /** The radius table: its high and low threshold words, a guide over the high ones, and its cubics. */
  segments: CountTable;
  lowWords: usize;
  cubics: usize;

  quantum: f64;
  shift: i32;
  bits: i32;
  /** Three i32 each. */
  firstCell: usize;
  cells: usize;
  corner: usize;
  points: Box;
  rivals: Box;
  target: Box;
  germs: CountTable;

  /** How many points the last pass made: a guess at the room that the next one needs. */
  expected: i32;
  /** After each stage, its survivors. */
  particles: Table;
  /** The particles that entered the hard core and the thinning, with their fates. */
  beforeHardcore: Table;
  beforeThinning: Table;
}

@unmanaged
class Model {
  seed0: u32;
  seed1: u32;
  spacing: f64;
  wantsParents: bool;
  layerCount: i32;
  layers: usize;

  componentCount: i32;
  components: usize;
  choice: CountTable;
  clusterReach: f64;
  /** A radius that holds much of the smallest component. */
  clusterSize: f64;

  hardcore: Hardcore;
  hardcoreDistance: f64;

  shape: Shape;
  turned: bool;
  /** That of all grains, or −1 where radii are random. */
  commonRadius: f64;
  /** Of the balls about the germ, for a grain of radius 1. */
  inradius: f64;
  circumradius: f64;
  /** Three f64, of an ellipsoid or a ball. */
  semiAxes: usize;
  /** Four f64 each: the normal and the offset. */
  facets: usize;
  /** The same as f32. */
  planes: usize;
  facetCount: i32;
  /** Seven f32 each: one end, the step to the other, and the step's inverse squared length. */
  edges: usize;
  edgeCount: i32;

  weights: Weights;
  power: f32;
  pairwise: bool;
}

@unmanaged
class Frame {
  inner: Box;
  window: Box;
  /** Three f64 each. The window's bounds are relative to the origin. */
  origin: usize;
  windowLower: usize;
  windowUpper: usize;
  allowance: f64;
}

export const model = changetype<Model>(memory.data(offsetof<Model>(), 8));
export const frame = changetype<Frame>(memory.data(offsetof<Frame>(), 8));

// @inline
export function layerAt(index: i32): Layer {
  return get<Layer>(model.layers, index);
}

// @inline
export function componentAt(index: i32): Component {
  return get<Component>(model.components, index);
}

export function setModel(seed0: u32, seed1: u32, spacing: f64, layerCount: i32, wantsParents: bool): void {
  model.seed0 = seed0;
  model.seed1 = seed1;
  model.spacing = spacing;
  model.wantsParents = wantsParents;
  model.layerCount = layerCount;
  model.layers = allocate(layerCount);
  for (let index = 0; index < layerCount; index++) {
    set<Layer>(model.layers, index, create<Layer>());
    layerAt(index).index = index;
  }
}

export function setCluster(componentCount: i32, choice: CountTable, reach: f64): void {
  model.components = allocate(componentCount);
  model.choice = choice;
  model.clusterReach = reach;
  model.clusterSize = reach;
}

export function addComponent(scatter: Scatter, count: CountTable, scale: f64, vertices: usize, turned: bool): void {
  const component = create<Component>();
  component.scatter = scatter;
  component.count = count;
  component.scale = scale;
  component.vertices = vertices;
  component.turned = turned;
  if (scatter !== Scatter.Vertices) model.clusterSize = min(model.clusterSize, scale);
  component.batch = newBatch();
  set<Component>(model.components, model.componentCount++, component);
}

export function setHardcore(hardcore: Hardcore, distance: f64): void {
  model.hardcore = hardcore;
  model.hardcoreDistance = distance;
}

export function setGrains(shape: Shape, turned: bool, commonRadius: f64, inradius: f64, circumradius: f64): void {
  model.shape = shape;
  model.turned = turned;
  model.commonRadius = commonRadius;
  model.inradius = inradius;
  model.circumradius = circumradius;
}

export function setEllipsoid(semiAxes: usize): void {
  model.semiAxes = semiAxes;
}

export function setPolytope(facets: usize, planes: usize, facetCount: i32, edges: usize, edgeCount: i32): void {
  model.facets = facets;
  model.planes = planes;
  model.facetCount = facetCount;
  model.edges = edges;
  model.edgeCount = edgeCount;
}

export function setRadii(index: i32, segments: CountTable, lowWords: usize, cubics: usize): void {
  const layer = layerAt(index);
  layer.segments = segments;
  layer.lowWords = lowWords;
  layer.cubics = cubics;
}

export function setThinning(weights: Weights, power: f32, pairwise: bool): void {
  model.weights = weights;
  model.power = power;
  model.pairwise = pairwise;
}

/** `boxes` holds the tile's and the window's; `reals` the origin and the window's bounds. */
export function setFrame(boxes: usize, reals: usize, allowance: f64): void {
  frame.inner = changetype<Box>(boxes);
  frame.window = changetype<Box>(boxes + 24);
  frame.origin = reals;
  frame.windowLower = reals + 24;
  frame.windowUpper = reals + 48;
  frame.allowance = allowance;
}

/** `triples` holds the first cell, the cells, the corner, and the boxes of the points, the rivals and the target. */
export function setLayerFrame(index: i32, quantum: f64, shift: i32, bits: i32, triples: usize): void {
  const layer = layerAt(index);
  layer.quantum = quantum;
  layer.shift = shift;
  layer.bits = bits;
  layer.firstCell = triples;
  layer.cells = triples + 12;
  layer.corner = triples + 24;
  layer.points = changetype<Box>(triples + 36);
  layer.rivals = changetype<Box>(triples + 60);
  layer.target = changetype<Box>(triples + 84);
}

export function setGerms(index: i32, germs: CountTable): void {
  layerAt(index).germs = germs;
}
