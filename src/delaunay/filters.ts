/**
 * The 3D predicates on database vertices: evaluated in place, and exactly only when the sign is in doubt.
 *
 * The bounds follow from Shewchuk's, which are 7.01 u (orientation) and 16.01 u (in-sphere) times the determinant's
 * permanent, with u = 2^-53. Let s be the sum of the squared distances from p. A 3 x 3 permanent is at most the
 * product of its rows' 1-norms, so at most 3^1.5 |a||b||c|. By the inequality of the means, the errors are then under
 * 7.8e-16 s^1.5 and 1.2e-15 s^2.5. Squares are compared, to save the root.
 */
import { inSphereAt, orient3dAt } from '../geometry/predicates.js';
import { Point } from '../mesh/layout.js';

const ORIENTATION_BOUND = 1e-30;
const IN_SPHERE_BOUND = 2e-30;

/** The sign of the volume of p, a, b, c: positive when p is behind the face a, b, c. */
export function orientation(x: Float64Array, p: number, a: number, b: number, c: number): number {
  p <<= Point.Shift;
  a <<= Point.Shift;
  b <<= Point.Shift;
  c <<= Point.Shift;
  // prettier-ignore
  const px = x[p], py = x[p + 1], pz = x[p + 2],
    ax = x[a] - px, ay = x[a + 1] - py, az = x[a + 2] - pz,
    bx = x[b] - px, by = x[b + 1] - py, bz = x[b + 2] - pz,
    cx = x[c] - px, cy = x[c + 1] - py, cz = x[c + 2] - pz;
  const det = az * (bx * cy - cx * by) + bz * (cx * ay - ax * cy) + cz * (ax * by - bx * ay);
  const s = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz + cx * cx + cy * cy + cz * cz;
  if (det * det > ORIENTATION_BOUND * s * s * s) return det > 0 ? 1 : -1;
  return Math.sign(orient3dAt(x, p, a, b, c)) | 0;
}

/** Whether p is strictly inside a cell's circumsphere. */
export function encloses(x: Float64Array, cells: Int32Array, cell: number, p: number, inDoubt = inSphereAt): boolean {
  p <<= Point.Shift;
  // prettier-ignore
  const a = cells[cell] << Point.Shift, b = cells[cell + 1] << Point.Shift,
    c = cells[cell + 2] << Point.Shift, d = cells[cell + 3] << Point.Shift,
    px = x[p], py = x[p + 1], pz = x[p + 2],
    ax = x[a] - px, ay = x[a + 1] - py, az = x[a + 2] - pz,
    bx = x[b] - px, by = x[b + 1] - py, bz = x[b + 2] - pz,
    cx = x[c] - px, cy = x[c + 1] - py, cz = x[c + 2] - pz,
    dx = x[d] - px, dy = x[d + 1] - py, dz = x[d + 2] - pz,
    ab = ax * by - bx * ay, bc = bx * cy - cx * by, cd = cx * dy - dx * cy,
    da = dx * ay - ax * dy, ac = ax * cy - cx * ay, bd = bx * dy - dx * by,
    la = ax * ax + ay * ay + az * az, lb = bx * bx + by * by + bz * bz,
    lc = cx * cx + cy * cy + cz * cz, ld = dx * dx + dy * dy + dz * dz;
  const det =
    lc * (dz * ab + az * bd + bz * da) -
    ld * (az * bc - bz * ac + cz * ab) +
    (la * (bz * cd - cz * bd + dz * bc) - lb * (cz * da + dz * ac + az * cd));
  const s = la + lb + lc + ld;
  if (det * det > IN_SPHERE_BOUND * s * s * s * s * s) return det > 0;
  return inDoubt(x, a, b, c, d, p) > 0;
}
