import { NONE } from '../geometry/planar/linked-triangles.js';
import { distanceBetween, dot, pointAt } from '../geometry/solid/vectors.js';
import { Foot } from '../surface/foot.js';
import type { SurfaceMesh } from './surface-mesh.js';

/** The mean cosine between a triangle's normal and the surface's at its corners, above which it cannot be in a fold. */
const CALM = 0.85;
/** In lengths of an edge: a point of it is seldom farther from the surface than the one, and never than the other. */
const SUSPECT = 0.2;
const IMPOSSIBLE = 0.6;

/** Measures edges and triangles on the vertices of a mesh, whether or not it has them yet, against the smooth surface. */
export class Probe {
  readonly place = new Float64Array(3);
  private readonly foot = new Foot();
  private readonly searched = new Foot();
  /** What `shape` found: the sine of the least angle, and the cosine between the normal and the surface's. */
  quality = NaN;
  facing = NaN;
  /** Whether the normal is far from the surface's at one of the corners. */
  isRough = false;

  constructor(private readonly mesh: SurfaceMesh) {}

  /**
   * Projects `place` onto the crease of a link, or without one onto the sheet of a triangle.
   * @param a,b The ends of an edge that the place is on or beside.
   */
  project(a: number, b: number, hint: number, link: number): Foot {
    const { smooth, points } = this.mesh;
    if (link !== NONE) return smooth.projectOnCrease(this.place, link, this.foot);
    const share = smooth.project(this.place, hint, this.foot).distance / distanceBetween(points, a, b);
    return share > SUSPECT ? this.search(hint, share > IMPOSSIBLE) : this.foot;
  }

  /** On a rough surface a walk may end in a hollow. The far side of a thin wall is near too, but faces away. */
  private search(hint: number, isLost: boolean): Foot {
    const { smooth } = this.mesh;
    const { sheetOf, sample } = smooth;
    const normal = pointAt(sample.normals, hint);
    const isWanted = (t: number): boolean =>
      sheetOf[t] === sheetOf[hint] && (isLost || dot(normal, pointAt(sample.normals, t)) > -0.3);
    const found = smooth.nearest(this.place, isWanted, this.searched);
    return found.distance < 0.9 * this.foot.distance ? found : this.foot;
  }

  /** Projects the point at a share of the way from a to b. */
  alongEdge(a: number, b: number, share: number, hint: number, link: number): Foot {
    const { points } = this.mesh;
    for (let k = 0; k < 3; k++) this.place[k] = points[3 * a + k] + share * (points[3 * b + k] - points[3 * a + k]);
    return this.project(a, b, hint, link);
  }

  atCentre(a: number, b: number, c: number, hint: number): Foot {
    const { points } = this.mesh;
    for (let k = 0; k < 3; k++) {
      this.place[k] =
        points[3 * a + k] + (points[3 * b + k] - points[3 * a + k] + (points[3 * c + k] - points[3 * a + k])) / 3;
    }
    return this.project(a, b, hint, NONE);
  }

  /** The greatest distance from the surface of a triangle's centre and the middles of its sides. */
  deviation(corners: Int32Array, hints: Int32Array, links: Int32Array, at: number): number {
    let most = this.atCentre(corners[at], corners[at + 1], corners[at + 2], hints[at]).distance;
    for (let i = 0; i < 3; i++) {
      const from = at + ((i + 1) % 3);
      const { distance } = this.alongEdge(corners[from], corners[at + ((i + 2) % 3)], 0.5, hints[from], links[at + i]);
      if (distance > most) most = distance;
    }
    return most;
  }

  /** The cosine of the bend from the triangle a, b, c to b, a, d. */
  bend(a: number, b: number, c: number, d: number): number {
    const { points: x } = this.mesh;
    let [ee, ec, ed, cc, dd, cd] = [0, 0, 0, 0, 0, 0];
    for (let k = 0; k < 3; k++) {
      const e = x[3 * b + k] - x[3 * a + k];
      const p = x[3 * c + k] - x[3 * a + k];
      const q = x[3 * d + k] - x[3 * a + k];
      ee += e * e;
      ec += e * p;
      ed += e * q;
      cc += p * p;
      dd += q * q;
      cd += p * q;
    }
    return (ec * ed - ee * cd) / Math.sqrt((ee * cc - ec * ec) * (ee * dd - ed * ed)) || 1;
  }

  /** Sets `quality` and `facing` for the triangle that starts at an offset of two arrays. */
  shape(corners: Int32Array, hints: Int32Array, at: number): void {
    const { points: x } = this.mesh;
    const { normals: n } = this.mesh.smooth.sample;
    // prettier-ignore
    const
      a = 3 * corners[at], b = 3 * corners[at + 1], c = 3 * corners[at + 2],
      p = 3 * hints[at], q = 3 * hints[at + 1], r = 3 * hints[at + 2],
      ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], uz = x[b + 2] - x[a + 2],
      vx = x[c] - x[a], vy = x[c + 1] - x[a + 1], vz = x[c + 2] - x[a + 2],
      nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx, nn = nx * nx + ny * ny + nz * nz,
      mx = n[p] + n[q] + n[r], my = n[p + 1] + n[q + 1] + n[r + 1], mz = n[p + 2] + n[q + 2] + n[r + 2],
      ab = ux * ux + uy * uy + uz * uz, ac = vx * vx + vy * vy + vz * vz,
      bc = (ux - vx) ** 2 + (uy - vy) ** 2 + (uz - vz) ** 2;
    this.quality = Math.sqrt(nn / Math.max(ab * ac, ab * bc, ac * bc)) || 0;
    this.isRough = !(nx * mx + ny * my + nz * mz > 3 * CALM * Math.sqrt(nn));
    this.facing = (nx * mx + ny * my + nz * mz) / Math.sqrt(nn * (mx * mx + my * my + mz * mz)) || -1;
  }
}
