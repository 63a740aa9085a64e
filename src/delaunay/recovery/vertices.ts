import { MeshloomError } from '../../errors.js';
import { inSphereAt, orient3dAt } from '../../geometry/predicates.js';

/** A position along a segment is a multiple of 2^-52. */
const PARAMETER_BITS = 52;
/** The corners of a tetrahedron around the model, in units of the model's size. It is positively oriented. */
const HULL = [1, 1, 1, 1, -1, -1, -1, -1, 1, -1, 1, -1].map((sign) => 16 * sign);

type Integers = [bigint, bigint, bigint];

const bits = new DataView(new ArrayBuffer(8));

/** The power of two that the last bit of a double stands for. */
function lastPlace(value: number): number {
  bits.setFloat64(0, value);
  return Math.max((bits.getUint16(0) >> 4) & 0x7ff, 1) - 1075;
}

/** `value / 2^unit`, rounded down. */
function toInteger(value: number, unit: number): bigint {
  const place = lastPlace(value);
  return BigInt(value / 2 ** place) << BigInt(place - unit);
}

function determinant(a: Integers, b: Integers, c: Integers): bigint {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

const lift = (a: Integers): bigint => a[0] * a[0] + a[1] * a[1] + a[2] * a[2];
const signOf = (value: bigint): number => (value > 0n ? 1 : value < 0n ? -1 : 0);

/**
 * The input points, then four corners around them, then the Steiner points. A Steiner point on a segment means exactly
 * p + t (q - p): `x` holds it rounded, while `orient` and `inSphere` answer for the point that is meant.
 */
export class Vertices {
  /** Coordinates divided by `scale`, a power of two that keeps the predicates clear of overflow. */
  x: Float64Array;
  readonly scale: number;
  count: number;
  /** The first of the four enclosing corners, which is also the number of input points. */
  readonly hull: number;
  readonly firstSteiner: number;
  /** A bound on the rounding of each coordinate; 0 for a vertex that is exactly its doubles. */
  private readonly rounding: number[];
  /** Exact coordinates in multiples of 2^unit. Those of input points are made on demand. */
  private readonly integers: (Integers | undefined)[];
  private readonly unit: number;

  constructor(points: Float64Array) {
    const largest = points.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    this.scale = 2 ** (lastPlace(largest) + 53);
    this.hull = points.length / 3;
    this.count = this.firstSteiner = this.hull + 4;
    this.x = new Float64Array(6 * this.count);
    this.x.set(points.map((value) => value / this.scale));
    this.x.set(HULL, points.length);
    this.unit =
      this.x.reduce((least, value) => (value ? Math.min(least, lastPlace(value)) : least), 0) - PARAMETER_BITS;
    this.rounding = new Array<number>(this.count).fill(0);
    this.integers = new Array<Integers | undefined>(this.count).fill(undefined);
  }

  /** Adds a vertex for use after rounding, when only `x` counts. */
  add(position: ArrayLike<number>): number {
    if (3 * this.count === this.x.length) {
      const old = this.x;
      this.x = new Float64Array(2 * old.length);
      this.x.set(old);
    }
    this.x.set(position, 3 * this.count);
    return this.count++;
  }

  /** Adds the point p + t (q - p) between two input points. */
  addOnSegment(p: number, q: number, t: number): number {
    const [from, to] = [this.position(p), this.position(q)];
    const position = from.map((start, k) => start + t * (to[k] - start));
    const [low, high] = [this.exact(p), this.exact(q)];
    const steps = BigInt(t * 2 ** PARAMETER_BITS);
    const exact = low.map((start, k) => start + ((steps * (high[k] - start)) >> BigInt(PARAMETER_BITS))) as Integers;
    let rounding = 0;
    position.forEach((value, k) => {
      if ((value === 0 || lastPlace(value) >= this.unit) && toInteger(value, this.unit) === exact[k]) return;
      rounding = Math.max(rounding, Number.EPSILON * (Math.abs(value) + 2 * t * Math.abs(to[k] - from[k])));
    });
    this.rounding.push(rounding);
    this.integers.push(exact);
    return this.add(position);
  }

  /** Adds the double that is nearest to the middle of ab. */
  addMidpoint(a: number, b: number): number {
    const middle = this.position(a).map((value, k) => (value + this.x[3 * b + k]) / 2);
    this.rounding.push(0);
    this.integers.push(undefined);
    return this.add(middle.map((value) => (lastPlace(value) < this.unit ? 0 : value)));
  }

  position(v: number): number[] {
    return [this.x[3 * v], this.x[3 * v + 1], this.x[3 * v + 2]];
  }

  /** The scalar product of the vectors from `origin` to a and to b. */
  dot(origin: number, a: number, b: number): number {
    const { x } = this;
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += (x[3 * a + k] - x[3 * origin + k]) * (x[3 * b + k] - x[3 * origin + k]);
    return sum;
  }

  distance(a: number, b: number): number {
    return Math.sqrt(this.dot(a, b, b));
  }

  /** The cosine of the angle between a and b, seen from `origin`. */
  cosine(origin: number, a: number, b: number): number {
    return this.dot(origin, a, b) / Math.sqrt(this.dot(origin, a, a) * this.dot(origin, b, b));
  }

  /** The angle between a and b, seen from `origin`; accurate also near 0 and 180 degrees. */
  angle(origin: number, a: number, b: number): number {
    return Math.atan2(Math.sqrt(this.span(origin, a, b)), this.dot(origin, a, b));
  }

  /** The square of twice a triangle's area. */
  span(a: number, b: number, c: number): number {
    const { x } = this;
    // prettier-ignore
    const
      ux = x[3 * b] - x[3 * a], uy = x[3 * b + 1] - x[3 * a + 1], uz = x[3 * b + 2] - x[3 * a + 2],
      vx = x[3 * c] - x[3 * a], vy = x[3 * c + 1] - x[3 * a + 1], vz = x[3 * c + 2] - x[3 * a + 2];
    return (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2;
  }

  /** The error for a boundary that cannot be recovered near vertex v. */
  failure(v: number, cause: string): MeshloomError {
    const place = this.position(v).map((value) => Number((value * this.scale).toPrecision(9)));
    return new MeshloomError('INVALID_GEOMETRY', `the boundary cannot be meshed near (${place.join(', ')}): ${cause}`);
  }

  /** 1 when d is on the side of the right-hand normal of a, b, c; 0 in their plane; otherwise -1. */
  orient(a: number, b: number, c: number, d: number): number {
    const { x, rounding } = this;
    if (a === d || b === d || c === d || a === b || a === c || b === c) return 0;
    const slack = 6 * Math.max(rounding[a], rounding[b], rounding[c], rounding[d]);
    if (slack === 0) return Math.sign(orient3dAt(x, 3 * a, 3 * b, 3 * c, 3 * d));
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
    if (Math.abs(volume) > slack * (lb * lc + lb * ld + lc * ld) + 1e-15 * lb * lc * ld) return Math.sign(volume);
    return signOf(determinant(this.offset(a, b), this.offset(a, c), this.offset(a, d)));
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
    if (slack === 0) return Math.sign(inSphereAt(x, 3 * a, 3 * b, 3 * c, 3 * d, 3 * p));
    // prettier-ignore
    const
      ax = x[3 * a] - x[3 * p], ay = x[3 * a + 1] - x[3 * p + 1], az = x[3 * a + 2] - x[3 * p + 2],
      bx = x[3 * b] - x[3 * p], by = x[3 * b + 1] - x[3 * p + 1], bz = x[3 * b + 2] - x[3 * p + 2],
      cx = x[3 * c] - x[3 * p], cy = x[3 * c + 1] - x[3 * p + 1], cz = x[3 * c + 2] - x[3 * p + 2],
      dx = x[3 * d] - x[3 * p], dy = x[3 * d + 1] - x[3 * p + 1], dz = x[3 * d + 2] - x[3 * p + 2],
      ab = ax * by - bx * ay, ac = ax * cy - cx * ay, ad = ax * dy - dx * ay,
      bc = bx * cy - cx * by, bd = bx * dy - dx * by, cd = cx * dy - dx * cy,
      aa = ax * ax + ay * ay + az * az, bb = bx * bx + by * by + bz * bz,
      cc = cx * cx + cy * cy + cz * cz, dd = dx * dx + dy * dy + dz * dz,
      la = Math.sqrt(aa) + slack, lb = Math.sqrt(bb) + slack, lc = Math.sqrt(cc) + slack, ld = Math.sqrt(dd) + slack;
    const power =
      aa * (bz * cd - cz * bd + dz * bc) -
      bb * (az * cd - cz * ad + dz * ac) +
      cc * (az * bd - bz * ad + dz * ab) -
      dd * (az * bc - bz * ac + cz * ab);
    // The bound of `orient`, with Euclidean norms, for each of the four terms.
    const relative = 2 * slack * (1 / la + 1 / lb + 1 / lc + 1 / ld) + 4e-15;
    if (Math.abs(power) > la * lb * lc * ld * (la + lb + lc + ld) * relative) return Math.sign(power);
    return this.exactSphereSide(this.offset(p, a), this.offset(p, b), this.offset(p, c), this.offset(p, d));
  }

  private exactSphereSide(a: Integers, b: Integers, c: Integers, d: Integers): number {
    return signOf(
      lift(a) * determinant(b, c, d) -
        lift(b) * determinant(a, c, d) +
        lift(c) * determinant(a, b, d) -
        lift(d) * determinant(a, b, c),
    );
  }

  private exact(v: number): Integers {
    return (this.integers[v] ??= this.position(v).map((value) => toInteger(value, this.unit)) as Integers);
  }

  private offset(from: number, to: number): Integers {
    const a = this.exact(from);
    const b = this.exact(to);
    return [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  }
}
