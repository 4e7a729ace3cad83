/**
 * The volume of a union of equal balls in 1, 2 or 3 dimensions, in closed form.
 *
 * The union is the sum of each ball's part in the Voronoi cell of its centre (Rataj & Saxl 1997, (2)). So every wall
 * between two cells takes from both balls what lies behind it, as seen from their centres. Each wall is clipped on its
 * own and no topology is built, so that ties, such as the corners of a cube, need no special care.
 */

import { ballVolume } from "./special.ts";

type Point = readonly number[];

export interface Union {
  volume(r: number): number;
  /** The derivative of the volume, from the right. */
  surface(r: number): number;
  /** The radii at which the volume is not smooth. */
  breaks(): number[];
}

/** A piece [from, to] of a line, measured from the foot of the perpendicular, which has the signed length `offset`. */
export interface Edge {
  offset: number;
  from: number;
  to: number;
}

/** A wall at distance `height` from the two centres that it parts. */
interface Wall {
  height: number;
  /** The part of the wall within r of a centre: its length or area, and the angle or solid angle that it fills. */
  within(r: number): { size: number; angle: number };
  breaks(): number[];
}

/** The angle under which the piece [from, to] of a line is seen from the distance `offset`. */
function angleOf(offset: number, from: number, to: number): number {
  return Math.atan2(offset * (to - from), offset * offset + from * to);
}

function pointWall(height: number): Wall {
  return { height, within: () => ({ size: 1, angle: 1 }), breaks: () => [height] };
}

/** The radii at which a growing ball passes the foot and the ends of an edge that is `distance` away. */
function edgeBreaks({ from, to }: Edge, distance: number): number[] {
  return (from < 0 && to > 0 ? [from, 0, to] : [from, to]).map((along) => Math.hypot(distance, along));
}

export function segmentWall(edge: Edge): Wall {
  const height = edge.offset;
  return {
    height,
    within(r) {
      const chord = Math.sqrt((r - height) * (r + height));
      const from = Math.max(edge.from, -chord);
      const to = Math.min(edge.to, chord);
      return from < to ? { size: to - from, angle: angleOf(height, from, to) } : { size: 0, angle: 0 };
    },
    breaks: () => edgeBreaks(edge, height),
  };
}

/** Each edge spans a signed triangle with the wall's foot. A disc about the foot cuts it to a triangle and sectors. */
function polygonWall(height: number, edges: Edge[]): Wall {
  const turn = edges.reduce((sum, { offset, from, to }) => sum + angleOf(offset, from, to), 0);
  return {
    height,
    within(r) {
      const discSquared = (r - height) * (r + height);
      let sectors = turn;
      let size = 0;
      let angle = turn;
      for (const edge of edges) {
        const { offset } = edge;
        const chord = Math.sqrt(Math.max(0, discSquared - offset * offset));
        const from = Math.max(edge.from, -chord);
        const to = Math.min(edge.to, chord);
        if (from >= to) continue;
        const squared = height * height + offset * offset;
        sectors -= angleOf(offset, from, to);
        size += (offset * (to - from)) / 2;
        const start = (height * from) / Math.sqrt(squared + from * from);
        angle -= angleOf(offset, start, (height * to) / Math.sqrt(squared + to * to));
      }
      return { size: size + (sectors * discSquared) / 2, angle: angle - (sectors * height) / r };
    },
    breaks: () => [height, ...edges.flatMap((edge) => edgeBreaks(edge, Math.hypot(height, edge.offset)))],
  };
}

/** Another centre, as seen from the one whose cell is being built. */
interface Neighbour {
  index: number;
  place: Point;
  x: number;
  y: number;
  z: number;
  squared: number;
}

/** The wall towards `facing`, up to `extent` from its foot, as far as none of the `neighbours` is nearer. */
type WallBuilder = (facing: Neighbour, neighbours: Neighbour[], extent: number) => Wall | undefined;

/**
 * The places v of the wall, counted from its foot, that a rival leaves to it: ⟨v, (x, y, z)⟩ ≤ limit. The way to the
 * rival from either centre serves as (x, y, z). The shorter one keeps its digits where two points nearly coincide.
 */
function boundOf(rival: Neighbour, facing: Neighbour): { x: number; y: number; z: number; limit: number } {
  const x = rival.place[0] - facing.place[0];
  const y = rival.place[1] - facing.place[1];
  const z = (rival.place[2] ?? 0) - (facing.place[2] ?? 0);
  const limit = (rival.x * x + rival.y * y + rival.z * z) / 2;
  return x * x + y * y + z * z < rival.squared ? { x, y, z, limit } : { x: rival.x, y: rival.y, z: rival.z, limit };
}

const clipSegment: WallBuilder = (facing, neighbours, extent) => {
  const distance = Math.sqrt(facing.squared);
  let [from, to] = [-extent, extent];
  for (const rival of neighbours) {
    if (rival === facing) continue;
    const { x, y, limit } = boundOf(rival, facing);
    const slope = (y * facing.x - x * facing.y) / distance;
    if (slope > 0) to = Math.min(to, limit / slope);
    if (slope < 0) from = Math.max(from, limit / slope);
    if (from >= to || (slope === 0 && limit < 0)) return undefined;
    if (rival.squared > facing.squared + 4 * Math.max(from * from, to * to)) break;
  }
  return segmentWall({ offset: distance / 2, from, to });
};

