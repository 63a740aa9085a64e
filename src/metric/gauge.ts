/** Lengths and shapes in the metric, for the kernels. */
import { turnsLeft } from '../delaunay/planar/filters.js';
import type { CurveTable } from '../geometry/planar/curves.js';
import { Point } from '../mesh/layout.js';

/**
 * Vertex v has four doubles from `v << Point.Shift` in `roots`. The first three are the square root of its tensor,
 * which maps an edge to a vector whose length should be 1.
 */
export const enum Root {
  XX,
  XY,
  YY,
  /** A cell of the background mesh near the vertex. */
  Home,
}

export interface Tensors {
  roots: Float64Array;
  /** At the same offsets: the gradient of minus the logarithm of the short size, by a step in the metric. */
  trends: Float64Array;
}

/** What every kernel needs to know. */
export interface Space extends Tensors {
  curves: CurveTable;
  keepBoundary: boolean;
  /** Tells this application of a kernel from all others, in the vertices' `turns`. */
  pass: number;
  /** Only cells with a corner that was touched in this pass or a later one are looked at. */
  since: number;
}

/** The lengths that count as 1. */
export const SHORTEST = 0.7;
export const LONGEST = 1.42;
/** Polishing aims this far inside its targets, since a length is only an estimate. */
export const MARGIN = 1.05;

/** The share of its quality that a triangle loses for a straight angle in the plane. */
const BLUNT = 0.3;
/** The metric is far from constant on an edge whose two images differ by more than this share, squared. */
const UNEVEN = 0.6;
/** Sides that close no triangle leave it this share of its area in the mean metric, so that it can still be ranked. */
const TOKEN_AREA = 0.05;

export class Gauge {
  /** After `length`: the edge in the mean metric of its ends. */
  x = 0.5;
  y = 0.5;
  /** After `shape`: the squares of the sides, and twice the area. */
  ab = 0.5;
  bc = 0.5;
  ca = 0.5;
  area = 0.5;

  private readonly roots: Float64Array;
  private readonly trends: Float64Array;

  constructor(
    private readonly points: Float64Array,
    { roots, trends }: Tensors,
  ) {
    this.roots = roots;
    this.trends = trends;
  }

  /** The root varies linearly along the edge, so that a metric that turns is followed through its turn. */
  length(a: number, b: number): number {
    const { points, roots } = this;
    a <<= Point.Shift;
    b <<= Point.Shift;
    // prettier-ignore
    const dx = points[b] - points[a], dy = points[b + 1] - points[a + 1],
      ax = roots[a] * dx + roots[a + 1] * dy, ay = roots[a + 1] * dx + roots[a + 2] * dy,
      bx = roots[b] * dx + roots[b + 1] * dy, by = roots[b + 1] * dx + roots[b + 2] * dy,
      x = (this.x = (ax + bx) / 2), y = (this.y = (ay + by) / 2), u = bx - ax, v = by - ay,
      middle = x * x + y * y, change = u * u + v * v, mixed = x * u + y * v;
    if (change < 0.05 * middle) return Math.sqrt(middle);
    // The midpoint rule on four pieces.
    // prettier-ignore
    const inner = middle + change / 64, outer = middle + (9 * change) / 64, { trends } = this,
      // In the metric the edge is a bow, about (u, v) / 9 off the line between its ends, where the size is another.
      swell = ((trends[a] + trends[b]) * u + (trends[a + 1] + trends[b + 1]) * v) / 18;
    return (
      (Math.sqrt(Math.abs(inner + mixed / 4)) +
        Math.sqrt(Math.abs(inner - mixed / 4)) +
        (Math.sqrt(Math.abs(outer + 0.75 * mixed)) + Math.sqrt(Math.abs(outer - 0.75 * mixed)))) /
      (4 * (1 + Math.min(Math.max(swell, -0.25), 0.5)))
    );
  }

  /** Measures a triangle in the mean metric of its corners or, where the metric turns within it, by its sides. */
  shape(a: number, b: number, c: number): void {
    const { points, roots } = this;
    // prettier-ignore
    const i = a << Point.Shift, j = b << Point.Shift, k = c << Point.Shift,
      xx = (roots[i] + roots[j] + roots[k]) / 3, xy = (roots[i + 1] + roots[j + 1] + roots[k + 1]) / 3,
      yy = (roots[i + 2] + roots[j + 2] + roots[k + 2]) / 3,
      ux = points[j] - points[i], uy = points[j + 1] - points[i + 1],
      vx = points[k] - points[i], vy = points[k + 1] - points[i + 1],
      px = xx * ux + xy * uy, py = xy * ux + yy * uy, qx = xx * vx + xy * vy, qy = xy * vx + yy * vy;
    this.ab = px * px + py * py;
    this.ca = qx * qx + qy * qy;
    this.bc = (qx - px) * (qx - px) + (qy - py) * (qy - py);
    this.area = Math.abs(px * qy - py * qx);
    if (
      this.change(i, j) > UNEVEN * this.ab ||
      this.change(j, k) > UNEVEN * this.bc ||
      this.change(k, i) > UNEVEN * this.ca
    ) {
      this.shapeBySides(a, b, c);
    }
  }

