import { enlarged } from '../../../../threads/shared.js';
import { MeshloomError } from '../../../errors.js';
import { inSphereAt } from '../../../geometry/predicates.js';
import { exactOrientation, exactSphereSide, type Integers, lastPlace, toInteger } from './integers.js';
import { Points, UNDERFLOW } from './points.js';

/** A position along a segment is a multiple of 2^-52. */
const PARAMETER_BITS = 52;
/** The corners of a tetrahedron around the model, in units of the model's size. It is positively oriented. */
const HULL = [1, 1, 1, 1, -1, -1, -1, -1, 1, -1, 1, -1].map((sign) => 16 * sign);

/** Causes of `failure` that several steps can meet. */
export const CROSSED = 'facets cross or touch there';
export const CROWDED = 'an edge runs too close to another part of the surface';

/**
 * Whether four of the points are the corners of a rectangle with two sides along an axis, and so on a circle. Every
 * extrusion is full of them, and a true zero is the slowest answer of the exact predicate.
 */
function hasRectangle(x: Float64Array, points: number[]): boolean {
  for (let k = 0; k < 3; k++) {
    const i = (k + 1) % 3;
    const j = (k + 2) % 3;
    let low = NaN;
    let high = NaN;
    for (let m = 1; m < points.length; m++) {
      for (let n = 0; n < m; n++) {
        const p = 3 * points[m];
        const q = 3 * points[n];
        if (x[p + i] !== x[q + i] || x[p + j] !== x[q + j]) continue;
        if (Math.min(x[p + k], x[q + k]) === low && Math.max(x[p + k], x[q + k]) === high) return true;
        low = Math.min(x[p + k], x[q + k]);
        high = Math.max(x[p + k], x[q + k]);
      }
    }
  }
  return false;
}

/**
 * The input points, four corners around them, the scaffold, and the Steiner points. One on a segment may mean exactly
 * p + t (q - p): `x` holds it rounded, while `orient` and `inSphere` answer for the point that is meant.
 */
export class Vertices extends Points {
  /** What `x` has been divided by: a power of two that keeps the predicates clear of overflow. */
  readonly scale: number;
  count: number;
  /** The first of the four enclosing corners, which is also the number of input points. */
  readonly hull: number;
  /** The first vertex after the scaffold. */
  firstSteiner: number;
  /** A bound on the rounding of each coordinate; 0 for a vertex that is exactly its doubles. */
  private rounding: Float64Array;
  /** Exact coordinates in multiples of 2^unit. Those of input points are made on demand. */
  private readonly integers = new Map<number, Integers>();
  /** What `squeeze` has multiplied each axis by. */
  private factors = [1, 1, 1];
  private readonly unit: number;

  constructor(points: Float64Array) {
    super(new Float64Array(2 * (points.length + HULL.length)));
    let [largest, least] = [0, Infinity];
    for (let i = 0; i < points.length; i++) {
      largest = Math.max(largest, Math.abs(points[i]));
      if (points[i] !== 0) least = Math.min(least, Math.abs(points[i]));
    }
    this.scale = 2 ** (lastPlace(largest) + 53);
    this.hull = points.length / 3;
    this.count = this.firstSteiner = this.hull + 4;
    for (let i = 0; i < points.length; i++) this.x[i] = points[i] / this.scale;
    this.x.set(HULL, points.length);
    this.unit = lastPlace(least / this.scale) - PARAMETER_BITS;
    this.rounding = new Float64Array(2 * this.count);
  }

  /** Adds a vertex that may still be moved, and so never meets one on a segment in a predicate. */
  add(position: ArrayLike<number>): number {
    if (this.count === this.rounding.length) {
      this.x = enlarged(this.x, 0);
      this.rounding = enlarged(this.rounding, 0);
    }
    this.x.set(position, 3 * this.count);
    return this.count++;
  }

  /** Takes back the vertices from `first` on, which no cell may have. */
  dropFrom(first: number): void {
    this.count = first;
  }

