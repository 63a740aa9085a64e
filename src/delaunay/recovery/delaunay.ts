import { enlarged } from '../../../threads/shared.js';
import { sortInRounds } from '../../geometry/spatial-order.js';
import { FACE, NONE } from '../../mesh/layout.js';
import { Tetrahedra } from './model/tetrahedra.js';
import type { Vertices } from './model/vertices.js';
import { shuffled } from './random.js';

/** The words of an entry in `pending`. */
const PENDING = 4;

/** The Delaunay mesh of the vertices, kept by Bowyer-Watson insertion. */
export class Delaunay {
  readonly mesh: Tetrahedra;
  /** For each vertex, the last Steiner point whose insertion changed a cell at it, or 0. */
  touchedBy: Int32Array;
  /** How many cells the Steiner points have made. */
  work = 0;
  /** A hash table of the new faces that wait for their twins, by the shell's edge: its two ends, and the face. */
  private pending = new Int32Array(0);
  private readonly cavity: number[] = [];
  private readonly shell: number[] = [];

  constructor(private readonly vertices: Vertices) {
    const { hull, count } = vertices;
    this.mesh = new Tetrahedra(count);
    this.touchedBy = new Int32Array(count).fill(NONE);
    this.mesh.add(hull, hull + 1, hull + 2, hull + 3, 0);
    let previous = hull;
    for (const v of insertionOrder(vertices)) {
      this.insert(v, previous);
      previous = v;
    }
    this.touchedBy.fill(0);
    this.work = 0;
  }

  /** Inserts v, looking for its place from the vertex `near`. */
  insert(v: number, near: number): void {
    const { mesh, vertices, cavity, shell } = this;
    const { corners, twins, marks } = mesh;
    const inside = mesh.newMark();
    const outside = mesh.newMark();
    let cavitySize = 1;
    let shellSize = 0;
    cavity[0] = this.locate(v, mesh.cellAt[near]);
    marks[cavity[0] >> 2] = inside;
    for (let i = 0; i < cavitySize; i++) {
      for (let face = cavity[i]; face < cavity[i] + 4; face++) {
        const twin = twins[face];
        const next = twin & ~3;
        if (twin !== NONE && marks[next >> 2] < inside) {
          const conflicts = vertices.inSphere(
            corners[next],
            corners[next + 1],
            corners[next + 2],
            corners[next + 3],
            v,
          );
          marks[next >> 2] = conflicts ? inside : outside;
          if (conflicts) cavity[cavitySize++] = next;
        }
        if (twin === NONE || marks[next >> 2] === outside) shell[shellSize++] = face;
      }
    }
    if (v >= this.touchedBy.length) this.touchedBy = enlarged(this.touchedBy, v + 1);
    this.touchedBy[v] = v;
    this.work += shellSize;
    this.fill(v, shellSize);
    for (let i = 0; i < cavitySize; i++) mesh.remove(cavity[i]);
  }

  /** Joins v to each face of the cavity's shell. */
  private fill(v: number, shellSize: number): void {
    const { mesh, shell, touchedBy } = this;
    const bits = 34 - Math.clz32(shellSize);
    const size = PENDING << bits;
    if (size > this.pending.length) this.pending = new Int32Array(size);
    const { pending } = this;
    for (let slot = 0; slot < size; slot += PENDING) pending[slot] = NONE;
    for (let i = 0; i < shellSize; i++) {
      const old = shell[i] & ~3;
      const row = 4 * (shell[i] & 3);
      let a = mesh.corners[old + FACE[row]];
      let b = mesh.corners[old + FACE[row + 1]];
      let c = mesh.corners[old + FACE[row + 2]];
      const cell = mesh.add(v, a, b, c, 0);
      const { twins } = mesh;
      mesh.join(cell, twins[shell[i]]);
      for (let face = cell + 1; face < cell + 4; face++) {
        touchedBy[a] = v;
        // The face opposite a stands on the edge bc.
        const low = Math.min(b, c);
        const high = Math.max(b, c);
        let slot = PENDING * ((Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b)) >>> (32 - bits));
        while (pending[slot] !== NONE && (pending[slot] !== low || pending[slot + 1] !== high)) {
          slot = (slot + PENDING) & (size - 1);
        }
        if (pending[slot] === NONE) {
          pending[slot] = low;
          pending[slot + 1] = high;
          pending[slot + 2] = face;
        } else {
          twins[face] = pending[slot + 2];
          twins[pending[slot + 2]] = face;
        }
        const first = a;
        a = b;
        b = c;
        c = first;
      }
    }
  }

  /** Walks to the cell that holds v. In a Delaunay mesh such a walk cannot go round in a circle. */
  private locate(v: number, start: number): number {
    const { corners, twins } = this.mesh;
    let cell = start;
    let entered = NONE;
    let touching = 0;
    for (let k = 0; k < 4; k++) {
      if (cell + k === entered) continue;
      const a = corners[cell + FACE[4 * k]];
      const side = this.vertices.orient(a, corners[cell + FACE[4 * k + 1]], corners[cell + FACE[4 * k + 2]], v);
      if (side === 0) touching++;
      if (side <= 0) continue;
      entered = twins[cell + k];
      cell = entered & ~3;
      touching = 0;
      k = -1;
    }
    if (touching === 3) throw this.vertices.failure(v, 'two of its points or edges meet there');
    return cell;
  }
}

function insertionOrder({ x, hull, count }: Vertices): Int32Array {
  const order = shuffled(count - 4).map((i) => (i < hull ? i : i + 4));
  sortInRounds(x, 3, order);
  return order;
}
