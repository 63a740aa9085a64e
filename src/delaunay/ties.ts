/**
 * The in-sphere test where doubles leave it in doubt, as they do all over a grid. Most such cases are settled far
 * faster than by exact arithmetic: true ties by their pattern, and ties that rounding broke in twice the precision.
 */
import { inSphereAt } from '../geometry/predicates.js';

/**
 * A sum or a product of pairs errs by under 2^-102 of its terms' size, and ten lie on the longest path. With s as in
 * `filters.ts`, the permanent is under s^2.5.
 */
const BOUND = 2 ** -90;
const UNDERFLOW = 1e-290;
/** Dekker's factor, which cuts a double into halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** Registers, each an unevaluated sum of two doubles. Corner i has x, y, z from `Offsets + 3i`. */
const enum Register {
  Offsets = 0,
  /** For the corners i < j, at 4i + j. */
  Minors = 12,
  Lift = 24,
  Volume,
  Total,
  Count,
}

const high = new Float64Array(Register.Count);
const low = new Float64Array(Register.Count);
const corners = new Int32Array(4);

/** The corners other than corner i, from 3i. */
const OTHERS = Uint8Array.of(1, 2, 3, 0, 2, 3, 0, 1, 3, 0, 1, 2);

function clear(r: number): void {
  high[r] = low[r] = 0;
}

/** Adds the product of the registers a and b, times a sign, to register r. */
function accumulate(r: number, sign: number, a: number, b: number): void {
  // prettier-ignore
  const x = sign * high[a], y = high[b], product = x * y,
    xs = SPLITTER * x, x1 = xs - (xs - x), x2 = x - x1,
    ys = SPLITTER * y, y1 = ys - (ys - y), y2 = y - y1,
    productError = x2 * y2 - (product - x1 * y1 - x2 * y1 - x1 * y2) + (x * low[b] + sign * low[a] * y),
    sum = high[r] + product, part = sum - high[r],
    error = high[r] - (sum - part) + (product - part) + (low[r] + productError),
    top = sum + error, rest = top - sum;
  high[r] = top;
  low[r] = sum - (top - rest) + (error - rest);
}

/** Whether the corners and p are corners of one upright box. */
function shareBox(x: Float64Array, p: number): boolean {
  for (let k = 0; k < 3; k++) {
    const own = x[p + k];
    let other = own;
    for (let i = 0; i < 4; i++) {
      const value = x[corners[i] + k];
      if (value === own || value === other) continue;
      if (other !== own) return false;
      other = value;
    }
  }
  return true;
}

/** Has the sign of `inSphereAt`. */
export function inSphereNearTie(x: Float64Array, a: number, b: number, c: number, d: number, p: number): number {
  corners[0] = a;
  corners[1] = b;
  corners[2] = c;
  corners[3] = d;
  if (shareBox(x, p)) return 0;
  let s = 0;
  for (let i = 0, r = Register.Offsets; i < 4; i++) {
    for (let k = 0; k < 3; k++, r++) {
      // prettier-ignore
      const from = x[p + k], to = x[corners[i] + k], offset = (high[r] = to - from), part = to - offset;
      low[r] = to - (offset + part) + (part - from);
      s += offset * offset;
    }
  }
  for (let i = 0; i < 3; i++) {
    for (let j = i + 1; j < 4; j++) {
      const minor = Register.Minors + 4 * i + j;
      clear(minor);
      accumulate(minor, 1, 3 * i, 3 * j + 1);
      accumulate(minor, -1, 3 * j, 3 * i + 1);
    }
  }
  clear(Register.Total);
  for (let i = 0; i < 4; i++) {
    // prettier-ignore
    const u = OTHERS[3 * i], v = OTHERS[3 * i + 1], w = OTHERS[3 * i + 2];
    clear(Register.Lift);
    for (let r = 3 * i; r < 3 * i + 3; r++) accumulate(Register.Lift, 1, r, r);
    clear(Register.Volume);
    accumulate(Register.Volume, 1, 3 * u + 2, Register.Minors + 4 * v + w);
    accumulate(Register.Volume, -1, 3 * v + 2, Register.Minors + 4 * u + w);
    accumulate(Register.Volume, 1, 3 * w + 2, Register.Minors + 4 * u + v);
    accumulate(Register.Total, i & 1 ? -1 : 1, Register.Lift, Register.Volume);
  }
  const total = high[Register.Total];
  if (Math.abs(total) > BOUND * s * s * Math.sqrt(s) + UNDERFLOW) return total > 0 ? 1 : -1;
  return inSphereAt(x, a, b, c, d, p);
}