/** The part of a convex polygon, given as x₀, y₀, x₁, …, with a x + b y ≤ limit. */
function clip(corners: number[], a: number, b: number, limit: number): number[] {
  const kept: number[] = [];
  for (let i = 0, last = corners.length - 2; i < corners.length; last = i, i += 2) {
    const before = a * corners[last] + b * corners[last + 1] - limit;
    const here = a * corners[i] + b * corners[i + 1] - limit;
    if (before > 0 !== here > 0) {
      const t = here / (here - before);
      kept.push(
        corners[i] + t * (corners[last] - corners[i]),
        corners[i + 1] + t * (corners[last + 1] - corners[i + 1]),
      );
    }
    if (here <= 0) kept.push(corners[i], corners[i + 1]);
  }
  return kept;
}

function edgesOf(corners: number[]): Edge[] {
  const edges: Edge[] = [];
  for (let i = 0, last = corners.length - 2; i < corners.length; last = i, i += 2) {
    const [x, y] = [corners[last], corners[last + 1]];
    const [dx, dy] = [corners[i] - x, corners[i + 1] - y];
    const length = Math.sqrt(dx * dx + dy * dy);
    const [offset, from] = [(x * dy - y * dx) / length, (x * dx + y * dy) / length];
    if (length > 0 && offset !== 0) edges.push({ offset, from, to: from + length });
  }
  return edges;
}

const clipPolygon: WallBuilder = (facing, neighbours, extent) => {
  const distance = Math.sqrt(facing.squared);
  // Mirroring in this vector turns the wall's normal into the z axis.
  const { x, y } = facing;
  const z = facing.z + (facing.z < 0 ? -distance : distance);
  const scale = 1 / (distance * Math.abs(z));
  let corners = [-extent, -extent, extent, -extent, extent, extent, -extent, extent];
  for (const rival of neighbours) {
    if (rival === facing) continue;
    const bound = boundOf(rival, facing);
    const along = scale * (bound.x * x + bound.y * y + bound.z * z);
    corners = clip(corners, bound.x - along * x, bound.y - along * y, bound.limit);
    if (corners.length === 0) return undefined;
    let farthest = 0;
    for (let i = 0; i < corners.length; i += 2) farthest = Math.max(farthest, corners[i] ** 2 + corners[i + 1] ** 2);
    if (rival.squared > facing.squared + 4 * farthest) break;
  }
  return polygonWall(distance / 2, edgesOf(corners));
};

/** The other centres within `distance`, the nearest first. */
function neighboursOf(centre: Point, centres: Point[], distance: number): Neighbour[] {
  const neighbours: Neighbour[] = [];
  centres.forEach((other, index) => {
    const [x, y, z] = [other[0] - centre[0], other[1] - centre[1], (other[2] ?? 0) - (centre[2] ?? 0)];
    const squared = x * x + y * y + z * z;
    if (squared > 0 && squared < distance * distance) neighbours.push({ index, place: other, x, y, z, squared });
  });
  return neighbours.sort((a, b) => a.squared - b.squared);
}

function wallsOf(centres: Point[], dim: number, reach: number): Wall[] {
  if (dim === 1) {
    const places = centres.map(([x]) => x).sort((a, b) => a - b);
    return places.slice(1).map((x, i) => pointWall((x - places[i]) / 2));
  }
  const build = dim === 2 ? clipSegment : clipPolygon;
  return centres.flatMap((centre, index) => {
    const neighbours = neighboursOf(centre, centres, 2 * reach);
    return neighbours.flatMap((facing) => (facing.index > index && build(facing, neighbours, reach)) || []);
  });
}

/** The union of `balls` balls whose cells are parted by the given walls, each of which occurs `copies` times. */
export function unionBehind(walls: Wall[], balls: number, dim: number, copies = 1): Union {
  const sum = (r: number, term: (wall: Wall) => number): number =>
    2 * copies * walls.reduce((total, wall) => (wall.height <= r ? total + term(wall) : total), 0);
  const hidden = (wall: Wall, r: number): number => {
    const { size, angle } = wall.within(r);
    return (angle * r ** dim - size * wall.height) / dim;
  };
  return {
    volume: (r) => balls * ballVolume(dim) * r ** dim - sum(r, (wall) => hidden(wall, r)),
    surface: (r) => (balls * dim * ballVolume(dim) - sum(r, (wall) => wall.within(r).angle)) * r ** (dim - 1),
    breaks: () => walls.flatMap((wall) => wall.breaks()),
  };
}

/**
 * The union of equal balls about the points, which may coincide, for any radius up to `reach`.
 * Setting it up takes time quadratic in the number of points; each radius then takes linear time.
 */
export function unionOfBalls(points: readonly Point[], dim: number, reach: number): Union {
  const centres = [...new Map(points.map((point) => [point.join(), point])).values()];
  return unionBehind(wallsOf(centres, dim, reach), centres.length, dim);
}
