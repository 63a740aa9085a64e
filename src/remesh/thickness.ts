import { NONE } from '../geometry/planar/linked-triangles.js';
import { BoxTree } from '../geometry/solid/box-tree.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { dot, pointAt } from '../geometry/solid/vectors.js';
import { type Foot, Nearest, projectOnTriangle } from '../surface/foot.js';
import type { SmoothSurface } from '../surface/smooth-surface.js';

/** The sides of a sheet on which there will be cells. */
export const enum Side {
  Front = 1,
  Back = 2,
}

/** The cosine between a ray and the normal of a wall that it meets, for the wall to count as opposite. */
const OPPOSITE = 0.75;

/** The distance across a body from a point of its surface, along the normal. It is taken on the input's triangles. */
export class Thickness {
  private readonly tree: BoxTree;
  /** Pairs of sheets that meet in a wedge. It thins out to nothing, and no size would give it better cells. */
  private readonly wedges = new Set<number>();
  private readonly origin = new Float64Array(3);
  private readonly direction = new Float64Array(3);
  private readonly hit = new Float64Array(3);
  private readonly onTriangle = new Float64Array(Nearest.Words);
  private readonly box = [0, 0, 0, 0, 0, 0];
  private shortest = Infinity;
  private start = NONE;
  private opposite = NONE;

  /** `sides` has a set of `Side`s for each sheet. */
  constructor(
    private readonly smooth: SmoothSurface,
    private readonly sides: Uint8Array,
  ) {
    const { sample, creases, sheetOf } = smooth;
    this.tree = new BoxTree(sample.points, sample.triangles, 3);
    const around = new Map<number, number[]>();
    sample.edgeOf.forEach((edge, face) => {
      if (creases.linkOf[edge] !== NONE && !around.get(edge)?.push(face)) around.set(edge, [face]);
    });
    for (const faces of around.values()) {
      for (const [one, other] of faces.flatMap((face) => faces.map((other) => [face, other]))) {
        const [s, t] = [triangleOf(one), triangleOf(other)];
        const sense = sample.from(one) === sample.from(other) ? 1 : -1;
        const cosine = sense * dot(pointAt(sample.normals, s), pointAt(sample.normals, t));
        if (s !== t && cosine > 0.8 * OPPOSITE) this.wedges.add(sheetOf[s] * sides.length + sheetOf[t]);
      }
    }
  }

  /**
   * The thickness at a foot if it is less than `most`, and otherwise Infinity.
   * @param least What it counts as at least where the sheet doubles back, which may be into a fold or a tip.
   */
  at({ triangle, u, v, point }: Foot, least: number, most: number): number {
    const { origin, direction, box, sides } = this;
    const { sample, sheetOf, patches } = this.smooth;
    const { points, triangles, normals } = sample;
    const n = 3 * triangle;
    for (let k = 0; k < 3; k++) {
      const first = points[3 * triangles[n] + k];
      const step = u * (points[3 * triangles[n + 1] + k] - first) + v * (points[3 * triangles[n + 2] + k] - first);
      origin[k] = patches.isFlat[triangle] ? point[k] : first + step;
    }
    this.shortest = most;
    this.start = triangle;
    for (let side = Side.Front; side <= Side.Back; side++) {
      if (!(sides[sheetOf[triangle]] & side)) continue;
      for (let k = 0; k < 3; k++) {
        direction[k] = side === Side.Front ? normals[n + k] : -normals[n + k];
        box[k] = origin[k] + Math.min(0, most * direction[k]);
        box[k + 3] = origin[k] + Math.max(0, most * direction[k]);
      }
      this.tree.search(box, this.cast);
    }
    if (this.shortest === most) return Infinity;
    const [own, other] = [sheetOf[triangle], sheetOf[this.opposite]];
    if (this.wedges.has(own * sides.length + other)) return Infinity;
    return own === other ? Math.max(least, this.shortest) : this.shortest;
  }

  private readonly cast = (t: number): void => {
    const { origin, direction, hit, onTriangle } = this;
    const { points, triangles, normals } = this.smooth.sample;
    let cosine = 0;
    let height = 0;
    for (let k = 0; k < 3; k++) {
      cosine += normals[3 * t + k] * direction[k];
      height += normals[3 * t + k] * (points[3 * triangles[3 * t] + k] - origin[k]);
    }
    const distance = height / cosine;
    if (t === this.start || Math.abs(cosine) < OPPOSITE || !(distance > 0 && distance < this.shortest)) return;
    // A neighbour of the start that is wound alike is no wall across the body, but the same one.
    const { sheetOf } = this.smooth;
    let alike = 0;
    for (let k = 0; k < 3; k++) alike += normals[3 * t + k] * normals[3 * this.start + k];
    if (alike > 0 && sheetOf[t] === sheetOf[this.start]) return;
    for (let k = 0; k < 3; k++) hit[k] = origin[k] + distance * direction[k];
    projectOnTriangle(points, triangles, t, hit, onTriangle);
    if (onTriangle[Nearest.Squared] > (0.01 * distance) ** 2) return;
    this.shortest = distance;
    this.opposite = t;
  };
}
