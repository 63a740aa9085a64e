/** Watson's insertion in the plane: the triangles whose circles hold a point give way to a fan around it. */
import type { Queue } from '../../../threads/scheduler.js';
import { enlarged } from '../../../threads/shared.js';
import type { Database } from '../../mesh/database.js';
import { Cell, Link, NONE, SIDE } from '../../mesh/layout.js';
import { encircles, inLens, turnsLeft } from './filters.js';

export const enum Growth {
  /** The point sees every edge of the rim from inside, and the fan can be built. */
  Ready,
  Conflict,
  /** The point is behind the wall at `blocker`, or too near it. */
  Blocked,
  /** No valid fan exists. */
  Refused,
}

/** The words of an edge of the rim, which has the cavity on its left. */
const enum Rim {
  From,
  To,
  Link,
  Wall,
  Region,
  Words,
}

export class Cavity {
  /** The marked triangles. */
  members = new Int32Array(64);
  count = 0;
  /** The wall that stopped the growth, as `cell + face`. */
  blocker = NONE;
  private rim = new Int32Array(64 * Rim.Words);
  private rimEnd = 0;
  /** The wall being split, as `cell + face` from either side, or `NONE`. */
  private opened = NONE;
  private openedTwin = NONE;

  /** @param lens The bound for `inLens` that keeps free points away from walls. */
  constructor(
    private readonly database: Database,
    private readonly lens: number,
  ) {}

  get rimCount(): number {
    return this.rimEnd / Rim.Words;
  }

  rimVertex(i: number): number {
    return this.rim[i * Rim.Words + Rim.From];
  }

  /** Grows the cavity of a free point from a held triangle whose circle holds it. Only `Ready` leaves marks. */
  growFrom(cell: number, point: number): Growth {
    this.count = this.rimEnd = 0;
    this.opened = this.openedTwin = NONE;
    this.add(cell);
    return this.grow(point);
  }

  /** Grows the cavity of a point that splits a wall of a held triangle. On a curve it lies to one side of the wall. */
  growAround(wall: number, point: number): Growth {
    const { cells, locks } = this.database;
    const link = cells[wall + Cell.Links];
    if (link >= 0 && !locks.claim(cells[link & ~Link.Wall])) return Growth.Conflict;
    this.count = this.rimEnd = 0;
    this.opened = wall;
    this.openedTwin = link < 0 ? NONE : link & ~Link.Wall;
    this.open(wall, point);
    if (link >= 0) this.open(this.openedTwin, point);
    return this.grow(point);
  }

  /** Clears the marks of a cavity that will not be filled. */
  abandon(): void {
    for (let i = 0; i < this.count; i++) this.database.unmark(this.members[i]);
  }

  /**
   * Builds the fan, and queues it. `rimCount` cells must be reserved. Afterwards the slot of each `rimVertex` holds
   * one of its triangles.
   */
  fill(point: number, queue: Queue): void {
    const { database, rim, rimEnd, opened } = this;
    const { cells, regions, slots } = database;
    let start = NONE;
    let end = NONE;
    let curve = NONE;
    if (opened !== NONE) {
      start = cells[(opened & Link.Cell) + SIDE[4 * (opened & Link.Face)]];
      end = cells[(opened & Link.Cell) + SIDE[4 * (opened & Link.Face) + 1]];
      curve = database.wallOf(opened & Link.Cell, opened & Link.Face);
      // On the outer boundary the fan is open: it runs from the wall's end round to its start.
      slots[start] = NONE;
    }
    for (let i = 0; i < this.count; i++) database.kill(this.members[i]);
    for (let at = 0; at < rimEnd; at += Rim.Words) {
      const cell = database.newCell();
      cells[cell] = point;
      cells[cell + 1] = rim[at + Rim.From];
      cells[cell + 2] = rim[at + Rim.To];
      cells[cell + Cell.Links + 1] = cells[cell + Cell.Links + 2] = ~curve;
      regions[cell >> Cell.Shift] = rim[at + Rim.Region];
      database.attach(cell, 0, rim[at + Rim.Link], rim[at + Rim.Wall]);
      slots[rim[at + Rim.From]] = cell;
    }
    for (let at = 0; at < rimEnd; at += Rim.Words) {
      const cell = slots[rim[at + Rim.From]];
      const to = rim[at + Rim.To];
      const wall = to === start || to === end ? Link.Wall : 0;
      if (slots[to] !== NONE) database.attach(cell, 1, slots[to] + 2 + wall, curve);
      database.enqueue(queue, cell);
    }
  }

