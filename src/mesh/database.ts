import type { ItemList } from '../../threads/items.js';
import { VertexLocks } from '../../threads/locks.js';
import { Outcome, type Queue } from '../../threads/scheduler.js';
import { enlarged } from '../../threads/shared.js';
import type { Member } from '../../threads/team.js';
import type { IntList } from './int-list.js';
import { Cell, Link, NONE, Point, Stamp } from './layout.js';
import { Counter, type Storage } from './storage.js';

/** A thread takes slots from the shared counters in chunks, so that the counters are rarely touched. */
const CELL_CHUNK = 512;
const VERTEX_CHUNK = 64;

/** No rational combination of these is zero, so cells on a lattice do not tie. */
const RANK_WEIGHTS = Float64Array.from([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37], Math.log);

/** One thread's handle on the shared mesh: the arrays, its locks and its own free slots. */
export class Database {
  storage!: Storage;
  cells!: Int32Array;
  stamps!: Int32Array;
  regions!: Int32Array;
  walls!: Int32Array;
  points!: Float64Array;
  labels!: Int32Array;
  chain!: Int32Array;
  turns!: Int32Array;
  slots!: Int32Array;
  /** While set, killed cells keep their slots and words and are listed here, so that they can be revived. */
  retired: IntList | undefined = undefined;
  readonly corners: number;
  readonly locks: VertexLocks;
  private readonly origin: Float64Array;
  private freeCells = new Int32Array(4 * CELL_CHUNK);
  private freeCellCount = 0;
  private nextVertex = 0;
  private endVertex = 0;

  /** The handle that a team's member keeps through a call, pointed at the current storage. */
  static of(member: Member, storage: Storage): Database {
    const kept = member.keep<{ database?: Database }>(Database, () => ({}));
    // The free slots of one mesh mean nothing in another.
    if (kept.database?.storage.id !== storage.id) kept.database = new Database(storage, member.id);
    kept.database.open(storage);
    return kept.database;
  }

  constructor(storage: Storage, holder = 1) {
    this.corners = storage.dimension + 1;
    this.locks = new VertexLocks(storage.locks, holder, (vertex, box) => this.isInside(vertex, box));
    this.origin = Float64Array.from([0, 1, 2], (axis) => storage.origin[axis] ?? 0);
    this.open(storage);
  }

  private open(storage: Storage): void {
    const { cells, stamps, regions, walls, points, labels, chain, turns, slots } = storage;
    Object.assign(this, { storage, cells, stamps, regions, walls, points, labels, chain, turns, slots });
    this.locks.words = storage.locks;
  }

  stampOf(cell: number): number {
    return this.stamps[cell >> Cell.Shift] & Stamp.Count;
  }

  /** Locks a queued cell. `Changed` means that it is held, and `Unchanged` that it has died since it was queued. */
  pin(cell: number, stamp: number): Outcome {
    let held = true;
    for (let k = 0; k < this.corners && held; k++) held = this.locks.claim(this.cells[cell + k]);
    // The vertices were read without a lock, so they are the cell's only if its stamp still stands.
    if (this.stampOf(cell) !== stamp) return Outcome.Unchanged;
    return held ? Outcome.Changed : Outcome.Conflict;
  }

  isMarked(cell: number): boolean {
    return (this.stamps[cell >> Cell.Shift] & Stamp.Mark) !== 0;
  }

  mark(cell: number): void {
    this.stamps[cell >> Cell.Shift] |= Stamp.Mark;
  }

  unmark(cell: number): void {
    this.stamps[cell >> Cell.Shift] &= ~Stamp.Mark;
  }

  /** The facet (in 2D, the curve) that a face lies on, or `NONE`. */
  wallOf(cell: number, face: number): number {
    const link = this.cells[cell + Cell.Links + face];
    if (link < 0) return ~link;
    return link & Link.Wall ? this.walls[(cell >> 1) + face] : NONE;
  }

  /**
   * Gives a face a link that another face had, and points the neighbour back at it.
   * @param wall The face's feature; read only if the link crosses an inner boundary.
   */
  attach(cell: number, face: number, link: number, wall: number): void {
    this.cells[cell + Cell.Links + face] = link;
    if (link < 0) return;
    this.cells[link | Cell.Links] = cell + face + (link & Link.Wall);
    if (link & Link.Wall) {
      this.walls[(cell >> 1) + face] = wall;
      this.walls[((link & Link.Cell) >> 1) + (link & Link.Face)] = wall;
    }
  }

  /** Makes sure that `newCell` can be called `count` times. False when the storage is full. */
  reserveCells(count: number): boolean {
    while (this.freeCellCount < count) if (!this.takeCellChunk()) return false;
    return true;
  }

