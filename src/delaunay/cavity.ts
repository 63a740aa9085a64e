/**
 * Watson insertion into a constrained tetrahedral mesh: `seed`, `grow`, `trim`, then `fill` or `abandon`.
 *
 * The cavity never crosses a wall, except the walls of the facets that the point lies on. Those are "opened": they
 * are replaced by a fan from the point, as the cells are. Rounding and earlier swaps leave the mesh only nearly
 * Delaunay, so `trim` gives cells back until the cavity is star-shaped and swallows no vertex or segment.
 */
import { enlarged } from '../../threads/shared.js';
import type { Database } from '../mesh/database.js';
import { Cell, EDGE, FACE, Kind, kindOf, labelOf, Link, NONE, Point } from '../mesh/layout.js';
import { rechain, segmentOf, type Segments } from '../mesh/segments.js';
import { encloses, orientation } from './filters.js';
import { Face, Rim } from './rim.js';
import type { Spheres } from './spheres.js';

/** A point nearer to a face's plane than this share of its distance from the face's corners counts as on it. */
const FLATTEST = 1e-7;
/** The edge table is square in the number of vertices. */
const MOST_VERTICES = 4096;

export class Cavity {
  cells = new Int32Array(256);
  size = 0;
  vertices = new Int32Array(256);
  vertexCount = 0;
  readonly rim = new Rim();
  /** The walls that the new point replaces. An inner wall is listed from both sides. */
  readonly opened = new Rim();
  /** The label that the new vertex will have. */
  label = 0;
  private seeds = 0;
  private stack = new Int32Array(256);
  /** The number of cells whose faces `grow` has looked across. */
  private explored = 0;
  private facets = new Int32Array(16);
  private facetCount = 0;
  private splitA = 0;
  private splitB = 0;
  /** From a directed rim edge, by its ends' slots, to its face's record plus the corner where it starts. */
  private edges = new Int32Array(64 * 64);

  constructor(
    private readonly database: Database,
    private readonly segments: Segments,
    private readonly spheres?: Spheres,
  ) {}

  /** Starts a cavity for a point inside a held cell. */
  seed(cell: number): void {
    this.size = this.vertexCount = this.facetCount = this.splitA = this.splitB = 0;
    this.explored = this.rim.end = this.opened.end = 0;
    this.label = labelOf(Kind.Free, 0);
    this.seeds = 1;
    this.take(cell);
    for (let k = 0; k < 4; k++) this.number(this.database.cells[cell + k]);
  }

  /** Starts a cavity for a point on a wall of a held cell. */
  seedWall(cell: number, face: number): void {
    this.seed(cell);
    this.open(this.database.wallOf(cell, face));
    this.label = labelOf(Kind.Facet, this.facets[0]);
  }

  /** Starts a cavity for a point on the edge a, b of a held cell, with every cell round it. False on a conflict. */
  seedEdge(cell: number, a: number, b: number): boolean {
    const { database } = this;
    this.seed(cell);
    this.splitA = a;
    this.splitB = b;
    for (let i = 0; i < this.size; i++) {
      const around = this.cells[i];
      for (let face = 0; face < 4; face++) {
        if (database.cells[around + face] === a || database.cells[around + face] === b) continue;
        const link = database.cells[around + Cell.Links + face];
        if (link & Link.Blocked) this.open(database.wallOf(around, face));
        if (link >= 0 && !database.isMarked(link) && !this.cross(link)) return false;
      }
    }
    this.seeds = this.size;
    const segment = segmentOf(database, this.segments, a, b);
    if (segment !== NONE) this.label = labelOf(Kind.Segment, segment);
    else if (this.facetCount > 0) this.label = labelOf(Kind.Facet, this.facets[0]);
    return true;
  }

  get growing(): boolean {
    return this.explored < this.size;
  }

  /** Adds the cells whose spheres hold p and lists the rim, pausing after `steps` cells. False on a conflict. */
  grow(p: number, steps = 1 << 29): boolean {
    const { database, rim, spheres } = this;
    const { cells, points } = database;
    for (; steps > 0 && this.growing; steps--) {
      const cell = this.cells[this.explored++];
      for (let face = 0; face < 4; face++) {
        const link = cells[cell + Cell.Links + face];
        let absorb: boolean;
        if (link & Link.Blocked) {
          absorb = link >= 0 && this.isOpen(database.wallOf(cell, face)) && !database.isMarked(link);
        } else {
          if (database.isMarked(link)) continue;
          const next = link & Link.Cell;
          absorb =
            (spheres ? spheres.encloses(next, p) : encloses(points, cells, next, p)) && !this.isBehindWall(next, p);
        }
        if (!absorb) rim.add(database, cell, face);
        else if (!this.cross(link)) return false;
      }
    }
    if (this.facetCount > 0 && !this.growing) this.relist();
    return true;
  }

