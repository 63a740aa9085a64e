import { nextFace } from '../../../geometry/planar/linked-triangles.js';
import { triangleOf } from '../../../geometry/solid/edges.js';
import type { Surface } from '../../../geometry/surface.js';
import { NONE } from '../../../mesh/layout.js';
import { type FlipRule, Sheets } from './sheets.js';
import { Table } from './table.js';
import type { Tetrahedra } from './tetrahedra.js';
import type { Vertices } from './vertices.js';

/** In radians: angles that add up to within this of a straight one may do so exactly. */
const TIE = 1e-7;

/**
 * The surface as recovery changes it. A line is an edge that the mesh must hold, whole or in pieces: a segment of the
 * surface, whose number it has, or a seam inside a facet.
 */
export class Boundary {
  readonly sheets: Sheets;
  /** The two ends of each line. */
  readonly ends: number[];
  /** The line of each edge that is a piece of one. */
  readonly pieces: Table;
  /** The line of each Steiner point on one. */
  readonly lineAt = new Map<number, number>();
  /** The facet of each Steiner point that is inside one, and on no line. */
  readonly facetAt = new Map<number, number>();
  /** For each facet, 1 if it has bends that are free to flip. */
  readonly isBent: Uint8Array;
  private readonly segmentCount: number;
  /** The facets at segment s are `segmentFacets` from `firstFacet[s]` up to `firstFacet[s + 1]`. */
  private readonly firstFacet: Int32Array;
  private readonly segmentFacets: Int32Array;
  private readonly seamFacets: number[] = [];
  /** The lines that are no longer in one piece, by their ends. */
  private readonly splitLines = new Table();
  /** The edges that the flip of a bend has made or removed, and the number of vertices at the time. */
  private readonly flipped = new Table();

  constructor(
    surface: Surface,
    private readonly vertices: Vertices,
  ) {
    const { triangles, segments, facetOf } = surface;
    const count = (this.segmentCount = segments.length / 2);
    this.sheets = new Sheets(surface);
    this.isBent = new Uint8Array(surface.tags.length);
    this.ends = new Array<number>(2 * count).fill(0);
    for (let i = 0; i < segments.length; i++) this.ends[i] = segments[i];
    this.pieces = new Table(count);
    for (let s = 0; s < count; s++) this.pieces.setEdge(segments[2 * s], segments[2 * s + 1], s);

    const segmentOf = triangles.map((a, side) => this.pieces.edge(a, triangles[nextFace(side)]));
    const first = (this.firstFacet = new Int32Array(count + 1));
    for (let side = 0; side < segmentOf.length; side++) if (segmentOf[side] !== NONE) first[segmentOf[side]]++;
    for (let s = 0; s < count; s++) first[s + 1] += first[s];
    this.segmentFacets = new Int32Array(first[count]);
    for (let side = 0; side < segmentOf.length; side++) {
      if (segmentOf[side] !== NONE) this.segmentFacets[--first[segmentOf[side]]] = facetOf[triangleOf(side)];
    }
  }

  get lineCount(): number {
    return this.ends.length / 2;
  }

  isSegment(line: number): boolean {
    return line !== NONE && line < this.segmentCount;
  }

  isPiece(a: number, b: number): boolean {
    return this.pieces.edge(a, b) !== NONE;
  }

  facetsOf(line: number): number[] {
    if (!this.isSegment(line)) return [this.seamFacets[line - this.segmentCount]];
    return [...new Set(this.segmentFacets.subarray(this.firstFacet[line], this.firstFacet[line + 1]))];
  }

  /** The facet and the third corner of each triangle at the piece ab. */
  trianglesAt(a: number, b: number): { facet: number; apex: number }[] {
    const found = [];
    for (const facet of this.facetsOf(this.pieces.edge(a, b))) {
      for (const apex of [this.sheets.apex(facet, a, b), this.sheets.apex(facet, b, a)]) {
        if (apex !== NONE) found.push({ facet, apex });
      }
    }
    return found;
  }

  /** The segments that lie on no facet. */
  looseSegments(): number[] {
    const loose = [];
    for (let s = 0; s < this.segmentCount; s++) if (this.firstFacet[s] === this.firstFacet[s + 1]) loose.push(s);
    return loose;
  }

  /** Whether a line runs between two points. */
  joins(a: number, b: number): boolean {
    return this.isPiece(a, b) || this.splitLines.edge(a, b) !== NONE;
  }

  /** Whether ab is an edge of a facet, on no line, between triangles that are not exactly in one plane. */
  isBend(facet: number, a: number, b: number): boolean {
    if (this.isPiece(a, b)) return false;
    const c = this.sheets.apex(facet, a, b);
    return c !== NONE && this.vertices.orient(a, b, c, this.sheets.apex(facet, b, a)) !== 0;
  }

