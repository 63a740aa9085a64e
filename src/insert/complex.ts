/** The part of a mesh that is being changed: cells, the walls between them, and lines along edges. */
import { orient2dAt, orient3dAt } from '../geometry/predicates.js';
import type { Vector } from '../geometry/solid/vectors.js';
import { roomFor } from '../mesh/conform/elements.js';
import { Point } from '../mesh/layout.js';
import { type Scale, type Stretch, stretchedDot } from './scale.js';
import { SimplexSet, type Member } from './simplex-set.js';
import type { Mark } from './shape.js';

/** Its label is its region. */
export type Cell = Member<number>;
export type Wall = Member<Mark>;

interface Vertex {
  /** The length of edges that is wanted here, and that which the given mesh had. */
  size: number;
  readonly givenSize: number;
  stretch?: Stretch;
  /** It is never moved or removed. */
  pinned: boolean;
  /** It is new or has been disturbed. Only the edges and cells at such vertices are improved. */
  fresh: boolean;
  /** Cutting made it, and it should go again if it can. */
  extra: boolean;
  /** It is on a flat face of a sample, and has yet to be moved onto the smooth shape. */
  astray: boolean;
  /** The vertex that it was merged into, or itself. */
  heir: number;
}

/** A determinant under this share of its terms may have the wrong sign. */
const DOUBTFUL = 1e-13;

export class Complex {
  /** Laid out as the database's, so that its measures and predicates apply. */
  points = new Float64Array(1024);
  readonly vertices: Vertex[] = [];
  readonly cells = new SimplexSet<number>();
  readonly walls = new SimplexSet<Mark>();
  readonly lines = new SimplexSet<Mark>();
  /** The vertices whose cells have changed. */
  touched = new Set<number>();
  private spare?: Vertex;

  constructor(readonly dimension: 2 | 3) {}

  readonly at = (v: number): Vector => {
    const p = v << Point.Shift;
    return [this.points[p], this.points[p + 1], this.points[p + 2]];
  };

  put(v: number, place: Vector): void {
    const p = v << Point.Shift;
    this.points[p] = place[0];
    this.points[p + 1] = place[1];
    this.points[p + 2] = place[2];
  }

  /** A vertex to try out. The next draft replaces it, unless `keep` comes first. */
  draft(place: Vector, { size, stretch }: Scale, givenSize = size): number {
    const heir = this.vertices.length;
    this.points = roomFor(this.points, (heir + 1) << Point.Shift);
    this.put(heir, place);
    this.spare = { size, givenSize, stretch, pinned: false, fresh: true, extra: false, astray: false, heir };
    return heir;
  }

  /** The same, with the mean scale of some vertices. */
  draftAmong(place: Vector, sources: readonly number[]): number {
    const mean = (valueOf: (vertex: Vertex) => number): number =>
      sources.reduce((sum, v) => sum + valueOf(this.vertices[v]), 0) / sources.length;
    const stretch = this.vertices[0].stretch?.map((_, k) => mean((vertex) => vertex.stretch![k])) as
      Stretch | undefined;
    const scale = { size: mean(({ size }) => size), stretch };
    const given = mean(({ givenSize }) => givenSize);
    return this.draft(place, scale, given);
  }

  keep(): Vertex {
    this.vertices.push(this.spare!);
    return this.spare!;
  }

  vertex(v: number): Vertex {
    return this.vertices[v] ?? this.spare;
  }

  isLive(v: number): boolean {
    return this.cells.star(v).length > 0;
  }

  /** A live vertex where this one is or was. */
  heirOf(v: number): number {
    while (this.vertices[v].heir !== v) v = this.vertices[v].heir;
    return v;
  }

  /** Splits an edge or a face at the drafted vertex, with all that lies on it. */
  split(simplex: readonly number[], v: number): Vertex {
    const vertex = this.keep();
    for (const set of [this.cells, this.walls, this.lines]) set.split(simplex, v);
    this.touchAround(v);
    return vertex;
  }

  merge(v: number, u: number): void {
    this.touchAround(v);
    for (const set of [this.cells, this.walls, this.lines]) set.merge(v, u);
    this.vertices[v].heir = u;
    this.vertices[u].fresh = true;
  }

  replace(removed: Iterable<Cell>, added: Cell[]): void {
    for (const cell of removed) this.cells.remove(cell);
    for (const { corners, label } of added) {
      this.cells.add(corners, label);
      for (const v of corners) this.touched.add(v);
    }
  }