  /** Adds a vertex that is exactly its doubles. */
  addFree(position: number[]): number {
    return this.add(position.map((value) => (lastPlace(value) < this.unit ? 0 : value)));
  }

  /** Adds the point p + t (q - p) between two input points. */
  addOnSegment(p: number, q: number, t: number): number {
    const [from, to] = [this.position(p), this.position(q)];
    const position = this.between(p, q, t);
    const [low, high] = [this.exact(p), this.exact(q)];
    const steps = BigInt(t * 2 ** PARAMETER_BITS);
    const exact = low.map((start, k) => start + ((steps * (high[k] - start)) >> BigInt(PARAMETER_BITS))) as Integers;
    let rounding = 0;
    position.forEach((value, k) => {
      if ((value === 0 || lastPlace(value) >= this.unit) && toInteger(value, this.unit) === exact[k]) return;
      rounding = Math.max(rounding, Number.EPSILON * (Math.abs(value) + 2 * t * Math.abs(to[k] - from[k])));
    });
    const v = this.add(position);
    this.rounding[v] = rounding;
    this.integers.set(v, exact);
    return v;
  }

  /** Scales each axis by a power of two, until `round`. The enclosing corners stay, and `addOnSegment` is ruled out. */
  squeeze(factors: number[]): void {
    this.factors = this.factors.map((factor, k) => factor * factors[k]);
    for (let i = 0; i < 3 * this.count; i++) {
      if (i < 3 * this.hull || i >= 3 * this.hull + HULL.length) this.x[i] *= factors[i % 3];
    }
  }

  /** From here on each vertex is its rounded coordinates, in the model's own shape. */
  round(): void {
    this.rounding.fill(0);
    this.squeeze(this.factors.map((factor) => 1 / factor));
  }

  move(v: number, position: number[]): void {
    for (let k = 0; k < 3; k++) this.x[3 * v + k] = position[k];
  }

  /** The error for a boundary that cannot be recovered near vertex v. */
  failure(v: number, cause: string): MeshloomError {
    const place = this.position(v).map((value, k) => Number(((value / this.factors[k]) * this.scale).toPrecision(9)));
    return new MeshloomError('INVALID_GEOMETRY', `the boundary cannot be meshed near (${place.join(', ')}): ${cause}`);
  }

  /** 1 when d is on the side of the right-hand normal of a, b, c; 0 in their plane; otherwise -1. */
  orient(a: number, b: number, c: number, d: number): number {
    const { x, rounding } = this;
    if (a === d || b === d || c === d || a === b || a === c || b === c) return 0;
    const slack = 6 * Math.max(rounding[a], rounding[b], rounding[c], rounding[d]);
    // prettier-ignore
    const
      bx = x[3 * b] - x[3 * a], by = x[3 * b + 1] - x[3 * a + 1], bz = x[3 * b + 2] - x[3 * a + 2],
      cx = x[3 * c] - x[3 * a], cy = x[3 * c + 1] - x[3 * a + 1], cz = x[3 * c + 2] - x[3 * a + 2],
      dx = x[3 * d] - x[3 * a], dy = x[3 * d + 1] - x[3 * a + 1], dz = x[3 * d + 2] - x[3 * a + 2];
    const volume = bx * (cy * dz - cz * dy) + by * (cz * dx - cx * dz) + bz * (cx * dy - cy * dx);
    // Rounding moves each row by at most `slack` in the 1-norm, and a determinant is at most the product of the norms.
    const lb = Math.abs(bx) + Math.abs(by) + Math.abs(bz) + slack;
    const lc = Math.abs(cx) + Math.abs(cy) + Math.abs(cz) + slack;
    const ld = Math.abs(dx) + Math.abs(dy) + Math.abs(dz) + slack;
    if (Math.abs(volume) > slack * (lb * lc + lb * ld + lc * ld) + 1e-15 * lb * lc * ld + UNDERFLOW)
      return volume > 0 ? 1 : -1;
    if (slack === 0) return Math.sign(this.volume(a, b, c, d)) | 0;
    return exactOrientation(this.exact(a), this.exact(b), this.exact(c), this.exact(d));
  }

