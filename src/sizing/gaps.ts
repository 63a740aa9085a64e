/** The distances from the boundary vertices of a tetrahedral mesh to the facets across from them. */
import { orientation } from '../delaunay/filters.js';
import type { Database } from '../mesh/database.js';
import { FACE, Kind, kindOf, labelOf, Link, NONE, Point } from '../mesh/layout.js';
import { segmentOf, type Segments } from '../mesh/segments.js';
import { footWeights, lightest } from '../mesh/shapes.js';
import { vertexSlots } from '../mesh/storage.js';
import { nextWall } from '../mesh/walks.js';
import { forCellEdges, sizeAt, sizesOf } from './edges.js';

/** The most walls that a walk to the foot of a vertex crosses. */
const MOST_STEPS = 6;
/** A neighbour's wall counts only if it shows a size to be this many times too large. */
const OVERSIZE = 2;

export class Gaps {
  /** For each vertex, the nearest wall that it has found since the last round of `spread`, and the size from that. */
  private walls: Int32Array;
  private readonly wallSizes: Float64Array;
  private readonly foot = new Float64Array(4);

  /** The parameters are those of `measureFeatures`. */
  constructor(
    private readonly database: Database,
    private readonly segments: Segments,
    private readonly touch: (a: number, b: number) => boolean,
    private readonly plate: number,
  ) {
    this.walls = new Int32Array(vertexSlots(database.storage)).fill(NONE);
    this.wallSizes = new Float64Array(this.walls.length).fill(Infinity);
  }

  /** Lowers v's size to what its distance from a wall's facet asks for, if that is under `limit`. */
  measure(v: number, wall: number, limit = Infinity): void {
    const { database, walls, wallSizes } = this;
    const size = this.plate * Math.sqrt(gapSquared(database, this.segments, v, wall, this.foot));
    if (!(size > 0 && size < limit && size <= wallSizes[v])) return;
    if (size === wallSizes[v] && this.rankOf(wall) >= this.rankOf(walls[v])) return;
    if (this.touch(database.labels[v], labelOf(Kind.Facet, database.wallOf(wall & Link.Cell, wall & Link.Face))))
      return;
    walls[v] = wall;
    wallSizes[v] = size;
    database.points[sizeAt(v)] = Math.min(database.points[sizeAt(v)], size);
  }

  /**
   * In a plate whose cells are still long, most vertices have no cell that reaches a wall on the far side. Each
   * therefore tries the walls that its neighbours have found. Rounds keep the order of the cells out of the result.
   */
  spread(): void {
    const { storage, cells, points, labels } = this.database;
    while (this.walls.some((wall) => wall !== NONE)) {
      const [found, sizes] = [this.walls, sizesOf(storage)];
      const borrow = (v: number, neighbour: number): void => {
        const wall = found[neighbour];
        if (wall === NONE || sizes[v] <= OVERSIZE * sizes[neighbour] || kindOf(labels[v]) === Kind.Free) return;
        const cell = wall & Link.Cell;
        const f = 4 * (wall & Link.Face);
        if (orientation(points, v, cells[cell + FACE[f]], cells[cell + FACE[f + 1]], cells[cell + FACE[f + 2]]) <= 0)
          return;
        this.measure(v, wall, sizes[v] / OVERSIZE);
      };
      this.walls = new Int32Array(found.length).fill(NONE);
      forCellEdges(storage, (a, b) => {
        borrow(a, b);
        borrow(b, a);
      });
    }
  }

  /** Breaks ties by place: a wall's corners, summed along a direction that no model lines up with. */
  private rankOf(wall: number): number {
    const { cells, points } = this.database;
    let rank = 0;
    for (let k = 0; k < 3; k++) {
      const at = cells[(wall & Link.Cell) + FACE[4 * (wall & Link.Face) + k]] << Point.Shift;
      rank += points[at] + Math.SQRT2 * points[at + 1] + Math.PI * points[at + 2];
    }
    return rank;
  }
}

/** The squared distance from v to a facet, by a short walk from one of its walls; Infinity if v sees it edge on. */
function gapSquared(database: Database, segments: Segments, v: number, wall: number, foot: Float64Array): number {
  const { cells, points } = database;
  for (let step = 0; ; step++) {
    // prettier-ignore
    const cell = wall & Link.Cell, f = 4 * (wall & Link.Face),
      a = cells[cell + FACE[f]], b = cells[cell + FACE[f + 1]], c = cells[cell + FACE[f + 2]];
    footWeights(points, v, a, b, c, foot);
    const least = lightest(foot);
    if (foot[least] >= 0) return foot[3];
    const from = cells[cell + FACE[f + ((least + 1) % 3)]];
    const to = cells[cell + FACE[f + ((least + 2) % 3)]];
    if (step === MOST_STEPS || segmentOf(database, segments, from, to) !== NONE) {
      const squared = heightSquared(points, v, from, to);
      return squared <= 4 * foot[3] ? squared : Infinity;
    }
    wall = nextWall(database, wall, from, to);
  }
}

/** The squared distance from p to the edge a, b. */
export function heightSquared(x: Float64Array, p: number, a: number, b: number): number {
  // prettier-ignore
  const o = p << Point.Shift, i = a << Point.Shift, j = b << Point.Shift,
    px = x[o] - x[i], py = x[o + 1] - x[i + 1], pz = x[o + 2] - x[i + 2],
    ux = x[j] - x[i], uy = x[j + 1] - x[i + 1], uz = x[j + 2] - x[i + 2],
    t = Math.min(Math.max((px * ux + py * uy + pz * uz) / (ux * ux + uy * uy + uz * uz), 0), 1);
  return (px - t * ux) ** 2 + (py - t * uy) ** 2 + (pz - t * uz) ** 2;
}
