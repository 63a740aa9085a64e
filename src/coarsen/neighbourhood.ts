/** The cells and the vertices round a vertex, in either dimension, for the leader while no other thread works. */
import type { Database } from '../mesh/database.js';
import { IntList } from '../mesh/int-list.js';
import { Cell, featureOf, Kind, kindOf, Link } from '../mesh/layout.js';
import { cellSlots, vertexSlots } from '../mesh/storage.js';
import { cornerOf } from '../mesh/walks.js';

export class Neighbourhood {
  /** Each cell at the vertex, on both sides of any inner wall, as `cell + corner`. */
  readonly star = new IntList();
  /** Each wall at the vertex, as `cell + face`. An inner wall comes once from each side. */
  readonly walls = new IntList();
  readonly neighbours = new IntList();
  /** The neighbours along the vertex's own feature: those that it may be merged into. */
  readonly targets = new IntList();
  /** A live cell at each vertex, plus one; or 0 if it has none. */
  private readonly homes: Int32Array;
  /** For each vertex, `visit` if it is a neighbour, and one more if it shares a wall. */
  private readonly visits: Int32Array;
  private visit = 0;

  /**
   * @param pinched For each segment in 3D, whether no walk reaches all its cells.
   * @param twin Another on the same mesh, so that two vertices can be gathered at once.
   */
  constructor(
    readonly database: Database,
    private readonly pinched: ArrayLike<number> = [],
    twin?: Neighbourhood,
  ) {
    const { cells, storage } = database;
    this.homes = twin?.homes ?? new Int32Array(vertexSlots(storage));
    this.visits = new Int32Array(this.homes.length);
    for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end && !twin; cell += Cell.Words) {
      if (cells[cell] !== Cell.Dead) this.house(cell);
    }
  }

  get vertexCount(): number {
    return this.homes.length;
  }

  isLive(vertex: number): boolean {
    return this.homes[vertex] !== 0;
  }

  live(): Int32Array {
    return this.homes.map((home, vertex) => home && vertex).filter(Boolean);
  }

  /** Makes a live cell the one from which its vertices are found. */
  house(cell: number): void {
    const { cells, corners } = this.database;
    for (let k = 0; k < corners; k++) this.homes[cells[cell + k]] = cell + 1;
  }

  evict(vertex: number): void {
    this.homes[vertex] = 0;
  }

  /** Whether a vertex is next to the gathered one. */
  has(vertex: number): boolean {
    return this.visits[vertex] >= this.visit;
  }

  sharesWall(vertex: number): boolean {
    return this.visits[vertex] > this.visit;
  }

  isTarget(vertex: number): boolean {
    for (let i = 0; i < this.targets.length; i++) if (this.targets.items[i] === vertex) return true;
    return false;
  }

  gather(vertex: number): void {
    const { database, star, walls, neighbours, visits } = this;
    const { cells, corners } = database;
    const visit = (this.visit += 2);
    const home = this.homes[vertex] - 1;
    star.length = walls.length = neighbours.length = 0;
    star.push(home + cornerOf(cells, home, vertex));
    database.mark(home);
    for (let i = 0; i < star.length; i++) {
      const cell = star.items[i] & Link.Cell;
      for (let face = 0; face < corners; face++) {
        const other = cells[cell + face];
        if (other === vertex) continue;
        if (visits[other] < visit) {
          visits[other] = visit;
          neighbours.push(other);
        }
        const link = cells[cell + Cell.Links + face];
        if (link & Link.Blocked) walls.push(cell + face);
        if (link < 0 || database.isMarked(link)) continue;
        database.mark(link);
        star.push((link & Link.Cell) + cornerOf(cells, link & Link.Cell, vertex));
      }
    }
    for (let i = 0; i < star.length; i++) database.unmark(star.items[i]);
    for (let i = 0; i < walls.length; i++) {
      const cell = walls.items[i] & Link.Cell;
      for (let at = cell; at < cell + corners; at++) {
        if (at !== walls.items[i] && cells[at] !== vertex) visits[cells[at]] = visit + 1;
      }
    }
    this.listTargets(vertex);
  }

  private listTargets(vertex: number): void {
    const { neighbours, targets } = this;
    const { labels, chain, corners } = this.database;
    const kind = kindOf(labels[vertex]);
    targets.length = 0;
    if (kind === Kind.Corner) return;
    if (kind === Kind.Segment && corners === 4) {
      if (!this.pinched[featureOf(labels[vertex])]) for (let k = 0; k < 2; k++) targets.push(chain[2 * vertex + k]);
      return;
    }
    for (let i = 0; i < neighbours.length; i++) {
      if (kind === Kind.Free || this.sharesWall(neighbours.items[i])) targets.push(neighbours.items[i]);
    }
  }
}