  /** Makes sure that `newVertex` can be called once. False when the storage is full. */
  reserveVertex(): boolean {
    if (this.nextVertex < this.endVertex) return true;
    const first = Atomics.add(this.storage.counters, Counter.Vertices, VERTEX_CHUNK);
    if (first + VERTEX_CHUNK > this.labels.length) return false;
    this.nextVertex = first;
    this.endVertex = first + VERTEX_CHUNK;
    return true;
  }

  /** The slot that `newVertex` will return. A candidate point may be written there, where no other thread looks. */
  get spareVertex(): number {
    return this.nextVertex;
  }

  /** Takes the spare vertex into use, locked. */
  newVertex(label: number): number {
    const vertex = this.nextVertex++;
    this.locks.adopt(vertex);
    this.labels[vertex] = label;
    return vertex;
  }

  /** Gives back the vertex that was last taken, unless it came from an earlier chunk. */
  dropVertex(): void {
    if (this.nextVertex > this.endVertex - VERTEX_CHUNK) this.nextVertex--;
  }

  newCell(): number {
    return this.freeCells[--this.freeCellCount];
  }

  /** Ends a held cell's life, and clears its mark. */
  kill(cell: number): void {
    if (this.retired) {
      this.stamps[cell >> Cell.Shift] = this.stampOf(cell) | Stamp.Retired;
      return this.retired.push(cell);
    }
    this.stamps[cell >> Cell.Shift] = (this.stampOf(cell) + Stamp.Step) | 0;
    this.cells[cell] = Cell.Dead;
    if (this.freeCellCount === this.freeCells.length) this.freeCells = enlarged(this.freeCells, 0);
    this.freeCells[this.freeCellCount++] = cell;
  }

  isRetired(cell: number): boolean {
    return (this.stamps[cell >> Cell.Shift] & Stamp.Retired) !== 0;
  }

  /** Links a retired cell back in. Cells must be revived in the reverse order of their deaths. */
  revive(cell: number): void {
    this.stamps[cell >> Cell.Shift] = this.stampOf(cell);
    for (let face = 0; face < this.corners; face++) {
      const link = this.cells[cell + Cell.Links + face];
      if (link >= 0) this.attach(cell, face, link, this.wallOf(cell, face));
    }
  }

  /** Adds a cell to a list, at the position of its first vertex. */
  list(items: ItemList, cell: number): void {
    const { points, origin } = this;
    const at = this.cells[cell] << Point.Shift;
    const z = this.corners === 4 ? points[at + 2] - origin[2] : 0;
    items.push(cell, this.stampOf(cell), points[at] - origin[0], points[at + 1] - origin[1], z);
  }

  /** Queues a cell for this round if it lies in the running part, and otherwise for the next. */
  enqueue(queue: Queue, cell: number): void {
    const { points, origin } = this;
    const at = this.cells[cell] << Point.Shift;
    const x = points[at] - origin[0];
    const y = points[at + 1] - origin[1];
    const z = this.corners === 4 ? points[at + 2] - origin[2] : 0;
    queue.listAt(x, y, z).push(cell, this.stampOf(cell), x, y, z);
  }

  /** A number that tells a cell from all others by its corners' places alone. It rises along a slanted line. */
  rankOf(cell: number): number {
    let rank = 0;
    for (let k = 0; k < this.corners; k++) {
      const at = this.cells[cell + k] << Point.Shift;
      for (let axis = 0; axis < this.corners - 1; axis++) {
        rank += (this.points[at + axis] - this.origin[axis]) * RANK_WEIGHTS[3 * k + axis];
      }
    }
    return rank;
  }

  private isInside(vertex: number, box: Float64Array): boolean {
    for (let axis = 0; axis < this.corners - 1; axis++) {
      // Rounded as an item's position is, so that an item lies in the part that owns its first vertex.
      const x = Math.fround(this.points[(vertex << Point.Shift) + axis] - this.origin[axis]);
      if (x < box[axis] || x >= box[3 + axis]) return false;
    }
    return true;
  }

  private takeCellChunk(): boolean {
    const first = Atomics.add(this.storage.counters, Counter.Cells, CELL_CHUNK);
    if (first + CELL_CHUNK > this.stamps.length) return false;
    const count = this.freeCellCount;
    if (count + CELL_CHUNK > this.freeCells.length) this.freeCells = enlarged(this.freeCells, count + CELL_CHUNK);
    // Beneath the slots already free, which are warm in the cache, and so that they come off in rising order.
    this.freeCells.copyWithin(CELL_CHUNK, 0, count);
    for (let i = 0; i < CELL_CHUNK; i++) this.freeCells[i] = (first + CELL_CHUNK - 1 - i) << Cell.Shift;
    this.freeCellCount += CELL_CHUNK;
    return true;
  }
}
