/**
 * The Delaunay tetrahedra of distinct points, by Bowyer-Watson insertion. Each face of the convex hull has a ghost
 * cell that joins it to a vertex at infinity, so the hull is exact.
 *
 * A point on a sphere counts as outside it. That is as if each point were lifted a little more than all before it, so
 * ties need no other rule, no cell is flat, and no walk goes round in a circle.
 */
import { usableMemory } from '../../threads/memory.js';
import { enlarged, sharedInts } from '../../threads/shared.js';
import { encloses, orientation } from '../delaunay/filters.js';
import { inSphereNearTie } from '../delaunay/ties.js';
import { MeshloomError } from '../errors.js';
import { orient2d } from '../geometry/predicates.js';
import { IntList } from '../mesh/int-list.js';
import { Cell, FACE, Link, NONE, Point } from '../mesh/layout.js';
import type { LinkedCells } from './locator.js';

/** The vertex at infinity, and the first vertex of a dead cell. */
const GHOST = -1;
/** Uniform points have 6.8 cells each. */
const CELLS_PER_POINT = 7.2;
/** While the cells are copied out, with room for growth. */
const PEAK_BYTES_PER_CELL = 120;
const POINTS_BETWEEN_REPORTS = 1 << 16;

const mostCells = (): number => Math.min(2 ** 27, usableMemory(1) / PEAK_BYTES_PER_CELL);

/** A slot in the table of new faces that wait for their twins. It is empty unless it is of the current point. */
const enum Slot {
  Point,
  From,
  To,
  Link,
  Words,
}

class Inserter {
  /** Laid out as in the database, but a link is always `neighbour + face`. */
  private cells: Int32Array;
  /** 2p if the cell is in the cavity of point p, and 2p + 1 if it was tested and is not. */
  private marks: Int32Array;
  private end = 0;
  private last = 0;
  private readonly free = new IntList();
  private readonly cavity = new IntList();
  /** For each face round the cavity: its corners, and the link to the outside. */
  private shell = new Int32Array(1024);
  private shellEnd = 0;
  private waiting = new Int32Array(512 * Slot.Words);

  constructor(
    private readonly x: Float64Array,
    first: number[],
  ) {
    const capacity = Math.ceil(Math.min(CELLS_PER_POINT * (x.length >> Point.Shift) + 64, mostCells()));
    this.cells = new Int32Array(Cell.Words * capacity);
    this.marks = new Int32Array(capacity);
    this.cells.set(first, this.allot());
    // The outside of the first cell is a cavity, to be filled from infinity.
    for (let f = 0; f < 4; f++) {
      this.shell.set([first[FACE[4 * f]], first[FACE[4 * f + 2]], first[FACE[4 * f + 1]], f], 4 * f);
    }
    this.shellEnd = 16;
    this.fill(GHOST);
  }

  get cellCount(): number {
    return (this.end >> Cell.Shift) - this.free.length;
  }

  /** Points must come in rising order, from 1. */
  insert(p: number): void {
    this.dig(this.locate(p), p);
    this.fill(p);
  }

  /** The corner of a cell that is at infinity, or `NONE`. */
  private ghostCorner(cell: number): number {
    const { cells } = this;
    if ((cells[cell] | cells[cell + 1] | cells[cell + 2] | cells[cell + 3]) >= 0) return NONE;
    return cells[cell] < 0 ? 0 : cells[cell + 1] < 0 ? 1 : cells[cell + 2] < 0 ? 2 : 3;
  }

  /** Positive if p is on the cell's side of its face. */
  private sideOf(cell: number, f: number, p: number): number {
    const { cells } = this;
    const row = 4 * f;
    return orientation(this.x, p, cells[cell + FACE[row]], cells[cell + FACE[row + 1]], cells[cell + FACE[row + 2]]);
  }

  /** The cell that holds p, or a ghost whose face p lies beyond. */
  private locate(p: number): number {
    const { cells } = this;
    const ghost = this.ghostCorner(this.last);
    let cell = ghost === NONE ? this.last : cells[this.last + Cell.Links + ghost] & Link.Cell;
    for (let f = 0, entered = NONE; f < 4; f++) {
      if (f === entered || this.sideOf(cell, f, p) >= 0) continue;
      const link = cells[cell + Cell.Links + f];
      if (cells[link] === GHOST) return link & Link.Cell;
      cell = link & Link.Cell;
      entered = link & Link.Face;
      f = -1;
    }
    return cell;
  }

  /** A ghost's sphere is the half-space beyond its face, and the disc round that face. */
  private conflicts(cell: number, p: number): boolean {
    const ghost = this.ghostCorner(cell);
    if (ghost !== NONE) {
      const side = this.sideOf(cell, ghost, p);
      if (side !== 0) return side > 0;
      cell = this.cells[cell + Cell.Links + ghost] & Link.Cell;
    }
    return encloses(this.x, this.cells, cell, p, inSphereNearTie);
  }

