/** The point, line or plane that a set of points lies in, if it fills no more. */
import { rangeAlong } from '../geometry/range.js';
import { dot, minus, norm, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import { countingUpTo, sortInSpace } from '../geometry/spatial-order.js';
import { ROUNDING } from './weigher.js';

/** Points printed with six digits stray this far from their plane, as a share of their extent along each axis. */
const FLATNESS = 1e-5;
/** They must also stray far less than they lie apart. One distant point makes any cloud look thin. */
const SHARE_OF_SPACING = 0.1;
/** Spreads of more than rounding are compared with this quantile of the distances between neighbours. */
const SPACING_QUANTILE = 0.25;

export interface Span {
  origin: Vector;
  /** Orthonormal, and fewer than the dimension. */
  axes: Vector[];
}

const vectorAt = (points: Float64Array, dimension: number, p: number): Vector => [
  points[dimension * p],
  points[dimension * p + 1],
  dimension === 3 ? points[dimension * p + 2] : 0,
];

const rejected = (vector: Vector, axes: Vector[]): Vector =>
  axes.reduce((rest, axis) => minus(rest, scaled(axis, dot(rest, axis))), vector);

/** Undefined if the points fill their space. Their largest coordinate must be near 1. */
export function spanOf(points: Float64Array, dimension: number): Span | undefined {
  // Each axis may have a unit of its own, so flatness is judged in a box of sides 1.
  const ranges = Array.from({ length: dimension }, (_, k) => rangeAlong(points, dimension, k));
  const factors = ranges.map(([low, high]) => (high - low > ROUNDING ? 1 / (high - low) : 0));
  const boxed = new Float64Array(points.length);
  for (let k = 0; k < dimension; k++) {
    for (let i = k; i < points.length; i += dimension) boxed[i] = (points[i] - ranges[k][0]) * factors[k];
  }
  const varying = [0, 1, 2].filter((k) => factors[k] > 0);
  const [first] = farthest(boxed, dimension, { origin: vectorAt(boxed, dimension, 0), axes: [] });
  const span: Span = { origin: vectorAt(boxed, dimension, first), axes: [] };
  const corners: number[] = [];
  while (corners.length < varying.length) {
    const [p, gap] = farthest(boxed, dimension, span);
    if (gap <= ROUNDING || (gap <= FLATNESS && gap <= SHARE_OF_SPACING * spacingOf(boxed, dimension))) break;
    corners.push(p);
    extend(span, vectorAt(boxed, dimension, p));
  }
  if (corners.length === dimension) return undefined;

  const found: Span = { origin: vectorAt(points, dimension, first), axes: [] };
  if (corners.length < varying.length) for (const p of corners) extend(found, vectorAt(points, dimension, p));
  else {
    // Along the axes, coordinates stay exact.
    for (const k of varying) found.origin[k] = 0;
    found.axes = varying.map((k) => [+(k === 0), +(k === 1), +(k === 2)]);
  }
  return found;
}

function extend({ origin, axes }: Span, point: Vector): void {
  // The second pass removes what rounding left of the earlier axes.
  axes.push(unit(rejected(rejected(minus(point, origin), axes), axes)));
}

function farthest(points: Float64Array, dimension: number, span: Span): [point: number, gap: number] {
  const { gaps } = project(points, dimension, span);
  let p = 0;
  for (let i = 1; i < gaps.length; i++) if (gaps[i] > gaps[p]) p = i;
  return [p, gaps[p]];
}

function spacingOf(points: Float64Array, dimension: number): number {
  const order = countingUpTo(points.length / dimension);
  sortInSpace(points, dimension, order);
  const steps = Float64Array.from(order.subarray(1), (p, i) =>
    norm(minus(vectorAt(points, dimension, p), vectorAt(points, dimension, order[i]))),
  );
  const apart = steps.filter((step) => step > 0).sort();
  return apart[Math.floor(SPACING_QUANTILE * apart.length)];
}

/** The coordinates of points along a span's axes, and their distances from it. */
export function project(
  points: Float64Array,
  dimension: number,
  { origin, axes }: Span,
): { along: Float64Array; gaps: Float64Array } {
  const rank = axes.length;
  const gaps = new Float64Array(points.length / dimension);
  const along = new Float64Array(rank * gaps.length);
  const [from, basis] = [Float64Array.from(origin), Float64Array.from(axes.flat())];
  for (let p = 0; p < gaps.length; p++) {
    let x = points[dimension * p] - from[0];
    let y = points[dimension * p + 1] - from[1];
    let z = dimension === 3 ? points[dimension * p + 2] - from[2] : 0;
    for (let i = 0; i < rank; i++) {
      const length = (along[rank * p + i] = x * basis[3 * i] + y * basis[3 * i + 1] + z * basis[3 * i + 2]);
      x -= length * basis[3 * i];
      y -= length * basis[3 * i + 1];
      z -= length * basis[3 * i + 2];
    }
    gaps[p] = Math.sqrt(x * x + y * y + z * z);
  }
  return { along, gaps };
}