  /** The squared difference between an edge's images at its two ends, which are given as offsets. */
  private change(i: number, j: number): number {
    const { points, roots } = this;
    // prettier-ignore
    const dx = points[j] - points[i], dy = points[j + 1] - points[i + 1], xy = roots[j + 1] - roots[i + 1],
      u = (roots[j] - roots[i]) * dx + xy * dy, v = xy * dx + (roots[j + 2] - roots[i + 2]) * dy;
    return u * u + v * v;
  }

  /** Heron's area, but no more than the longer sides explain: a flat triangle must not pass for a good one. */
  private shapeBySides(a: number, b: number, c: number): void {
    // prettier-ignore
    const ab = this.length(a, b) ** 2, bc = this.length(b, c) ** 2, ca = this.length(c, a) ** 2,
      most = this.area * Math.sqrt(Math.max(ab / this.ab, bc / this.bc, ca / this.ca)),
      heron = Math.sqrt(Math.max(4 * ab * bc - (ab + bc - ca) ** 2, 0)) / 2;
    this.area = Math.min(Math.max(heron, TOKEN_AREA * this.area), most);
    this.ab = ab;
    this.bc = bc;
    this.ca = ca;
  }

  /** After `shape`: the sine of the least angle. */
  get sine(): number {
    return this.area / Math.sqrt(Math.max(this.ab * this.bc, this.bc * this.ca, this.ca * this.ab));
  }

  /**
   * 1 for an equilateral triangle in the metric, and 0 if the triangle is not positive. Of two that are alike there,
   * the one without a blunt angle in the plane is the better.
   */
  quality(a: number, b: number, c: number): number {
    const { points } = this;
    if (!turnsLeft(points, a, b, c)) return 0;
    this.shape(a, b, c);
    a <<= Point.Shift;
    b <<= Point.Shift;
    c <<= Point.Shift;
    // prettier-ignore
    const ux = points[b] - points[a], uy = points[b + 1] - points[a + 1],
      vx = points[c] - points[a], vy = points[c + 1] - points[a + 1], wx = vx - ux, wy = vy - uy,
      u = ux * ux + uy * uy, v = vx * vx + vy * vy, w = wx * wx + wy * wy,
      // The squared cosine of an obtuse angle.
      bluntness = w > u + v ? (w - u - v) ** 2 / (4 * u * v)
        : u > v + w ? (u - v - w) ** 2 / (4 * v * w)
        : v > u + w ? (v - u - w) ** 2 / (4 * u * w) : 0;
    return ((2 * Math.sqrt(3) * this.area) / (this.ab + this.bc + this.ca)) * (1 - BLUNT * bluntness);
  }

  /** The share of the way from a to b that halves the edge, if the size along it changes linearly. */
  middle(a: number, b: number): number {
    const { points, roots } = this;
    a <<= Point.Shift;
    b <<= Point.Shift;
    // prettier-ignore
    const dx = points[b] - points[a], dy = points[b + 1] - points[a + 1],
      atA = (roots[a] * dx + roots[a + 1] * dy) ** 2 + (roots[a + 1] * dx + roots[a + 2] * dy) ** 2,
      atB = (roots[b] * dx + roots[b + 1] * dy) ** 2 + (roots[b + 1] * dx + roots[b + 2] * dy) ** 2;
    return Math.min(Math.max(1 / (1 + Math.sqrt(Math.sqrt(atA / atB))), 0.3), 0.7);
  }

  /** The cosine, nearly, between an edge and the short axis. 1 where the metric has no axes. */
  steepness(a: number, b: number): number {
    const { points, roots } = this;
    this.length(a, b);
    a <<= Point.Shift;
    b <<= Point.Shift;
    // prettier-ignore
    const xx = roots[a] + roots[b], xy = roots[a + 1] + roots[b + 1], yy = roots[a + 2] + roots[b + 2],
      greater = (xx + yy + Math.sqrt((xx - yy) ** 2 + 4 * xy * xy)) / 4,
      square = (points[b] - points[a]) ** 2 + (points[b + 1] - points[a + 1]) ** 2;
    return Math.sqrt((this.x * this.x + this.y * this.y) / square) / greater;
  }
}
