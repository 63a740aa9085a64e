import { enlarged } from '../../threads/shared.js';
import { NONE } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { Nearest, projectOnTriangle } from '../surface/foot.js';
import type { Sample } from '../surface/sample.js';
import type { SmoothSurface } from '../surface/smooth-surface.js';

/** In tolerances: a patch that bulges by more has a witness at its centre. */
const BULGE = 0.25;
/** Long edges have a witness for so many tolerances of their length times radians of their bend, and so many in all. */
const SPACING = 2;
const MOST_ON_EDGES = 2e5;

/** How many witnesses each edge has between its ends. Without them, a mesh could bridge a groove of long slivers. */
function countsOnEdges({ sample, sheetOf, creases }: SmoothSurface, tolerances: Float64Array): Int32Array {
  const { faceOf, lengths, bends } = sample;
  const wanted = bends.map((bend, edge) => {
    const spans = lengths[faceOf[edge]] / tolerances[sheetOf[triangleOf(faceOf[edge])]];
    return creases.linkOf[edge] === NONE && spans > 8 ? (spans * Math.min(bend, 0.5)) / SPACING : 0;
  });
  const share = Math.min(1, MOST_ON_EDGES / wanted.reduce((sum, count) => sum + count, 0));
  // Fractions are carried on to the next edge.
  let total = 0;
  return Int32Array.from(wanted, (count) => {
    const before = Math.floor(total);
    total += share * count;
    return Math.floor(total) - before;
  });
}

/**
 * Points of the smooth surface that the mesh must stay near: every input point, once for each sheet that it is on,
 * the centres of the patches that bulge, and points along the long edges. Each belongs to a near triangle of the mesh,
 * and changes hands with it.
 */
export class Witnesses {
  readonly points: Float64Array;
  /** The triangle of the smooth surface that each is on. */
  readonly origins: Int32Array;
  /** The squared distance of each from its triangle of the mesh. */
  readonly squares: Float64Array;
  /** The next witness of the same triangle, or `NONE`. */
  readonly next: Int32Array;
  private first: Int32Array;
  private count = 0;
  private readonly sample: Sample;
  private readonly nearest = new Float64Array(Nearest.Words);

  /** `tolerances` has one for each sheet. */
  constructor(smooth: SmoothSurface, tolerances: Float64Array) {
    const { sample, sheetOf, patches } = smooth;
    this.sample = sample;
    const corners: number[] = [];
    const lastPoint = new Int32Array(tolerances.length).fill(NONE);
    for (let point = 0; point < sample.points.length / 3; point++) {
      for (const corner of sample.cornersAt(point)) {
        if (lastPoint[sheetOf[triangleOf(corner)]] !== point) corners.push(corner);
        lastPoint[sheetOf[triangleOf(corner)]] = point;
      }
    }
    const bulging = sheetOf
      .map((_, t) => t)
      .filter((t) => !patches.isFlat[t] && patches.bulge(t) > BULGE * tolerances[sheetOf[t]]);

    const onEdges = countsOnEdges(smooth, tolerances);
    const count = onEdges.reduce((sum, own) => sum + own, corners.length + bulging.length);
    this.points = new Float64Array(3 * count);
    this.origins = new Int32Array(count);
    this.squares = new Float64Array(count);
    this.next = new Int32Array(count);
    this.first = new Int32Array(sheetOf.length).fill(NONE);
    for (const corner of corners) this.add(triangleOf(corner), sample.points, 3 * sample.triangles[corner]);
    for (const t of bulging) {
      patches.evaluate(t, 1 / 3, 1 / 3);
      this.add(t, patches.jet, 0);
    }
    onEdges.forEach((own, edge) => {
      const face = sample.faceOf[edge];
      const [a, b] = [sample.from(face), sample.to(face)];
      // The golden ratio keeps those of neighbouring edges from lining up.
      for (let i = 0, first = (0.618034 * edge) % 1; i < own; i++) {
        patches.along(edge, a, b, (first + i) / own);
        this.add(triangleOf(face), patches.jet, 0);
      }
    });
  }

  firstOf(t: number): number {
    return t < this.first.length ? this.first[t] : NONE;
  }

  /** The one that is farthest from a triangle among its own, or `NONE`. */
  farthestOf(t: number): number {
    let farthest = this.firstOf(t);
    for (let w = farthest; w !== NONE; w = this.next[w]) if (this.squares[w] > this.squares[farthest]) farthest = w;
    return farthest;
  }

  release(t: number): void {
    if (t < this.first.length) this.first[t] = NONE;
  }

  give(witness: number, t: number): void {
    const { length } = this.first;
    if (t >= length) this.first = enlarged(this.first, t + 1).fill(NONE, length);
    this.next[witness] = this.first[t];
    this.first[t] = witness;
  }

  private add(t: number, coordinates: Float64Array, at: number): void {
    for (let k = 0; k < 3; k++) this.points[3 * this.count + k] = coordinates[at + k];
    const { points, triangles } = this.sample;
    const place = this.points.subarray(3 * this.count, 3 * this.count + 3);
    projectOnTriangle(points, triangles, t, place, this.nearest);
    this.squares[this.count] = this.nearest[Nearest.Squared];
    this.origins[this.count] = t;
    this.give(this.count++, t);
  }
}