  /** A curve may bulge out of the circle of the triangle on its chord. That triangle stays, and the chord is rim. */
  private open(wall: number, point: number): void {
    const { cells, points } = this.database;
    const cell = wall & Link.Cell;
    const side = 4 * (wall & Link.Face);
    if (encircles(points, cells[cell], cells[cell + 1], cells[cell + 2], point)) this.add(cell);
    else this.addRim(cell, cells[cell + SIDE[side + 1]], cells[cell + SIDE[side]], wall, NONE);
  }

  private grow(point: number): Growth {
    const { database } = this;
    const { cells, points, locks } = database;
    const free = this.opened === NONE;
    for (let i = 0; i < this.count; i++) {
      const cell = this.members[i];
      for (let face = 0; face < 3; face++) {
        const link = cells[cell + Cell.Links + face];
        const from = cells[cell + SIDE[4 * face]];
        const to = cells[cell + SIDE[4 * face + 1]];
        if (link & Link.Blocked) {
          if (cell + face === this.opened || cell + face === this.openedTwin) continue;
          if (free && (!turnsLeft(points, point, from, to) || inLens(points, point, from, to, this.lens))) {
            this.blocker = cell + face;
            return this.giveUp(Growth.Blocked);
          }
          this.addRim(cell, from, to, link, database.wallOf(cell, face));
        } else if (!database.isMarked(link & Link.Cell)) {
          if (!encircles(points, to, from, cells[link], point)) this.addRim(cell, from, to, link, NONE);
          else if (locks.claim(cells[link])) this.add(link & Link.Cell);
          else return this.giveUp(Growth.Conflict);
        }
      }
    }
    return this.isStarShaped(point) ? Growth.Ready : this.giveUp(Growth.Refused);
  }

  private isStarShaped(point: number): boolean {
    const { rim, rimEnd, database } = this;
    // A polygon with no vertex inside has two more edges than triangles, and a split outer wall is not among them.
    const outer = this.opened !== NONE && this.openedTwin === NONE;
    if (rimEnd !== (this.count + (outer ? 1 : 2)) * Rim.Words) return false;
    for (let at = 0; at < rimEnd; at += Rim.Words) {
      const link = rim[at + Rim.Link];
      if (link >= 0 && this.opened !== NONE && database.isMarked(link & Link.Cell)) return false;
      if (!turnsLeft(database.points, point, rim[at + Rim.From], rim[at + Rim.To])) return false;
    }
    return true;
  }

  private giveUp(growth: Growth): Growth {
    this.abandon();
    return growth;
  }

  private add(cell: number): void {
    if (this.count === this.members.length) this.members = enlarged(this.members, 0);
    this.members[this.count++] = cell;
    this.database.mark(cell);
  }

  private addRim(cell: number, from: number, to: number, link: number, wall: number): void {
    if (this.rimEnd === this.rim.length) this.rim = enlarged(this.rim, 0);
    const { rim, rimEnd } = this;
    rim[rimEnd + Rim.From] = from;
    rim[rimEnd + Rim.To] = to;
    rim[rimEnd + Rim.Link] = link;
    rim[rimEnd + Rim.Wall] = wall;
    rim[rimEnd + Rim.Region] = this.database.regions[cell >> Cell.Shift];
    this.rimEnd += Rim.Words;
  }
}
