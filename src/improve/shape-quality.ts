import { lesser } from '../geometry/lesser.js';
import { Point } from '../mesh/layout.js';

/**
 * A large dihedral angle harms a solver more than a small one of the same sine, so its sine s counts as
 * s (WEIGHT + RISE s). That pairs 20 degrees with just under 155, and 30 with just under 145.
 */
const OBTUSE_WEIGHT = 0.64;
const OBTUSE_RISE = 0.38;

/** Of a cell's edges. Its quality takes their sixteenth powers, which must neither overflow nor vanish. */
const LARGEST_SQUARE = 1e24;

/** Qualities travel as small integers, which a call does not box. This is the quality of a sine of 1. */
export const QUALITY_SCALE = 2 ** 29;

export const qualityOfAngle = (degrees: number): number =>
  Math.ceil(QUALITY_SCALE * Math.sin((degrees * Math.PI) / 180));

/** On a facet that is only nearly flat, a change to flatter cells than this could fold the surface over itself. */
export const LEAST_ON_FACET = qualityOfAngle(0.5);

/** The quality of the cell with four given vertices. It is positive only if the cell is. */
export type Measure = (x: Float64Array, a: number, b: number, c: number, d: number) => number;

/**
 * The least sine of a tetrahedron's dihedral angles, obtuse ones weighted down; negative if it is inverted. A positive
 * result proves the orientation: a volume within the rounding bound of delaunay/filters.ts gives 0.
 */
export function qualityOf(x: Float64Array, a: number, b: number, c: number, d: number): number {
  a <<= Point.Shift;
  b <<= Point.Shift;
  c <<= Point.Shift;
  d <<= Point.Shift;
  // The edges from a, then the inward normals of the faces opposite b, c, d and a, and their squared lengths.
  // prettier-ignore
  const ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], uz = x[b + 2] - x[a + 2],
    vx = x[c] - x[a], vy = x[c + 1] - x[a + 1], vz = x[c + 2] - x[a + 2],
    wx = x[d] - x[a], wy = x[d + 1] - x[a + 1], wz = x[d + 2] - x[a + 2],
    bx = vy * wz - vz * wy, by = vz * wx - vx * wz, bz = vx * wy - vy * wx,
    cx = wy * uz - wz * uy, cy = wz * ux - wx * uz, cz = wx * uy - wy * ux,
    dx = uy * vz - uz * vy, dy = uz * vx - ux * vz, dz = ux * vy - uy * vx,
    ax = -bx - cx - dx, ay = -by - cy - dy, az = -bz - cz - dz,
    na = ax * ax + ay * ay + az * az, nb = bx * bx + by * by + bz * bz,
    nc = cx * cx + cy * cy + cz * cz, nd = dx * dx + dy * dy + dz * dz,
    u = ux * ux + uy * uy + uz * uz, v = vx * vx + vy * vy + vz * vz, w = wx * wx + wy * wy + wz * wz;
  const det = ux * bx + uy * by + uz * bz;
  const s = u + v + w;
  if (s > LARGEST_SQUARE || (s < 1 / LARGEST_SQUARE && s > 0)) return rescaledQuality(x, a, b, c, d);
  if (!(det * det > 1e-30 * s * s * s)) return 0;

  // The sine at an edge is det times the edge's length, over the lengths of its two faces' normals.
  // prettier-ignore
  const ab = u * na * nb, ac = v * na * nc, ad = w * na * nd,
    bc = ((vx - ux) ** 2 + (vy - uy) ** 2 + (vz - uz) ** 2) * nb * nc,
    bd = ((wx - ux) ** 2 + (wy - uy) ** 2 + (wz - uz) ** 2) * nb * nd,
    cd = ((wx - vx) ** 2 + (wy - vy) ** 2 + (wz - vz) ** 2) * nc * nd;
  const least = lesser(lesser(lesser(ab, ac), lesser(ad, bc)), lesser(bd, cd));
  // A handicap puts the acute angles out of the running.
  const far = 4 * least;
  const obtuse = lesser(
    lesser(
      lesser(ab + far * +(cx * dx + cy * dy + cz * dz <= 0), ac + far * +(bx * dx + by * dy + bz * dz <= 0)),
      lesser(ad + far * +(bx * cx + by * cy + bz * cz <= 0), bc + far * +(ax * dx + ay * dy + az * dz <= 0)),
    ),
    lesser(bd + far * +(ax * cx + ay * cy + az * cz <= 0), cd + far * +(ax * bx + ay * by + az * bz <= 0)),
  );
  const scale = 1 / (na * nb) / (nc * nd);
  const blunt = Math.abs(det) * Math.sqrt(obtuse * scale);
  const sine = lesser(Math.abs(det) * Math.sqrt(least * scale), blunt * (OBTUSE_WEIGHT + OBTUSE_RISE * blunt));
  return ((det > 0 ? QUALITY_SCALE : -QUALITY_SCALE) * sine) | 0;
}

const rescaled = new Float64Array(4 << Point.Shift);

/** `qualityOf` a huge or tiny cell, from a copy that a power of two brings to about unit size. Takes offsets. */
function rescaledQuality(x: Float64Array, a: number, b: number, c: number, d: number): number {
  let reach = 0;
  for (let i = 1; i < 4; i++) {
    const corner = i === 1 ? b : i === 2 ? c : d;
    for (let k = 0; k < 3; k++) {
      rescaled[(i << Point.Shift) + k] = x[corner + k] - x[a + k];
      reach = Math.max(reach, Math.abs(x[corner + k] - x[a + k]));
    }
  }
  const scale = 2 ** -Math.round(Math.log2(reach));
  for (let i = 0; i < rescaled.length; i++) rescaled[i] *= scale;
  return qualityOf(rescaled, 0, 1, 2, 3);
}

/** The least quality that counts as better. Tiny gains would only keep the queue alive. */
export const betterThan = (quality: number): number => Math.max(quality + (quality >> 7), 0) + 1;

/** The square of the cosine of 80 degrees. */
const BLUNT = 0.03;

/** Whether the dihedral angle at the edge a, b, between c and d, is about a right one or more. */
export function isBlunt(x: Float64Array, a: number, b: number, c: number, d: number): boolean {
  // prettier-ignore
  const o = a << Point.Shift, i = b << Point.Shift, j = c << Point.Shift, k = d << Point.Shift,
    ux = x[i] - x[o], uy = x[i + 1] - x[o + 1], uz = x[i + 2] - x[o + 2],
    vx = x[j] - x[o], vy = x[j + 1] - x[o + 1], vz = x[j + 2] - x[o + 2],
    wx = x[k] - x[o], wy = x[k + 1] - x[o + 1], wz = x[k + 2] - x[o + 2],
    uu = ux * ux + uy * uy + uz * uz, uv = ux * vx + uy * vy + uz * vz, uw = ux * wx + uy * wy + uz * wz;
  // The product of the two faces' normals, and of their squared lengths, by Lagrange's identity.
  const along = uu * (vx * wx + vy * wy + vz * wz) - uv * uw;
  const lengths = (uu * (vx * vx + vy * vy + vz * vz) - uv * uv) * (uu * (wx * wx + wy * wy + wz * wz) - uw * uw);
  return along * Math.abs(along) < BLUNT * lengths;
}
