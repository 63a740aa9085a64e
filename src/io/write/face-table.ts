import type { Mesh } from '../../mesh/mesh.js';

/** The corners of a positively oriented cell's faces, ordered as the mesh orders its outer faces. */
const OUTWARD = { 2: [1, 2, 2, 0, 0, 1], 3: [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1] };

const NO_CELL = -1;

/** Every face of a mesh once, numbered in the order in which the cells meet them. */
export class FaceTable {
  count = 0;
  /** The vertices of each face, facing out of its first cell. */
  readonly vertices: Int32Array;
  /** The two cells of each face; the second is `NO_CELL` on the boundary. */
  readonly cells: Int32Array;
  /** An open hash table of face numbers plus one. */
  private readonly slots: Int32Array;
  private readonly corners = new Int32Array(3);

  constructor(private readonly mesh: Mesh) {
    const most = (mesh.dimension + 1) * mesh.regions.length;
    // Room for cells that share no face; pages that stay untouched cost nothing.
    this.vertices = new Int32Array(mesh.dimension * most);
    this.cells = new Int32Array(2 * most);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(most + 2)));
  }

  addCells(from: number, to: number): void {
    const { corners, slots } = this;
    const { dimension, cells } = this.mesh;
    const outward = OUTWARD[dimension];
    for (let cell = from; cell < to; cell++) {
      for (let side = 0; side <= dimension; side++) {
        for (let k = 0; k < dimension; k++) corners[k] = cells[(dimension + 1) * cell + outward[dimension * side + k]];
        const slot = this.slotOf(corners, 0);
        if (slots[slot]) {
          this.cells[2 * slots[slot] - 1] = cell;
          continue;
        }
        for (let k = 0; k < dimension; k++) this.vertices[dimension * this.count + k] = corners[k];
        this.cells[2 * this.count] = cell;
        this.cells[2 * this.count + 1] = NO_CELL;
        slots[slot] = ++this.count;
      }
    }
  }

  /** The number of the face with the vertices of item `index` of `faces`, in any order; -1 if there is none. */
  find(faces: Int32Array, index: number): number {
    return this.slots[this.slotOf(faces, this.mesh.dimension * index)] - 1;
  }

  private slotOf(faces: Int32Array, at: number): number {
    const { slots, vertices } = this;
    const last = this.mesh.dimension - 1;
    // An edge counts its second vertex twice.
    // prettier-ignore
    const a = faces[at], b = faces[at + 1], c = faces[at + last];
    const hash = Math.imul(Math.min(a, b, c), 0x9e3779b1) ^ Math.imul(Math.max(a, b, c), 0x85ebca6b);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      slot &= slots.length - 1;
      if (!slots[slot]) return slot;
      let same = true;
      for (let k = 0; same && k <= last; k++) {
        const v = vertices[(last + 1) * (slots[slot] - 1) + k];
        same = v === a || v === b || v === c;
      }
      if (same) return slot;
    }
  }
}
