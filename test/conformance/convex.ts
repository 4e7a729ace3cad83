// Convex geometry by cutting planes, in f64. A body is a function that returns a half-space which holds the body but
// not the given point, or nothing if the point is inside.

export const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
export const add = (a, b, factor = 1) => a.map((x, i) => x + factor * b[i]);

export function distance(a, b) {
  let squared = 0;
  for (let i = 0; i < a.length; i++) squared += (a[i] - b[i]) ** 2;
  return Math.sqrt(squared);
}

export function rotate([x, y, z, w], vector) {
  const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  const v = [0, 1, 2].map((axis) => vector[axis] ?? 0);
  return add(v, cross([x, y, z], add(cross([x, y, z], v), v, w)), 2).slice(0, vector.length);
}

const worst = (planes, point, tolerance) =>
  planes
    .map(({ normal, offset }) => ({ normal, offset, excess: dot(normal, point) - offset }))
    .reduce((a, b) => (b.excess > (a?.excess ?? tolerance) ? b : a), undefined);

export function boxBody(box) {
  const planes = box.flatMap(([lower, upper], axis) => {
    const normal = box.map((_, other) => Number(other === axis));
    return [
      { normal, offset: upper },
      { normal: normal.map((x) => -x), offset: -lower },
    ];
  });
  return (point) => worst(planes, point, 1e-10 * (box[0][1] - box[0][0]));
}

export function grainBody(shape, centre, radius, rotation) {
  const inverse = rotation.map((x, i) => (i < 3 ? -x : x));
  return (point) => {
    const local = rotate(inverse, add(point, centre, -1)).map((x) => x / radius);
    const plane = worst(shape.kind === "polytope" ? shape.facets : tangent(shape, local), local, 1e-8);
    if (!plane) return undefined;
    const normal = rotate(rotation, plane.normal);
    return { normal, offset: plane.offset * radius + dot(normal, centre) };
  };
}

function tangent(shape, point) {
  const axes = shape.semiAxes ?? point.map(() => 1);
  const gauge = Math.hypot(...point.map((x, i) => x / axes[i]));
  if (gauge <= 1) return [];
  const gradient = point.map((x, i) => x / axes[i] ** 2 / gauge);
  const length = Math.hypot(...gradient);
  return [{ normal: gradient.map((x) => x / length), offset: 1 / length }];
}

// The point nearest to `point` that lies on `plane`, is moved along none of `pinned`, and satisfies `planes`.
function nearestOn(plane, point, planes, pinned) {
  // Twice: the tangent planes grow nearly parallel, and what one sweep leaves of their normals is not orthogonal.
  const free = [...pinned, ...pinned].reduce((normal, axis) => add(normal, axis, -dot(normal, axis)), plane.normal);
  const length = Math.hypot(...free);
  if (length < 1e-9) return undefined;
  const foot = add(point, free, (plane.offset - dot(plane.normal, point)) / length ** 2);
  let best = foot;
  for (let i = 0; best && i < planes.length; i++) {
    if (dot(planes[i].normal, best) - planes[i].offset <= 1e-12 * Math.abs(planes[i].offset)) continue;
    best = nearestOn(planes[i], foot, planes.slice(0, i), [...pinned, free.map((x) => x / length)]);
  }
  return best;
}

// From the origin to the intersection of the bodies; Infinity if that is empty.
export function distanceToAll(bodies, dim) {
  const origin = Array(dim).fill(0);
  const planes = [];
  for (let best = origin; best; ) {
    const cut = bodies.reduce((found, body) => found ?? body(best), undefined);
    if (!cut) return Math.hypot(...best);
    if (planes.length > 500) throw new Error("the cutting planes do not converge");
    best = nearestOn(cut, origin, planes, []);
    planes.unshift(cut);
  }
  return Infinity;
}
