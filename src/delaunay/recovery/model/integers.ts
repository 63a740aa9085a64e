/** Predicates on points whose coordinates are whole multiples of one power of two, and too long for doubles. */

export type Integers = [bigint, bigint, bigint];

const bits = new DataView(new ArrayBuffer(8));

/** The power of two that the last bit of a double stands for. */
export function lastPlace(value: number): number {
  bits.setFloat64(0, value);
  return Math.max((bits.getUint16(0) >> 4) & 0x7ff, 1) - 1075;
}

/** `value / 2^unit`, rounded down. */
export function toInteger(value: number, unit: number): bigint {
  const place = lastPlace(value);
  return BigInt(value / 2 ** place) << BigInt(place - unit);
}

function determinant(a: Integers, b: Integers, c: Integers): bigint {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

const minus = (a: Integers, b: Integers): Integers => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const lift = (a: Integers): bigint => a[0] * a[0] + a[1] * a[1] + a[2] * a[2];
const signOf = (value: bigint): number => (value > 0n ? 1 : value < 0n ? -1 : 0);

/** The sign of the volume of a, b, c, d. */
export function exactOrientation(a: Integers, b: Integers, c: Integers, d: Integers): number {
  return signOf(determinant(minus(b, a), minus(c, a), minus(d, a)));
}

/** 1 when p is inside the sphere of the positive tetrahedron a, b, c, d; 0 on it; otherwise -1. */
export function exactSphereSide(a: Integers, b: Integers, c: Integers, d: Integers, p: Integers): number {
  [a, b, c, d] = [minus(a, p), minus(b, p), minus(c, p), minus(d, p)];
  return signOf(
    lift(a) * determinant(b, c, d) -
      lift(b) * determinant(a, c, d) +
      lift(c) * determinant(a, b, d) -
      lift(d) * determinant(a, b, c),
  );
}