  private dig(first: number, p: number): void {
    const { cells, marks, cavity } = this;
    const inside = 2 * p;
    let end = 0;
    cavity.length = 0;
    cavity.push(first);
    marks[first >> Cell.Shift] = inside;
    for (let i = 0; i < cavity.length; i++) {
      const cell = cavity.items[i];
      if (end + 16 > this.shell.length) this.shell = enlarged(this.shell, 0);
      const { shell } = this;
      for (let f = 0; f < 4; f++) {
        const link = cells[cell + Cell.Links + f];
        const mark = marks[link >> Cell.Shift];
        if (mark === inside) continue;
        if (mark < inside && this.conflicts(link & Link.Cell, p)) {
          marks[link >> Cell.Shift] = inside;
          cavity.push(link & Link.Cell);
          continue;
        }
        marks[link >> Cell.Shift] = inside + 1;
        shell[end++] = cells[cell + FACE[4 * f]];
        shell[end++] = cells[cell + FACE[4 * f + 1]];
        shell[end++] = cells[cell + FACE[4 * f + 2]];
        shell[end++] = link;
      }
    }
    this.shellEnd = end;
    for (let i = 0; i < cavity.length; i++) {
      cells[cavity.items[i]] = GHOST;
      this.free.push(cavity.items[i]);
    }
  }

  /** Joins p to each face of the shell. */
  private fill(p: number): void {
    const { shell, shellEnd } = this;
    while (this.waiting.length < Slot.Words * shellEnd) this.waiting = new Int32Array(2 * this.waiting.length);
    for (let i = 0; i < shellEnd; i += 4) {
      const cell = (this.last = this.allot());
      const { cells } = this;
      cells[cell] = p;
      const a = (cells[cell + 1] = shell[i]);
      const b = (cells[cell + 2] = shell[i + 1]);
      const c = (cells[cell + 3] = shell[i + 2]);
      const link = (cells[cell + Cell.Links] = shell[i + 3]);
      cells[link | Cell.Links] = cell;
      this.pair(p, b, c, cell + 1);
      this.pair(p, c, a, cell + 2);
      this.pair(p, a, b, cell + 3);
    }
  }

  /** Links the face that stands on an edge of the shell to the one that runs the other way, once both are made. */
  private pair(p: number, from: number, to: number, link: number): void {
    const { waiting, cells } = this;
    const mask = waiting.length - Slot.Words;
    const hash = Math.imul(from + to, 0x9e3779b1) + Math.imul(from ^ to, 0x85ebca6b);
    let slot = (hash >>> Math.clz32(mask)) & mask;
    for (; waiting[slot + Slot.Point] === p; slot = (slot + Slot.Words) & mask) {
      if (waiting[slot + Slot.From] !== to || waiting[slot + Slot.To] !== from) continue;
      const twin = (cells[link | Cell.Links] = waiting[slot + Slot.Link]);
      cells[twin | Cell.Links] = link;
      return;
    }
    waiting[slot + Slot.Point] = p;
    waiting[slot + Slot.From] = from;
    waiting[slot + Slot.To] = to;
    waiting[slot + Slot.Link] = link;
  }

  private allot(): number {
    const { free } = this;
    if (free.length) return free.items[--free.length];
    if (this.end === this.cells.length) this.grow();
    return (this.end += Cell.Words) - Cell.Words;
  }

  private grow(): void {
    const { length } = this.marks;
    if (length >= mostCells()) {
      throw new MeshloomError(
        'LIMIT_REACHED',
        `the Delaunay mesh needs more than the ${length} cells that fit in memory`,
      );
    }
    this.cells = enlarged(this.cells, 0);
    this.marks = enlarged(this.marks, 0);
  }

  withoutGhosts(): Pick<LinkedCells, 'cells' | 'across'> {
    const { cells: all, marks: places, end } = this;
    let length = 0;
    for (let cell = 0; cell < end; cell += Cell.Words) {
      places[cell >> Cell.Shift] = this.ghostCorner(cell) === NONE ? (length += 4) - 4 : NONE;
    }
    const cells = sharedInts(length);
    const across = sharedInts(length);
    for (let cell = 0; cell < end; cell += Cell.Words) {
      const at = places[cell >> Cell.Shift];
      for (let i = 0; i < 4 && at !== NONE; i++) {
        const link = all[cell + Cell.Links + i];
        cells[at + i] = all[cell + i];
        // `NONE` has every bit set, so it stays as it is.
        across[at + i] = places[link >> Cell.Shift] | (link & Link.Face);
      }
    }
    return { cells, across };
  }
}

/** The corners of a positive cell that include points 0 and 1, unless all points lie in one plane. */
function firstCell(x: Float64Array, count: number): number[] | undefined {
  const turns = (c: number, i: number, j: number): boolean =>
    orient2d(x[i], x[j], x[4 + i], x[4 + j], x[4 * c + i], x[4 * c + j]) !== 0;
  let c = 2;
  while (c < count && !turns(c, 0, 1) && !turns(c, 1, 2) && !turns(c, 2, 0)) c++;
  for (let d = c + 1; d < count; d++) {
    const sign = orientation(x, 0, 1, c, d);
    if (sign) return sign > 0 ? [0, 1, c, d] : [0, 1, d, c];
  }
  return undefined;
}

/** Inserts the points in the order given. There are no cells if they all lie in one plane. */
export function hullDelaunay(
  points: Float64Array,
  onProgress: (cells: number, share: number) => void,
): Pick<LinkedCells, 'cells' | 'across'> {
  const count = points.length / 3;
  const x = new Float64Array(count << Point.Shift);
  for (let v = 0; v < count; v++) for (let k = 0; k < 3; k++) x[(v << Point.Shift) + k] = points[3 * v + k];
  const first = firstCell(x, count);
  if (!first) return { cells: new Int32Array(), across: new Int32Array() };
  const inserter = new Inserter(x, first);
  for (let p = 2; p < count; p++) {
    if (p !== first[2] && p !== first[3]) inserter.insert(p);
    if (p % POINTS_BETWEEN_REPORTS === 0) onProgress(inserter.cellCount, p / count);
  }
  return inserter.withoutGhosts();
}
