/** Arithmetic on short vectors. */

export function dot(a: number[], b: number[]): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += a[axis] * b[axis];
  return sum;
}

export function norm(a: number[]): number {
  return Math.sqrt(dot(a, a));
}

export function minus(a: number[], b: number[]): number[] {
  return a.map((x, axis) => x - b[axis]);
}

export function scaled(a: number[], factor: number): number[] {
  return a.map((x) => x * factor);
}

export function unit(a: number[]): number[] {
  return scaled(a, 1 / norm(a));
}

export function cross(a: number[], b: number[]): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** In the first axes of `dim` dimensions. */
export function embedded(a: number[], dim: number): number[] {
  return Array.from({ length: dim }, (_, axis) => a[axis] ?? 0);
}

/** Points that coincide are listed once. */
export function distinctPoints<Point extends readonly number[]>(points: readonly Point[]): Point[] {
  return [...new Map(points.map((point) => [point.join(), point])).values()];
}

/** With `missing` on the axes that the space lacks. */
export function inThree(values: readonly number[], missing = 0): [number, number, number] {
  return [values[0] ?? missing, values[1] ?? missing, values[2] ?? missing];
}