  /** Whether p is beyond a wall of the cell. Such a cell would be given back, with all that was reached through it. */
  private isBehindWall(cell: number, p: number): boolean {
    const { cells, points } = this.database;
    const links = cell + Cell.Links;
    if (!((cells[links] | cells[links + 1] | cells[links + 2] | cells[links + 3]) & Link.Blocked)) return false;
    for (let face = 0, f = 0; face < 4; face++, f += 4) {
      if (!(cells[links + face] & Link.Blocked) || this.isOpen(this.database.wallOf(cell, face))) continue;
      if (!clears(points, p, cells[cell + FACE[f]], cells[cell + FACE[f + 1]], cells[cell + FACE[f + 2]])) return true;
    }
    return false;
  }

  /** Lists the rim of the seeds alone, in place of `grow`. */
  relist(): void {
    const { database, rim, opened } = this;
    rim.end = opened.end = this.vertexCount = 0;
    for (let i = 0; i < this.size; i++) {
      const cell = this.cells[i];
      for (let face = 0; face < 4; face++) {
        this.number(database.cells[cell + face]);
        const link = database.cells[cell + Cell.Links + face];
        const inside = link >= 0 && database.isMarked(link);
        if (!(link & Link.Blocked)) {
          if (!inside) rim.add(database, cell, face);
        } else {
          (this.isOpen(database.wallOf(cell, face)) && (inside || link < 0) ? opened : rim).add(database, cell, face);
        }
      }
    }
  }

  /** Gives cells back until the cavity can be filled from p. If that takes a seed, abandons it and returns false. */
  trim(p: number): boolean {
    const { database, cells } = this;
    for (let trimmed = false; !this.isFillable(p, trimmed); trimmed = true, this.relist()) {
      for (let i = 0; i < this.seeds; i++) if (!database.isMarked(cells[i])) return this.abandon();
      let kept = 0;
      for (let i = 0; i < this.size; i++) if (database.isMarked(cells[i])) cells[kept++] = cells[i];
      this.size = kept;
    }
    return true;
  }

  abandon(): false {
    for (let i = 0; i < this.size; i++) this.database.unmark(this.cells[i]);
    this.size = 0;
    return false;
  }

  /** Replaces a trimmed cavity by cells from the spare vertex to the rim. If storage is full, abandons it instead. */
  fill(): boolean {
    const { database, edges, vertexCount } = this;
    const { cells, slots, regions } = database;
    const { words: rim, end } = this.rim;
    if (!database.reserveCells(end / Face.Words)) return this.abandon();
    const p = database.newVertex(this.label);
    for (let i = 0; i < this.size; i++) database.kill(this.cells[i]);
    this.size = 0;
    for (let at = 0; at < end; at += Face.Words) {
      const cell = database.newCell();
      cells[cell] = p;
      cells[cell + 1] = rim[at];
      cells[cell + 2] = rim[at + 1];
      cells[cell + 3] = rim[at + 2];
      regions[cell >> Cell.Shift] = rim[at + Face.Region];
      database.attach(cell, 0, rim[at + Face.Link], rim[at + Face.Wall]);
      rim[at + Face.Cell] = cell;
    }
    // Links across an opened outer wall come out as nonsense here, and `closeWalls` sets them.
    for (let at = 0; at < end; at += Face.Words) {
      const links = rim[at + Face.Cell] + Cell.Links;
      const a = slots[rim[at]];
      const b = slots[rim[at + 1]];
      const c = slots[rim[at + 2]];
      cells[links + 1] = this.faceOnEdge(edges[c * vertexCount + b]);
      cells[links + 2] = this.faceOnEdge(edges[a * vertexCount + c]);
      cells[links + 3] = this.faceOnEdge(edges[b * vertexCount + a]);
    }
    if (this.opened.end > 0) this.closeWalls();
    if (kindOf(this.label) === Kind.Segment) {
      database.chain[2 * p] = this.splitA;
      database.chain[2 * p + 1] = this.splitB;
      rechain(database, this.splitA, this.splitB, p);
      rechain(database, this.splitB, this.splitA, p);
    }
    return true;
  }

  /** The new `cell + face` that joins the new vertex to a rim edge. */
  private faceOnEdge(edge: number): number {
    const corner = edge & Link.Face;
    return this.rim.words[edge - corner + Face.Cell] + (corner === 0 ? 3 : corner);
  }

