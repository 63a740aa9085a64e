import { enlarged } from '../../threads/shared.js';
import { Face, Rim } from '../delaunay/rim.js';
import type { Database } from '../mesh/database.js';
import { Cell, FACE, Link, NONE } from '../mesh/layout.js';
import { cornerOf, fourthCorner } from '../mesh/walks.js';

/** A planned cell: four vertices, then these. */
const enum Plan {
  Region = 4,
  Cell = 5,
  Words = 6,
}

/** Replaces a few held tetrahedra by others that fill the same space, and finds the links by matching faces. */
export class Patch {
  old = new Int32Array(64);
  oldCount = 0;
  private plans = new Int32Array(64 * Plan.Words);
  private end = 0;
  private readonly outside = new Rim();

  constructor(private readonly database: Database) {}

  get count(): number {
    return this.end / Plan.Words;
  }

  /** A new cell, after `commit`. */
  cell(i: number): number {
    return this.plans[i * Plan.Words + Plan.Cell];
  }

  clear(): void {
    this.oldCount = this.end = 0;
  }

  remove(cell: number): void {
    if (this.oldCount === this.old.length) this.old = enlarged(this.old, 0);
    this.old[this.oldCount++] = cell;
  }

  add(a: number, b: number, c: number, d: number, region: number): void {
    if (this.end === this.plans.length) this.plans = enlarged(this.plans, 0);
    const { plans, end } = this;
    plans[end] = a;
    plans[end + 1] = b;
    plans[end + 2] = c;
    plans[end + 3] = d;
    plans[end + Plan.Region] = region;
    this.end = end + Plan.Words;
  }

  /**
   * Makes the change; false if the storage is full.
   * @param facet The facet whose walls are redrawn, or `NONE`. New faces with the edge a, b and one of c, d lie on it.
   */
  commit(facet = NONE, a = 0, b = 0, c = 0, d = 0): boolean {
    const { database, outside, plans } = this;
    const { cells } = database;
    if (!database.reserveCells(this.count)) return false;
    outside.end = 0;
    for (let i = 0; i < this.oldCount; i++) database.mark(this.old[i]);
    for (let i = 0; i < this.oldCount; i++) {
      for (let face = 0; face < 4; face++) {
        const link = cells[this.old[i] + Cell.Links + face];
        if (link < 0 || !database.isMarked(link)) outside.add(database, this.old[i], face);
      }
    }
    for (let i = 0; i < this.oldCount; i++) database.kill(this.old[i]);
    for (let at = 0; at < this.end; at += Plan.Words) {
      const cell = (plans[at + Plan.Cell] = database.newCell());
      for (let k = 0; k < 4; k++) cells[cell + k] = plans[at + k];
      database.regions[cell >> Cell.Shift] = plans[at + Plan.Region];
    }
    for (let at = 0; at < this.end; at += Plan.Words) {
      const cell = plans[at + Plan.Cell];
      for (let face = 0; face < 4; face++) {
        const onFacet =
          facet !== NONE &&
          this.has(cell, face, a) &&
          this.has(cell, face, b) &&
          (this.has(cell, face, c) || this.has(cell, face, d));
        this.link(cell, face, onFacet ? facet : NONE);
      }
    }
    return true;
  }

  private has(cell: number, face: number, vertex: number): boolean {
    const corner = cornerOf(this.database.cells, cell, vertex);
    return corner < 4 && corner !== face;
  }

  private link(cell: number, face: number, facet: number): void {
    const { database } = this;
    const { cells } = database;
    // prettier-ignore
    const a = cells[cell + FACE[4 * face]], b = cells[cell + FACE[4 * face + 1]], c = cells[cell + FACE[4 * face + 2]];
    const { words: rim, end } = this.outside;
    for (let at = 0; at < end; at += Face.Words) {
      const k = rim[at] === a ? 0 : rim[at + 1] === a ? 1 : rim[at + 2] === a ? 2 : NONE;
      if (k === NONE || rim[at + ((k + 1) % 3)] !== b || rim[at + ((k + 2) % 3)] !== c) continue;
      return database.attach(cell, face, rim[at + Face.Link], rim[at + Face.Wall]);
    }
    for (let at = 0; at < this.end; at += Plan.Words) {
      const other = this.plans[at + Plan.Cell];
      if (other === cell || cornerOf(cells, other, a) === 4 || cornerOf(cells, other, b) === 4) continue;
      if (cornerOf(cells, other, c) === 4) continue;
      const link = other + fourthCorner(cells, other, a, b, c);
      return database.attach(cell, face, facet === NONE ? link : link + Link.Wall, facet);
    }
    if (facet === NONE) throw new Error('a swap left a face without a neighbour');
    cells[cell + Cell.Links + face] = ~facet;
  }
}
