import { enlarged } from '../../threads/shared.js';
import type { Database } from '../mesh/database.js';
import { Cell, FACE, Link, NONE } from '../mesh/layout.js';

/** A face's record: three vertices, wound outwards, then what the cell inside it knew. */
export const enum Face {
  Link = 3,
  Wall = 4,
  Region = 5,
  /** The old cell inside, and after filling the new one. */
  Cell = 6,
  /** Chains the faces on a search's stack. */
  Next = 7,
  Words = 8,
}

/** A growable list of faces of held tetrahedra: the rim of a cavity, or the link of a vertex. */
export class Rim {
  words = new Int32Array(128 * Face.Words);
  /** The word offset of the end. */
  end = 0;

  add(database: Database, cell: number, face: number): void {
    if (this.end === this.words.length) this.words = enlarged(this.words, 0);
    const { words, end } = this;
    const cells = database.cells;
    const link = cells[cell + Cell.Links + face];
    words[end] = cells[cell + FACE[4 * face]];
    words[end + 1] = cells[cell + FACE[4 * face + 1]];
    words[end + 2] = cells[cell + FACE[4 * face + 2]];
    words[end + Face.Link] = link;
    words[end + Face.Wall] = link & Link.Blocked ? database.wallOf(cell, face) : NONE;
    words[end + Face.Region] = database.regions[cell >> Cell.Shift];
    words[end + Face.Cell] = cell;
    this.end = end + Face.Words;
  }
}
