/**
 * Reverse Cuthill-McKee order, which keeps the bandwidth of a solver's matrix small. It needs no graph of the vertices:
 * in its turn, a vertex takes the cells round it that are still free, and queues their other corners. So each cell is
 * read once, and the cells come out in step with the vertices.
 *
 * A vertex finds its free cells through links. Each group of them borders a taken cell, across the face opposite that
 * cell's taker, and was told then to wait for whichever corner of that face comes first.
 *
 * Nothing depends on the numbers that the vertices and cells had.
 */
import { enlarged, sharedInts } from '../../threads/shared.js';
import { Database } from './database.js';
import { IntList } from './int-list.js';
import { Cell, Link } from './layout.js';
import { cellSlots, type Storage, vertexSlots } from './storage.js';
import { cornerOf } from './walks.js';

/** What is live in a storage, in the order that it is to have. A wall is `cell + face`. */
export interface Ordering {
  cells: Int32Array;
  vertices: Int32Array;
  walls: Int32Array;
}

/** An entry of a linked list of waiting cells. The one at 0 is the end of every list. */
const enum Entry {
  Cell = 0,
  Next = 1,
  Words = 2,
}

/** The turns whose waiting cells are fetched together. */
const BATCH = 32;

class Search {
  /** The taken cells fill `order` from its end, down to `front`. */
  readonly order: Int32Array;
  front: number;
  readonly walls = new IntList();
  /** The vertex of each turn, from 1 up to `tail`. */
  private queue: Int32Array;
  private tail = 1;
  /** Each vertex's latest turn. Where bodies touch, a vertex has one in each. */
  private readonly turns: Int32Array;
  /** For each vertex, the first entry of its waiting cells. */
  private readonly waiting: Int32Array;
  private entries = new Int32Array(1 << 16);
  private entryEnd: number = Entry.Words;
  private freeEntry = 0;
  private readonly taken: Uint8Array;
  private readonly cells: Int32Array;
  private readonly corners: number;
  /** Keeps the compiler from dropping the reads of `fetch`. */
  fetched = 0;

  constructor(
    storage: Storage,
    private readonly degrees: Int32Array,
    cellCount: number,
  ) {
    this.cells = storage.cells;
    this.corners = storage.dimension + 1;
    this.order = sharedInts((this.front = cellCount));
    this.taken = new Uint8Array(cellSlots(storage));
    this.queue = new Int32Array(degrees.length + 1);
    this.turns = new Int32Array(degrees.length);
    this.waiting = new Int32Array(degrees.length);
  }

  isTaken(cell: number): boolean {
    return this.taken[cell >> Cell.Shift] !== 0;
  }

  /** Takes every cell that can be reached from a free one across faces. */
  spread(root: number): void {
    const first = this.tail;
    this.enqueue(this.cells[root]);
    this.wait(this.cells[root], root);
    for (let turn = first; turn < this.tail; turn++) {
      if (turn % BATCH === 0) this.fetch(turn);
      const { front, tail } = this;
      this.takeStar(turn);
      this.sortByDegree(tail);
      for (let i = front - 1; i >= this.front; i--) this.passOn(this.order[i], this.queue[turn]);
    }
  }

  /** The vertices in the reverse order of their turns. */
  vertices(): Int32Array {
    const { queue, turns } = this;
    const vertices = sharedInts(this.tail);
    let count = 0;
    for (let turn = this.tail - 1; turn > 0; turn--) if (turns[queue[turn]] === turn) vertices[count++] = queue[turn];
    return vertices.subarray(0, count);
  }

  /** Reads the cells that the next turns start from. In a loop that decides little, many cache misses overlap. */
  private fetch(turn: number): void {
    const { cells, entries, queue, waiting } = this;
    let sum = 0;
    for (const end = Math.min(turn + BATCH, this.tail); turn < end; turn++) {
      for (let at = waiting[queue[turn]]; at; at = entries[at + Entry.Next]) sum ^= cells[entries[at + Entry.Cell]];
    }
    this.fetched ^= sum;
  }