  /** Makes walls of the new faces that stand on the border of the opened walls. */
  private closeWalls(): void {
    const { cells, walls } = this.database;
    const opened = this.opened.words;
    for (let at = 0; at < this.opened.end; at += Face.Words) {
      for (let k = 0; k < 3; k++) {
        const edge = this.rimEdge(opened[at + ((k + 1) % 3)], opened[at + k]);
        if (edge === NONE) continue;
        const face = this.faceOnEdge(edge);
        if (opened[at + Face.Link] < 0) {
          cells[face + Cell.Links] = opened[at + Face.Link];
        } else {
          cells[face + Cell.Links] |= Link.Wall;
          walls[((face & Link.Cell) >> 1) + (face & Link.Face)] = opened[at + Face.Wall];
        }
      }
    }
  }

  /** The table's entry for the directed edge a, b if the rim has that edge. The table is never cleared. */
  private rimEdge(a: number, b: number): number {
    const { slots } = this.database;
    const { words: rim, end } = this.rim;
    const edge = this.edges[slots[a] * this.vertexCount + slots[b]];
    return edge < end && rim[edge] === a && rim[(edge & Link.Face) === 2 ? edge - 2 : edge + 1] === b ? edge : NONE;
  }

  /** Builds the edge table; or unmarks cells that keep the cavity from being filled, and returns false. */
  private isFillable(p: number, trimmed: boolean): boolean {
    const { points, slots } = this.database;
    const { words: rim, end } = this.rim;
    const count = this.vertexCount;
    let starShaped = count <= MOST_VERTICES;
    if (!starShaped) for (let i = this.size >> 1; i < this.size; i++) this.database.unmark(this.cells[i]);
    for (let at = 0; at < end; at += Face.Words) {
      if (clears(points, p, rim[at], rim[at + 1], rim[at + 2])) continue;
      this.giveBack(rim[at + Face.Cell], p);
      starShaped = false;
    }
    if (!starShaped) return false;
    if (count * count > this.edges.length) this.edges = new Int32Array(2 * count * count);
    const edges = this.edges;
    for (let at = 0; at < end; at += Face.Words) {
      const a = slots[rim[at]];
      const b = slots[rim[at + 1]];
      const c = slots[rim[at + 2]];
      edges[a * count + b] = at;
      edges[b * count + c] = at + 1;
      edges[c * count + a] = at + 2;
    }
    // By Euler's formula, a closed rim with this many faces has every vertex on it.
    const whole = this.facetCount === 0 && end === (2 * count - 4) * Face.Words;
    const culprit = whole && !trimmed && !this.segments.loose ? NONE : this.findLoss();
    if (culprit !== NONE) this.database.unmark(culprit);
    return culprit === NONE;
  }

  /** Unmarks a cell, and then every cell that this leaves with a face on the rim that p does not see. */
  private giveBack(first: number, p: number): void {
    const { database } = this;
    const { cells, points } = database;
    if (!database.isMarked(first)) return;
    if (this.stack.length < this.size) this.stack = new Int32Array(2 * this.size);
    database.unmark(first);
    this.stack[0] = first;
    for (let top = 1; top > 0;) {
      const cell = this.stack[--top];
      for (let face = 0, f = 0; face < 4; face++, f += 4) {
        const link = cells[cell + Cell.Links + face];
        if (link < 0 || !database.isMarked(link)) continue;
        if (clears(points, p, cells[cell + FACE[f]], cells[cell + FACE[f + 2]], cells[cell + FACE[f + 1]])) continue;
        database.unmark(link);
        this.stack[top++] = link & Link.Cell;
      }
    }
  }

  /** A cell at a pinch of the rim, or with a vertex or a segment that is not on the rim; or `NONE`. */
  private findLoss(): number {
    const { database, vertices } = this;
    const { words: rim, end } = this.rim;
    let culprit = NONE;
    let border = 0;
    for (let at = 0; at < end; at += Face.Words) {
      if (this.isOpen(rim[at + Face.Wall])) culprit = rim[at + Face.Cell];
      for (let k = 0; k < 3; k++) {
        if (this.rimEdge(rim[at + k], rim[at + ((k + 1) % 3)]) !== at + k) culprit = rim[at + Face.Cell];
        if (this.rimEdge(rim[at + ((k + 1) % 3)], rim[at + k]) === NONE) border++;
        // Vertices on the rim are flagged by their sign for the length of this method.
        vertices[database.slots[rim[at + k]]] = -rim[at + k];
      }
    }
    // On a facet that is not quite flat, the rim can touch an edge between two opened walls. That would cut a slit.
    for (let at = 0, opened = this.opened.words; at < this.opened.end; at += Face.Words) {
      for (let k = 0; k < 3 && opened[at + Face.Link] < 0; k++) {
        if (this.rimEdge(opened[at + k], opened[at + ((k + 1) % 3)]) !== NONE) culprit = opened[at + Face.Cell];
      }
    }
    for (let i = this.size - 1; i >= 0 && culprit === NONE; i--) {
      const cell = this.cells[i];
      for (let k = 0; k < 4; k++) if (vertices[database.slots[database.cells[cell + k]]] > 0) culprit = cell;
      for (let e = 0; e < 6; e++) {
        if (this.losesSegment(database.cells[cell + EDGE[4 * e]], database.cells[cell + EDGE[4 * e + 1]]))
          culprit = cell;
      }
    }
    for (let i = 0; i < this.vertexCount; i++) vertices[i] = Math.abs(vertices[i]);
    // The rim must be one sphere or one disc. It need not be where two sheets of the mesh all but touch.
    const simple = end / Face.Words === 2 * this.vertexCount - (border > 0 ? border + 2 : 4);
    return culprit !== NONE || (simple && this.isConnected()) ? culprit : this.cells[this.size - 1];
  }

