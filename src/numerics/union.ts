/**
 * The volume of a union of equal balls in 1, 2 or 3 dimensions, in closed form.
 *
 * The union is the sum of each ball's part in the Voronoi cell of its centre (Rataj & Saxl 1997, (2)). So every wall
 * between two cells takes from both balls what lies behind it, as seen from their centres.
 */

import { ballVolume } from "./special.ts";
import { distinctPoints } from "./vector.ts";
import { type Edge, type Point, type Polygon, voronoiPolygons, voronoiSegments } from "./voronoi.ts";

export interface Union {
  volume(r: number): number;
  /** The derivative of the volume, from the right. */
  surface(r: number): number;
  /** The radii at which the volume is not smooth. */
  breaks(): number[];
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
function polygonWall({ height, edges }: Polygon): Wall {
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

function wallsOf(centres: Point[], dim: number, reach: number): Wall[] {
  if (dim === 2) return voronoiSegments(centres, reach).map(segmentWall);
  if (dim === 3) return voronoiPolygons(centres, reach).map(polygonWall);
  const places = centres.map(([x]) => x).sort((a, b) => a - b);
  return places.slice(1).map((x, i) => pointWall((x - places[i]) / 2));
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
  const centres = distinctPoints(points);
  return unionBehind(wallsOf(centres, dim, reach), centres.length, dim);
}
