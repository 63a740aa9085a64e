/** The triangles around a vertex, and the removal of a free one. */
import type { Queue } from '../../../threads/scheduler.js';
import type { Database } from '../../mesh/database.js';
import { Cell, Link, SIDE } from '../../mesh/layout.js';
import { encircles, turnsLeft } from './filters.js';

/** A vertex with more neighbours than this is left alone. */
export const MOST_NEIGHBOURS = 64;

export class Ring {
  count = 0;
  /** The neighbours, counter-clockwise. */
  readonly vertices = new Int32Array(MOST_NEIGHBOURS);
  /** The outer edge from each neighbour to the next, as `cell + face`. */
  readonly faces = new Int32Array(MOST_NEIGHBOURS);
  /** After `vacate`: what lay across each of those edges. */
  protected readonly links = new Int32Array(MOST_NEIGHBOURS);
  protected readonly walls = new Int32Array(MOST_NEIGHBOURS);
  /** While ears are cut, each remaining neighbour's successor. */
  private readonly next = new Int32Array(MOST_NEIGHBOURS);
  /** Three neighbours for each ear, in the order of cutting. */
  private readonly ears = new Int32Array(3 * MOST_NEIGHBOURS);

  constructor(protected readonly database: Database) {}

  /**
   * Locks and lists the triangles at a vertex of a held one: counter-clockwise, and then, if that meets the outer
   * boundary, the rest clockwise. False on a conflict; `count` is 0 if there are too many.
   */
  gather(first: number, vertex: number): boolean {
    const { cells, locks } = this.database;
    const start = cells[first] === vertex ? 0 : cells[first + 1] === vertex ? 1 : 2;
    this.count = 0;
    this.add(first, start);
    for (let way = 0; way < 2; way++) {
      let link = cells[first + Cell.Links + SIDE[4 * start + way]];
      while (link >= 0) {
        const cell = link & Link.Cell;
        if (cell === first) return true;
        if (this.count === MOST_NEIGHBOURS) {
          this.count = 0;
          return true;
        }
        if (!locks.claim(cells[link & ~Link.Wall])) return false;
        const corner = SIDE[4 * (link & Link.Face) + way];
        this.add(cell, corner);
        link = cells[cell + Cell.Links + SIDE[4 * corner + way]];
      }
    }
    return true;
  }

  protected add(cell: number, corner: number): void {
    this.vertices[this.count] = this.database.cells[cell + SIDE[4 * corner]];
    this.faces[this.count++] = cell + corner;
  }

  /** Kills the listed triangles, of which one may be listed twice, and keeps their outer links and walls. */
  protected vacate(): void {
    const { database, count, faces, links, walls } = this;
    const { cells } = database;
    for (let i = 0; i < count; i++) {
      links[i] = cells[faces[i] + Cell.Links];
      walls[i] = database.wallOf(faces[i] & Link.Cell, faces[i] & Link.Face);
    }
    for (let i = 0; i < count; i++) if (cells[faces[i] & Link.Cell] !== Cell.Dead) database.kill(faces[i] & Link.Cell);
  }

  /**
   * Replaces the gathered triangles by Delaunay triangles without the vertex, if there are such, and queues them.
   * The slot of each neighbour then holds one of its triangles.
   */
  remove(queue: Queue): void {
    if (!this.count || !this.planEars()) return;
    const { database, count, vertices, faces, links, walls, ears } = this;
    const { cells, regions, slots } = database;
    const region = regions[faces[0] >> Cell.Shift];
    this.vacate();
    for (let at = 0; at < 3 * (count - 2); at += 3) {
      const cell = database.newCell();
      for (let k = 0; k < 3; k++) slots[(cells[cell + k] = vertices[ears[at + k]])] = cell;
      regions[cell >> Cell.Shift] = region;
      database.attach(cell, 2, links[ears[at]], walls[ears[at]]);
      database.attach(cell, 0, links[ears[at + 1]], walls[ears[at + 1]]);
      if (at === 3 * (count - 3)) database.attach(cell, 1, links[ears[at + 2]], walls[ears[at + 2]]);
      links[ears[at]] = cell + 1;
      database.enqueue(queue, cell);
    }
  }

  private planEars(): boolean {
    const { count, next, ears } = this;
    for (let i = 0; i < count; i++) next[i] = (i + 1) % count;
    for (let a = 0, cut = 0, misses = 0; cut < count - 2; a = next[a]) {
      if (this.isEar(a)) {
        ears[3 * cut] = a;
        ears[3 * cut + 1] = next[a];
        ears[3 * cut++ + 2] = next[a] = next[next[a]];
        misses = 0;
      } else if (++misses > count) return false;
    }
    return true;
  }

  /** Whether a neighbour and the two after it make a triangle whose circle holds none of the others. */
  private isEar(first: number): boolean {
    const { vertices, next } = this;
    const { points } = this.database;
    const last = next[next[first]];
    const a = vertices[first];
    const b = vertices[next[first]];
    const c = vertices[last];
    if (!turnsLeft(points, a, b, c)) return false;
    for (let i = next[last]; i !== first; i = next[i]) if (encircles(points, a, b, c, vertices[i])) return false;
    return true;
  }
}