  /** Whether every face of the rim can be reached from the first across edges. */
  private isConnected(): boolean {
    const { words: rim, end } = this.rim;
    for (let at = 0; at < end; at += Face.Words) rim[at + Face.Next] = NONE;
    rim[Face.Next] = end;
    let reached = 0;
    for (let top = 0; top !== end; reached += Face.Words) {
      const at = top;
      top = rim[at + Face.Next];
      for (let k = 0; k < 3; k++) {
        const twin = this.rimEdge(rim[at + ((k + 1) % 3)], rim[at + k]);
        if (twin === NONE || rim[(twin & ~Link.Face) + Face.Next] !== NONE) continue;
        rim[(twin & ~Link.Face) + Face.Next] = top;
        top = twin & ~Link.Face;
      }
    }
    return reached === end;
  }

  private losesSegment(a: number, b: number): boolean {
    if (segmentOf(this.database, this.segments, a, b) === NONE) return false;
    if ((a === this.splitA && b === this.splitB) || (a === this.splitB && b === this.splitA)) return false;
    return this.rimEdge(a, b) === NONE && this.rimEdge(b, a) === NONE;
  }

  /** Locks and takes the cell that a link leads to. On a conflict, abandons the cavity. */
  private cross(link: number): boolean {
    const apex = this.database.cells[link & ~Link.Wall];
    if (!this.database.locks.claim(apex)) return this.abandon();
    this.take(link & Link.Cell);
    this.number(apex);
    return true;
  }

  private take(cell: number): void {
    if (this.size === this.cells.length) this.cells = enlarged(this.cells, 0);
    this.cells[this.size++] = cell;
    this.database.mark(cell);
  }

  /** Gives a vertex its place in `vertices`. A slot counts only if `vertices` points back, so none needs clearing. */
  private number(vertex: number): void {
    const slot = this.database.slots[vertex];
    if (slot < this.vertexCount && this.vertices[slot] === vertex) return;
    if (this.vertexCount === this.vertices.length) this.vertices = enlarged(this.vertices, 0);
    this.database.slots[vertex] = this.vertexCount;
    this.vertices[this.vertexCount++] = vertex;
  }

  private open(facet: number): void {
    if (this.isOpen(facet)) return;
    if (this.facetCount === this.facets.length) this.facets = enlarged(this.facets, 0);
    this.facets[this.facetCount++] = facet;
  }

  private isOpen(facet: number): boolean {
    for (let i = 0; i < this.facetCount; i++) if (this.facets[i] === facet) return true;
    return false;
  }
}

/** Whether p is behind the face a, b, c by more than rounding could explain. */
function clears(x: Float64Array, p: number, a: number, b: number, c: number): boolean {
  // prettier-ignore
  const o = p << Point.Shift, i = a << Point.Shift, j = b << Point.Shift, k = c << Point.Shift,
    ax = x[i] - x[o], ay = x[i + 1] - x[o + 1], az = x[i + 2] - x[o + 2],
    ux = x[j] - x[i], uy = x[j + 1] - x[i + 1], uz = x[j + 2] - x[i + 2],
    vx = x[k] - x[i], vy = x[k + 1] - x[i + 1], vz = x[k + 2] - x[i + 2],
    nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
  const det = ax * nx + ay * ny + az * nz;
  const reach = ax * ax + ay * ay + az * az;
  const s = reach + ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz;
  // Far above the bound in filters.ts, so the sign is certain, and the height passes the test below.
  if (det * det > FLATTEST * FLATTEST * s * s * s) return det > 0;
  return det * det > FLATTEST * FLATTEST * reach * (nx * nx + ny * ny + nz * nz) && orientation(x, p, a, b, c) > 0;
}