  private takeStar(turn: number): void {
    const { cells, corners, order, turns, entries } = this;
    const vertex = this.queue[turn];
    let next = this.front;
    for (let at = this.waiting[vertex], after; at; at = after) {
      this.take(entries[at + Entry.Cell]);
      after = entries[at + Entry.Next];
      entries[at + Entry.Next] = this.freeEntry;
      this.freeEntry = at;
    }
    this.waiting[vertex] = 0;
    while (next > this.front) {
      const cell = order[--next];
      for (let k = 0; k < corners; k++) {
        const link = cells[cell + Cell.Links + k];
        if (link & Link.Blocked) this.walls.push(cell + k);
        if (cells[cell + k] === vertex) continue;
        if (turns[cells[cell + k]] < turn) this.enqueue(cells[cell + k]);
        if (link >= 0) this.take(link & Link.Cell);
      }
    }
  }

  private take(cell: number): void {
    if (this.isTaken(cell)) return;
    this.taken[cell >> Cell.Shift] = 1;
    this.order[--this.front] = cell;
  }

  private enqueue(vertex: number): void {
    if (this.tail === this.queue.length) this.queue = enlarged(this.queue, 0);
    this.turns[vertex] = this.tail;
    this.queue[this.tail++] = vertex;
  }

  /** Among the turns from `first` on, vertices with few cells go first. */
  private sortByDegree(first: number): void {
    const { queue, turns, degrees } = this;
    for (let i = first + 1; i < this.tail; i++) {
      const vertex = queue[i];
      let at = i;
      for (; at > first && degrees[queue[at - 1]] > degrees[vertex]; at--) turns[(queue[at] = queue[at - 1])] = at;
      turns[(queue[at] = vertex)] = at;
    }
  }

  /** Makes the cell beyond a newly taken one wait for the first corner that they share. */
  private passOn(cell: number, taker: number): void {
    const { cells, turns, corners } = this;
    const corner = cornerOf(cells, cell, taker);
    const link = cells[cell + Cell.Links + corner];
    if (link < 0 || this.isTaken(link)) return;
    let first = this.tail;
    for (let k = 0; k < corners; k++) if (k !== corner) first = Math.min(first, turns[cells[cell + k]]);
    this.wait(this.queue[first], link & Link.Cell);
  }

  private wait(vertex: number, cell: number): void {
    let at = this.freeEntry;
    if (at) this.freeEntry = this.entries[at + Entry.Next];
    else {
      if (this.entryEnd === this.entries.length) this.entries = enlarged(this.entries, 0);
      at = this.entryEnd;
      this.entryEnd += Entry.Words;
    }
    this.entries[at + Entry.Cell] = cell;
    this.entries[at + Entry.Next] = this.waiting[vertex];
    this.waiting[vertex] = at;
  }
}

/** Counts the live cells, in all and at each vertex, and lists those on the outer boundary. */
function countCells(storage: Storage, degrees: Int32Array, outer: IntList): number {
  const { cells, dimension } = storage;
  let count = 0;
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    let links = 0;
    for (let k = 0; k <= dimension; k++) {
      degrees[cells[cell + k]]++;
      links |= cells[cell + Cell.Links + k];
    }
    if (links < 0) outer.push(cell);
    count++;
  }
  return count;
}

export function cuthillMcKee(storage: Storage): Ordering {
  const [degrees, outer] = [new Int32Array(vertexSlots(storage)), new IntList()];
  const search = new Search(storage, degrees, countCells(storage, degrees, outer));
  // A rank rises along a slanted line, so the least in a body is that of a remote cell.
  const database = new Database(storage);
  const roots = outer.items.subarray(0, outer.length);
  const ranks = new Float64Array(roots.length);
  let lowest = 0;
  for (let i = 0; i < roots.length; i++) if ((ranks[i] = database.rankOf(roots[i])) < ranks[lowest]) lowest = i;
  if (roots.length > 0) search.spread(roots[lowest]);
  if (search.front > 0) {
    const others = roots.map((_, i) => i).filter((i) => !search.isTaken(roots[i]));
    for (const i of others.sort((a, b) => ranks[a] - ranks[b])) if (!search.isTaken(roots[i])) search.spread(roots[i]);
  }
  const walls = search.walls.items.subarray(0, search.walls.length).reverse();
  return { cells: search.order, vertices: search.vertices(), walls };
}
