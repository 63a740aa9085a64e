/**
 * The 2D predicates on database vertices: evaluated in place, and exactly only when the sign is in doubt.
 *
 * Shewchuk's bounds are 3.01 u (orientation) and 10.01 u (in-circle) times the permanent, with u = 2^-53. With s the
 * sum of the squared distances from p, the in-circle permanent is at most s² / 3.
 */
import { inCircleAt, orient2dAt } from '../../geometry/predicates.js';
import { Point } from '../../mesh/layout.js';

const ORIENTATION_BOUND = 3.4e-16;
const IN_CIRCLE_BOUND = 4e-16;

/** Whether p, a, b turn strictly counter-clockwise. */
export function turnsLeft(x: Float64Array, p: number, a: number, b: number): boolean {
  p <<= Point.Shift;
  a <<= Point.Shift;
  b <<= Point.Shift;
  const left = (x[a] - x[p]) * (x[b + 1] - x[p + 1]);
  const right = (x[a + 1] - x[p + 1]) * (x[b] - x[p]);
  if (Math.abs(left - right) > ORIENTATION_BOUND * Math.abs(left + right)) return left > right;
  return orient2dAt(x, p, a, b) > 0;
}

/** Whether p is strictly inside the circle through the counter-clockwise a, b, c. */
export function encircles(x: Float64Array, a: number, b: number, c: number, p: number): boolean {
  p <<= Point.Shift;
  a <<= Point.Shift;
  b <<= Point.Shift;
  c <<= Point.Shift;
  // prettier-ignore
  const px = x[p], py = x[p + 1],
    ax = x[a] - px, ay = x[a + 1] - py, bx = x[b] - px, by = x[b + 1] - py, cx = x[c] - px, cy = x[c + 1] - py,
    aa = ax * ax + ay * ay, bb = bx * bx + by * by, cc = cx * cx + cy * cy;
  const det = aa * (bx * cy - cx * by) + bb * (cx * ay - ax * cy) + cc * (ax * by - bx * ay);
  const s = aa + bb + cc;
  if (Math.abs(det) > IN_CIRCLE_BOUND * s * s) return det > 0;
  return inCircleAt(x, a, b, c, p) > 0;
}

/** Whether the angle a, p, b is obtuse, and its squared cosine above a bound: 0 gives the circle on ab, more a lens. */
export function inLens(x: Float64Array, p: number, a: number, b: number, squaredCosine: number): boolean {
  p <<= Point.Shift;
  a <<= Point.Shift;
  b <<= Point.Shift;
  // prettier-ignore
  const ax = x[a] - x[p], ay = x[a + 1] - x[p + 1], bx = x[b] - x[p], by = x[b + 1] - x[p + 1];
  const dot = ax * bx + ay * by;
  return dot < 0 && dot * dot > squaredCosine * (ax * ax + ay * ay) * (bx * bx + by * by);
}

export function distance(x: Float64Array, a: number, b: number): number {
  const dx = x[a << Point.Shift] - x[b << Point.Shift];
  const dy = x[(a << Point.Shift) + 1] - x[(b << Point.Shift) + 1];
  return Math.sqrt(dx * dx + dy * dy);
}
