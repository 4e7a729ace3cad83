/**
 * The walls between the Voronoi cells of points in the plane or in space. Each wall is clipped on its own and no
 * topology is built, so that ties, such as the corners of a cube, need no special care.
 */

export type Point = readonly number[];

/** A piece [from, to] of a line, measured from the foot of the perpendicular, which has the signed length `offset`. */
export interface Edge {
  offset: number;
  from: number;
  to: number;
}

/** A convex polygon at distance `height` from the two centres that it parts. Its edges are seen from their midpoint. */
export interface Polygon {
  height: number;
  edges: Edge[];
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
type WallBuilder<Wall> = (facing: Neighbour, neighbours: Neighbour[], extent: number) => Wall | undefined;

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

const clipSegment: WallBuilder<Edge> = (facing, neighbours, extent) => {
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
  return { offset: distance / 2, from, to };
};

/** The line a x + b y = offset, with a unit normal (a, b). It runs in the direction (−b, a). */
interface Line {
  a: number;
  b: number;
  offset: number;
}

/**
 * A corner of a convex polygon, and the line on which the boundary leaves it. New corners are found from the lines,
 * not from old corners, so that they keep their digits however far away those are.
 */
interface Corner {
  x: number;
  y: number;
  line: Line;
}

function edgeBetween({ x, y, line: { a, b, offset } }: Corner, next: Corner): Edge {
  return { offset, from: a * y - b * x, to: a * next.y - b * next.x };
}

/** Whether a line lies beyond a cut that is parallel to it within rounding; undefined if the two cross. */
function liesBeyond({ a, b, offset }: Line, cut: Line): boolean | undefined {
  return Math.abs(a * cut.b - b * cut.a) < 1e-14 ? offset * (a * cut.a + b * cut.b) > cut.offset : undefined;
}

/** The part of a convex polygon on the inner side of a line. */
function clip(corners: Corner[], cut: Line): Corner[] {
  // The walls of coplanar points are long strips, whose far corners cannot tell one parallel from another.
  const isOutside = corners.map(
    ({ x, y, line }, i) =>
      liesBeyond(line, cut) ??
      liesBeyond(corners[(i || corners.length) - 1].line, cut) ??
      cut.a * x + cut.b * y > cut.offset,
  );
  if (!isOutside.includes(true)) return corners;
  const kept: Corner[] = [];
  corners.forEach((corner, i) => {
    const next = corners[(i + 1) % corners.length];
    const outside = isOutside[i];
    if (!outside) kept.push(corner);
    if (outside === isOutside[(i + 1) % corners.length]) return;
    const { a, b, offset } = corner.line;
    const { from, to } = edgeBetween(corner, next);
    const crossing = (cut.offset - offset * (a * cut.a + b * cut.b)) / (a * cut.b - b * cut.a);
    const [first, last] = from < to ? [from, to] : [to, from];
    const along = crossing > first ? Math.min(crossing, last) : first;
    kept.push({ x: a * offset - b * along, y: b * offset + a * along, line: outside ? corner.line : cut });
  });
  return kept;
}

/** At a tie a wall is a sliver, where rounding can run an edge backwards. With its sign it cancels the others. */
function edgesOf(corners: Corner[]): Edge[] {
  return corners
    .map((corner, i) => edgeBetween(corner, corners[(i + 1) % corners.length]))
    .filter(({ offset, from, to }) => offset !== 0 && from !== to)
    .map((edge) => (edge.from < edge.to ? edge : { offset: -edge.offset, from: -edge.from, to: -edge.to }));
}

function squareOf(half: number): Corner[] {
  return [1, 0, -1, 0].map((a, side) => {
    const b = [0, 1, 0, -1][side];
    return { x: (a + b) * half, y: (b - a) * half, line: { a, b, offset: half } };
  });
}

const clipPolygon: WallBuilder<Polygon> = (facing, neighbours, extent) => {
  const distance = Math.sqrt(facing.squared);
  // Mirroring in this vector turns the wall's normal into the z axis.
  const { x, y } = facing;
  const z = facing.z + (facing.z < 0 ? -distance : distance);
  const scale = 1 / (distance * Math.abs(z));
  let corners = squareOf(extent);
  for (const rival of neighbours) {
    if (rival === facing) continue;
    const bound = boundOf(rival, facing);
    const along = scale * (bound.x * x + bound.y * y + bound.z * z);
    const [a, b] = [bound.x - along * x, bound.y - along * y];
    const length = Math.sqrt(a * a + b * b);
    if (length > 0) corners = clip(corners, { a: a / length, b: b / length, offset: bound.limit / length });
    if (corners.length === 0 || (length === 0 && bound.limit < 0)) return undefined;
    if (corners.every((corner) => rival.squared > facing.squared + 4 * (corner.x ** 2 + corner.y ** 2))) break;
  }
  return { height: distance / 2, edges: edgesOf(corners) };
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

function wallsOf<Wall>(centres: Point[], reach: number, build: WallBuilder<Wall>): Wall[] {
  return centres.flatMap((centre, index) => {
    const neighbours = neighboursOf(centre, centres, 2 * reach);
    return neighbours.flatMap((facing) => (facing.index > index && build(facing, neighbours, reach)) || []);
  });
}

/** The walls between distinct points in the plane, as far as they lie within `reach` of those points. */
export function voronoiSegments(centres: Point[], reach: number): Edge[] {
  return wallsOf(centres, reach, clipSegment);
}

/** The same in space. */
export function voronoiPolygons(centres: Point[], reach: number): Polygon[] {
  return wallsOf(centres, reach, clipPolygon);
}
