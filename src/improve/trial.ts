import type { Database } from '../mesh/database.js';
import { IntList } from '../mesh/int-list.js';
import { Point } from '../mesh/layout.js';

/** The most vertices that one trial may save: two for each change of the longest repair, and some to spare. */
const MOST_SAVED = 64;

/** A run of changes to held cells that can be undone as a whole. No lock is let go before it ends. */
export class Trial {
  /** The cells that have died in it, in order. */
  readonly retired = new IntList();
  /** How many vertices it has added. */
  added = 0;
  private readonly born = new IntList();
  private readonly saved = new Int32Array(MOST_SAVED);
  private readonly positions = new Float64Array(3 * MOST_SAVED);
  private readonly chains = new Int32Array(2 * MOST_SAVED);
  private savedCount = 0;

  constructor(private readonly database: Database) {}

  get open(): boolean {
    return this.database.retired !== undefined;
  }

  begin(): void {
    this.retired.length = this.born.length = this.savedCount = this.added = 0;
    this.database.retired = this.retired;
  }

  /** Notes a cell that the trial made. */
  adopt(cell: number): void {
    this.born.push(cell);
  }

  /** Notes where a held vertex is, in space and in its segment, before either changes. */
  save(v: number): void {
    const { points, chain } = this.database;
    const i = this.savedCount++;
    this.saved[i] = v;
    for (let k = 0; k < 3; k++) this.positions[3 * i + k] = points[(v << Point.Shift) + k];
    for (let k = 0; k < 2; k++) this.chains[2 * i + k] = chain[2 * v + k];
  }

  /** Puts the vertex that was saved last back. */
  restore(): void {
    const { points, chain } = this.database;
    const i = --this.savedCount;
    const v = this.saved[i];
    for (let k = 0; k < 3; k++) points[(v << Point.Shift) + k] = this.positions[3 * i + k];
    // An unconditional write would make the untouched pages of `chain` real.
    for (let k = 0; k < 2; k++)
      if (chain[2 * v + k] !== this.chains[2 * i + k]) chain[2 * v + k] = this.chains[2 * i + k];
  }

  keep(): void {
    const { database, retired } = this;
    database.retired = undefined;
    for (let i = 0; i < retired.length; i++) database.kill(retired.items[i]);
  }

  undo(): void {
    const { database, retired, born } = this;
    database.retired = undefined;
    for (let i = retired.length - 1; i >= 0; i--) database.revive(retired.items[i]);
    for (let i = 0; i < born.length; i++) database.kill(born.items[i]);
    while (this.savedCount > 0) this.restore();
    for (; this.added > 0; this.added--) database.dropVertex();
  }
}
