import { Outcome } from '../../threads/scheduler.js';
import { Face, Rim } from '../delaunay/rim.js';
import type { Database } from '../mesh/database.js';
import { Cell, Link } from '../mesh/layout.js';
import { cornerOf } from '../mesh/walks.js';

/** A vertex with more cells than this is the hub of a fan of needles. Moving it costs much and gains little. */
const LARGEST = 128;

/** The cells at a vertex, on both sides of any inner wall, each listed by its face opposite the vertex. */
export class Star extends Rim {
  /** Locks and lists the star of a vertex of a held cell. `Changed` means that it is held, and `Unchanged` too large. */
  gather(database: Database, first: number, vertex: number): Outcome {
    const { cells } = database;
    let held = true;
    this.end = 0;
    this.add(database, first, cornerOf(cells, first, vertex));
    database.mark(first);
    for (let at = 0; at < this.end && held && this.end <= LARGEST * Face.Words; at += Face.Words) {
      const cell = this.words[at + Face.Cell];
      for (let face = 0; face < 4 && held; face++) {
        if (cells[cell + face] === vertex) continue;
        const link = cells[cell + Cell.Links + face];
        if (link < 0 || database.isMarked(link)) continue;
        held = database.locks.claim(cells[link & ~Link.Wall]);
        if (!held) break;
        database.mark(link);
        this.add(database, link & Link.Cell, cornerOf(cells, link & Link.Cell, vertex));
      }
    }
    for (let at = 0; at < this.end; at += Face.Words) database.unmark(this.words[at + Face.Cell]);
    return !held ? Outcome.Conflict : this.end > LARGEST * Face.Words ? Outcome.Unchanged : Outcome.Changed;
  }
}