  /**
   * Whether p is inside the sphere of the positive tetrahedron a, b, c, d. A tie is broken as if each vertex were
   * lifted off the paraboloid, by infinitely more than the vertex before it.
   */
  inSphere(a: number, b: number, c: number, d: number, p: number): boolean {
    let side = this.sphereSide(a, b, c, d, p);
    for (let limit = this.count; side === 0;) {
      const last = Math.max(a < limit ? a : -1, b < limit ? b : -1, c < limit ? c : -1, d < limit ? d : -1);
      if (p > last) return false;
      side = this.orient(a === last ? p : a, b === last ? p : b, c === last ? p : c, d === last ? p : d);
      limit = last;
    }
    return side > 0;
  }

  private sphereSide(a: number, b: number, c: number, d: number, p: number): number {
    const { x, rounding } = this;
    const slack = 6 * Math.max(rounding[a], rounding[b], rounding[c], rounding[d], rounding[p]);
    // prettier-ignore
    const
      ax = x[3 * a] - x[3 * p], ay = x[3 * a + 1] - x[3 * p + 1], az = x[3 * a + 2] - x[3 * p + 2],
      bx = x[3 * b] - x[3 * p], by = x[3 * b + 1] - x[3 * p + 1], bz = x[3 * b + 2] - x[3 * p + 2],
      cx = x[3 * c] - x[3 * p], cy = x[3 * c + 1] - x[3 * p + 1], cz = x[3 * c + 2] - x[3 * p + 2],
      dx = x[3 * d] - x[3 * p], dy = x[3 * d + 1] - x[3 * p + 1], dz = x[3 * d + 2] - x[3 * p + 2],
      ab = ax * by - bx * ay, ac = ax * cy - cx * ay, ad = ax * dy - dx * ay,
      bc = bx * cy - cx * by, bd = bx * dy - dx * by, cd = cx * dy - dx * cy,
      aa = ax * ax + ay * ay + az * az, bb = bx * bx + by * by + bz * bz,
      cc = cx * cx + cy * cy + cz * cz, dd = dx * dx + dy * dy + dz * dz;
    const power =
      aa * (bz * cd - cz * bd + dz * bc) -
      bb * (az * cd - cz * ad + dz * ac) +
      cc * (az * bd - bz * ad + dz * ab) -
      dd * (az * bc - bz * ac + cz * ab);
    if (slack === 0) {
      // The square of the bound below, or more.
      if (power * power > 6.4e-29 * aa * bb * cc * dd * (aa + bb + cc + dd) + UNDERFLOW) return power > 0 ? 1 : -1;
      if (hasRectangle(x, [a, b, c, d, p])) return 0;
      return Math.sign(inSphereAt(x, 3 * a, 3 * b, 3 * c, 3 * d, 3 * p)) | 0;
    }
    // prettier-ignore
    const la = Math.sqrt(aa) + slack, lb = Math.sqrt(bb) + slack, lc = Math.sqrt(cc) + slack, ld = Math.sqrt(dd) + slack;
    // The bound of `orient`, with Euclidean norms, for each of the four terms.
    const relative = 2 * slack * (1 / la + 1 / lb + 1 / lc + 1 / ld) + 4e-15;
    if (Math.abs(power) > la * lb * lc * ld * (la + lb + lc + ld) * relative) return power > 0 ? 1 : -1;
    return exactSphereSide(this.exact(a), this.exact(b), this.exact(c), this.exact(d), this.exact(p));
  }

  private exact(v: number): Integers {
    let exact = this.integers.get(v);
    if (!exact)
      this.integers.set(v, (exact = this.position(v).map((value) => toInteger(value, this.unit)) as Integers));
    return exact;
  }
}
