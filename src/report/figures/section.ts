/** What a plane z = const shows of a grain. In one and two dimensions that is the whole grain. */

import type { Shape } from "../../model/shape.ts";
import { hullPolygon } from "../../numerics/quickhull.ts";
import { cross, inThree, norm, scaled, unit } from "../../numerics/vector.ts";
import type { Outline } from "../plots/figure.ts";

const ELLIPSE_CORNERS = 64;

/** A grain in space, with the cutting plane at z = 0. */
interface Placement {
  centre: number[];
  radius: number;
  /** A unit quaternion (x, y, z, w). */
  rotation: number[];
}

function turned(vector: number[], [x, y, z, w]: number[]): number[] {
  const v = inThree(vector);
  const twice = scaled(cross([x, y, z], v), 2);
  return cross([x, y, z], twice).map((term, axis) => v[axis] + w * twice[axis] + term);
}

function placed(point: number[], { centre, radius, rotation }: Placement): number[] {
  return turned(point, rotation).map((value, axis) => centre[axis] + radius * value);
}

/** The section is the hull of the places where the plane cuts the segments between vertices. */
function polytopeSection(vertices: number[][]): Outline | undefined {
  const [below, above] = [vertices.filter(([, , z]) => z < 0), vertices.filter(([, , z]) => z > 0)];
  const cuts = below.flatMap((a) =>
    above.map((b) => [0, 1].map((axis) => a[axis] + ((b[axis] - a[axis]) * a[2]) / (a[2] - b[2]))),
  );
  const points = [...cuts, ...vertices.filter(([, , z]) => z === 0).map(([x, y]) => [x, y])];
  return points.length >= 3 ? { corners: hullPolygon(points) } : undefined;
}

/** The ellipsoid is the image of the unit ball, in which the plane cuts out a circle. */
function ellipsoidSection(semiAxes: number[], grain: Placement): Outline | undefined {
  const stretched = (point: number[]): number[] => point.map((value, axis) => value * (semiAxes[axis] ?? 1));
  const [x, y, z, w] = grain.rotation;
  const slope = stretched(turned([0, 0, grain.radius], [-x, -y, -z, w]));
  const offset = -grain.centre[2] / norm(slope);
  if (!(Math.abs(offset) < 1)) return undefined;
  const normal = unit(slope);
  const first = unit(cross(normal, Math.abs(normal[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));
  const second = cross(normal, first);
  const size = Math.sqrt(1 - offset ** 2);
  const corners = Array.from({ length: ELLIPSE_CORNERS }, (_, k) => {
    const angle = (2 * Math.PI * k) / ELLIPSE_CORNERS;
    const point = normal.map(
      (n, axis) => offset * n + size * (Math.cos(angle) * first[axis] + Math.sin(angle) * second[axis]),
    );
    return placed(stretched(point), grain).slice(0, 2);
  });
  return { corners };
}

/** Undefined where the plane misses the grain. On a line every grain is an interval, which is a ball. */
export function sectionOf(shape: Shape, grain: Placement, dim: number): Outline | undefined {
  if (dim > 1 && shape.kind === "polytope")
    return polytopeSection(shape.vertices.map((vertex) => placed(vertex, grain)));
  if (dim > 1 && shape.kind === "ellipsoid") return ellipsoidSection(shape.semiAxes, grain);
  const [x, y, z] = grain.centre;
  return Math.abs(z) < grain.radius ? { centre: [x, y], radius: Math.sqrt(grain.radius ** 2 - z ** 2) } : undefined;
}
