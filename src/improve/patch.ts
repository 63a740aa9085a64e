import { enlarged } from '../../threads/shared.js';
import { Face, Rim } from '../delaunay/rim.js';
import type { Database } from '../mesh/database.js';
import { Cell, FACE, Link, NONE } from '../mesh/layout.js';
import { liftedVolume } from '../mesh/shapes.js';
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
  /** The facet whose walls are redrawn, or `NONE`; then the new edge on it, and the two vertices beside that. */
  private facet = NONE;
  private readonly quadrilateral = new Int32Array(4);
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
    this.facet = NONE;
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

  /** Says that the new faces with the edge a, b and one of c, d lie on a facet. */
  redraw(facet: number, a: number, b: number, c: number, d: number): void {
    this.facet = facet;
    this.quadrilateral[0] = a;
    this.quadrilateral[1] = b;
    this.quadrilateral[2] = c;
    this.quadrilateral[3] = d;
  }

  /** Whether one of the cells to be removed has this vertex. */
  reaches(vertex: number): boolean {
    for (let i = 0; i < this.oldCount; i++) if (cornerOf(this.database.cells, this.old[i], vertex) < 4) return true;
    return false;
  }

  /** Whether the new cells lie lower than the old when lifted onto a paraboloid, as Delaunay cells do. */
  isNearerDelaunay(): boolean {
    const { cells, points } = this.database;
    const centre = this.plans[0];
    let before = 0;
    let after = 0;
    for (let i = 0; i < this.oldCount; i++) before += liftedVolume(points, cells, this.old[i], centre);
    for (let at = 0; at < this.end; at += Plan.Words) after += liftedVolume(points, this.plans, at, centre);
    return after < before * (1 - 1e-9);
  }

  /** Makes the change; false if the storage is full. */
  commit(): boolean {
    const { database, outside, plans, facet, quadrilateral } = this;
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
          this.has(cell, face, quadrilateral[0]) &&
          this.has(cell, face, quadrilateral[1]) &&
          (this.has(cell, face, quadrilateral[2]) || this.has(cell, face, quadrilateral[3]));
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
