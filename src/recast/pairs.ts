/** The pairs of triangles that could merge. Side k of triangle t is opposite its corner k, and numbered 3t + k. */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { matchFaces, NO_SIDE } from '../mesh/conform/adjacency.js';
import { cellsOf, facesOf } from '../mesh/conform/elements.js';
import { atOnce } from '../mesh/conform/slices.js';
import type { Mesh } from '../mesh/mesh.js';

/** Rises from 0 for a right angle to 1 for a straight one. */
export const bluntnessOf = (degrees: number): number => -Math.cos((degrees * Math.PI) / 180);

export class Pairs {
  readonly points: Float64Array;
  /** The number of each triangle among the mesh's cells. */
  readonly cells: Int32Array;
  /** The vertex opposite each side. The side runs from that of the next side to that of the previous one. */
  readonly apexes: Int32Array;
  /** The other triangle's side of the same edge. `NONE` at a boundary, outer or inner, and at a quadrilateral. */
  readonly across: Int32Array;
  /** The triangle that each is paired with, or `NONE`. */
  readonly mates: Int32Array;

  constructor(mesh: Mesh) {
    const all = cellsOf(mesh);
    const adjacency = atOnce(matchFaces(mesh.points.length / 2, all, facesOf(mesh, mesh.interfaces)));
    const { stride, across, owners } = adjacency;
    for (const side of owners) [across[across[side]], across[side]] = [NO_SIDE, NO_SIDE];
    let count = 0;
    const numbers = all.tags.map((_, cell) => (all.shape(cell).corners === 3 ? count++ : NONE));
    this.points = mesh.points;
    this.cells = new Int32Array(count);
    this.apexes = new Int32Array(3 * count);
    this.across = new Int32Array(3 * count).fill(NONE);
    this.mates = new Int32Array(count).fill(NONE);
    numbers.forEach((t, cell) => {
      if (t === NONE) return;
      this.cells[t] = cell;
      for (let k = 0; k < 3; k++) {
        this.apexes[3 * t + k] = all.nodes[all.start(cell) + k];
        const twin = across[stride * cell + k];
        const other = Math.floor(twin / stride);
        if (twin === NO_SIDE || numbers[other] === NONE || all.tags[other] !== all.tags[cell]) continue;
        this.across[3 * t + k] = 3 * numbers[other] + (twin % stride);
      }
    });
  }

  start(side: number): number {
    return this.apexes[nextFace(side)];
  }

  end(side: number): number {
    return this.apexes[previousFace(side)];
  }

  isFree(side: number): boolean {
    return side !== NONE && this.mates[triangleOf(side)] === NONE;
  }

  join(side: number): void {
    const other = triangleOf(this.across[side]);
    this.mates[(this.mates[other] = triangleOf(side))] = other;
  }

  part(side: number): void {
    this.mates[triangleOf(side)] = this.mates[triangleOf(this.across[side])] = NONE;
  }

  length(a: number, b: number): number {
    const { points } = this;
    return Math.sqrt((points[2 * b] - points[2 * a]) ** 2 + (points[2 * b + 1] - points[2 * a + 1]) ** 2);
  }

  /** That of the angle at b, on the left of the way a, b, c. Over 1 if the way does not turn left. */
  bluntnessAt(a: number, b: number, c: number): number {
    const { points } = this;
    // prettier-ignore
    const
      ux = points[2 * b] - points[2 * a], uy = points[2 * b + 1] - points[2 * a + 1],
      vx = points[2 * c] - points[2 * b], vy = points[2 * c + 1] - points[2 * b + 1];
    return ux * vy > uy * vx ? (ux * vx + uy * vy) / Math.sqrt(ux * ux + uy * uy) / Math.sqrt(vx * vx + vy * vy) : 2;
  }

  /** That of the greatest angle of the quadrilateral that has this side for a diagonal. */
  bluntness(side: number): number {
    // prettier-ignore
    const a = this.apexes[side], b = this.start(side), c = this.apexes[this.across[side]], d = this.end(side);
    return Math.max(
      this.bluntnessAt(a, b, c),
      this.bluntnessAt(b, c, d),
      this.bluntnessAt(c, d, a),
      this.bluntnessAt(d, a, b),
    );
  }
}