  /**
   * Makes each facet's triangles constrained Delaunay, with the tie-breaks of the tetrahedra: they are then the very
   * faces that the finished mesh has. The edges at which a facet bends become seams, or are left free to flip.
   */
  makeDelaunay(bends: 'fixed' | 'free'): void {
    const inner: number[] = [];
    this.sheets.forEachEdge((facet, a, b) => {
      if (this.isPiece(a, b)) return;
      inner.push(facet, a, b);
      if (this.isBent[facet] || !this.isBend(facet, a, b)) return;
      if (bends === 'fixed') this.addSeam(facet, a, b);
      else this.isBent[facet] = 1;
    });
    for (let i = 0; i < inner.length; i += 3) {
      this.sheets.flipFrom(inner[i], [inner[i + 1], inner[i + 2]], this.breaksDelaunay);
    }
  }

  /** Exchanges a bend for the other diagonal, if the mesh has that. */
  flipTowards(mesh: Tetrahedra, facet: number, a: number, b: number): boolean {
    const [c, d] = [this.sheets.apex(facet, a, b), this.sheets.apex(facet, b, a)];
    if (mesh.find(c, d) === NONE || !this.claimFlip(facet, a, b, c, d)) return false;
    this.sheets.flip(facet, a, b, this.breaksDelaunay);
    return true;
  }

  /** Puts the Steiner point v on the bend ab of a facet. */
  splitBend(facet: number, a: number, b: number, v: number): void {
    this.facetAt.set(v, facet);
    this.sheets.split(facet, a, b, v, this.breaksDelaunay);
  }

  /** Puts the Steiner point v on the piece ab. The facets there are kept Delaunay, or are only split. */
  split(a: number, b: number, v: number, facets: 'redrawn' | 'kept'): void {
    const { pieces } = this;
    const line = pieces.edge(a, b);
    pieces.setEdge(a, b, NONE);
    pieces.setEdge(a, v, line);
    pieces.setEdge(v, b, line);
    this.lineAt.set(v, line);
    this.splitLines.setEdge(this.ends[2 * line], this.ends[2 * line + 1], line);
    const rule = facets === 'redrawn' ? this.breaksDelaunay : undefined;
    for (const facet of this.facetsOf(line)) this.sheets.split(facet, a, b, v, rule);
  }

  addSeam(facet: number, a: number, b: number): void {
    this.pieces.setEdge(a, b, this.lineCount);
    this.ends.push(a, b);
    this.seamFacets.push(facet);
  }

  /** Makes a seam of every edge that is on no line. */
  addSeams(): void {
    this.sheets.forEachEdge((facet, a, b) => this.isPiece(a, b) || this.addSeam(facet, a, b));
  }

  /** Lets later changes remove the seams from `first` on, like any other edge of a facet. */
  releaseSeams(first = this.segmentCount): void {
    if (first === this.lineCount) return;
    this.pieces.forEach((a, b, _, line) => line < first || this.pieces.setEdge(a, b, NONE));
    for (const [v, line] of this.lineAt) {
      if (line < first) continue;
      this.facetAt.set(v, this.facetsOf(line)[0]);
      this.lineAt.delete(v);
    }
  }

  /** Nothing proves that flips end on a facet that is not exactly flat, so no edge comes back before the next point. */
  private claimFlip(facet: number, a: number, b: number, c: number, d: number): boolean {
    const { vertices, flipped } = this;
    if (flipped.edge(c, d) === vertices.count || this.isPiece(c, d) || this.sheets.apex(facet, c, d) !== NONE)
      return false;
    if (vertices.angle(a, b, c) + vertices.angle(a, b, d) > Math.PI - TIE) return false;
    if (vertices.angle(b, a, c) + vertices.angle(b, a, d) > Math.PI - TIE) return false;
    flipped.setEdge(a, b, vertices.count);
    flipped.setEdge(c, d, vertices.count);
    return true;
  }

  /** Any sphere through a, b, c cuts their plane in their circle, so an enclosing corner serves as the fourth point. */
  private readonly breaksDelaunay: FlipRule = (facet, a, b, c, d) => {
    const { vertices } = this;
    if (this.isPiece(a, b)) return false;
    if (this.isBent[facet] && vertices.orient(a, b, c, d) !== 0) {
      const excess = vertices.angle(c, a, b) + vertices.angle(d, a, b) - Math.PI;
      return excess > TIE && this.claimFlip(facet, a, b, c, d);
    }
    for (let corner = vertices.hull; corner < vertices.hull + 4; corner++) {
      if (vertices.orient(a, b, c, corner) > 0) return vertices.inSphere(a, b, c, corner, d);
    }
    throw vertices.failure(a, 'a triangle has no area');
  };
}