  move(v: number, place: Vector): void {
    this.put(v, place);
    this.touchAround(v);
  }

  touchAround(v: number): void {
    for (const { corners } of this.cells.star(v)) for (const u of corners) this.touched.add(u);
  }

  /** The cell across the face opposite corner i, if there is one. */
  across(cell: Cell, i: number): Cell | undefined {
    return this.cells.at(cell.corners.toSpliced(i, 1)).find((other) => other !== cell);
  }

  /** The length of an edge, with the stretching taken out. */
  span(a: number, b: number): number {
    const { points } = this;
    const x = points[b << Point.Shift] - points[a << Point.Shift];
    const y = points[(b << Point.Shift) + 1] - points[(a << Point.Shift) + 1];
    const z = points[(b << Point.Shift) + 2] - points[(a << Point.Shift) + 2];
    const { stretch } = this.vertex(a);
    if (!stretch) return Math.sqrt(x * x + y * y + z * z);
    const step: Vector = [x, y, z];
    return Math.sqrt((stretchedDot(stretch, step, step) + stretchedDot(this.vertex(b).stretch, step, step)) / 2);
  }

  /** The same, in sizes. */
  length(a: number, b: number): number {
    return (2 * this.span(a, b)) / (this.vertex(a).size + this.vertex(b).size);
  }

  /** The determinant of a cell, with `to` in the place of `from`. Its sign is exact. */
  volume(corners: readonly number[], from = -1, to = -1): number {
    const a = (corners[0] === from ? to : corners[0]) << Point.Shift;
    const b = (corners[1] === from ? to : corners[1]) << Point.Shift;
    const c = (corners[2] === from ? to : corners[2]) << Point.Shift;
    if (this.dimension === 2) return orient2dAt(this.points, a, b, c);
    return orient3dAt(this.points, a, b, c, (corners[3] === from ? to : corners[3]) << Point.Shift);
  }

  /** A cell's size against that of its edges: 1 if it is regular, and positive only if the cell is. */
  quality(corners: readonly number[], from = -1, to = -1): number {
    const a = corners[0] === from ? to : corners[0];
    const b = corners[1] === from ? to : corners[1];
    const c = corners[2] === from ? to : corners[2];
    if (this.dimension === 2) return this.triangleQuality(a, b, c);
    const x = this.points;
    // prettier-ignore
    const o = a << Point.Shift, i = b << Point.Shift, j = c << Point.Shift,
      k = (corners[3] === from ? to : corners[3]) << Point.Shift,
      ux = x[i] - x[o], uy = x[i + 1] - x[o + 1], uz = x[i + 2] - x[o + 2],
      vx = x[j] - x[o], vy = x[j + 1] - x[o + 1], vz = x[j + 2] - x[o + 2],
      wx = x[k] - x[o], wy = x[k + 1] - x[o + 1], wz = x[k + 2] - x[o + 2],
      own = ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz + wx * wx + wy * wy + wz * wz,
      square = (4 * own - (ux + vx + wx) ** 2 - (uy + vy + wy) ** 2 - (uz + vz + wz) ** 2) / 6,
      cube = square * Math.sqrt(square),
      det = ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx);
    return (Math.SQRT2 * (Math.abs(det) > DOUBTFUL * cube ? det : orient3dAt(x, o, i, j, k))) / cube || 0;
  }

  /** The least quality of some cells. */
  worst(cells: readonly Cell[]): number {
    let worst = Infinity;
    for (const { corners } of cells) worst = Math.min(worst, this.quality(corners));
    return worst;
  }

  private triangleQuality(a: number, b: number, c: number): number {
    const x = this.points;
    // prettier-ignore
    const o = a << Point.Shift, i = b << Point.Shift, j = c << Point.Shift,
      ux = x[i] - x[o], uy = x[i + 1] - x[o + 1], vx = x[j] - x[o], vy = x[j + 1] - x[o + 1],
      p = this.vertex(a).stretch, q = this.vertex(b).stretch!, r = this.vertex(c).stretch!,
      xx = p ? p[0] + q[0] + r[0] : 1, xy = p ? p[1] + q[1] + r[1] : 0, yy = p ? p[2] + q[2] + r[2] : 1,
      squares = xx * (ux * ux + vx * vx - ux * vx) + yy * (uy * uy + vy * vy - uy * vy) +
        xy * (2 * (ux * uy + vx * vy) - ux * vy - uy * vx);
    return (Math.sqrt(3 * (xx * yy - xy * xy)) * orient2dAt(x, o, i, j)) / squares || 0;
  }
}
