import type { Surface } from '../../geometry/surface.js';
import { NONE } from '../../mesh/layout.js';
import { type FlipRule, Sheet } from './sheet.js';
import { edgeKey, type Tetrahedra } from './tetrahedra.js';
import type { Vertices } from './vertices.js';

/** An edge between input points that the mesh must hold: a segment of the surface, or a seam inside a facet. */
export interface Line {
  from: number;
  to: number;
  /** Its index among the surface's segments; `NONE` for a seam. */
  segment: number;
  facets: number[];
}

/** In radians: angles that add up to within this of a straight one may do so exactly. */
const TIE = 1e-7;

/**
 * The surface as recovery changes it. Seams or bends cut each facet into exactly flat parts, whose triangles are kept
 * constrained Delaunay with the tie-breaks of the tetrahedra: they are the very faces that the finished mesh has.
 */
export class Boundary {
  readonly sheets: Sheet[];
  readonly lines: Line[] = [];
  /** The line of each piece of a line, by `edgeKey`. */
  readonly pieces = new Map<number, Line>();
  /** The line of each Steiner point on the boundary. A point on a bend has one without ends. */
  readonly lineAt = new Map<number, Line>();
  /** The edges that the flip of a bend has made or removed. */
  private readonly flipped = new Set<number>();
  private readonly ends = new Set<number>();

  constructor(
    surface: Surface,
    private readonly vertices: Vertices,
  ) {
    const { triangles, segments } = surface;
    this.sheets = Array.from(surface.tags, () => new Sheet());
    for (let i = 0; i < segments.length; i += 2) this.addLine(segments[i], segments[i + 1], i / 2, []);
    surface.facetOf.forEach((facet, i) => {
      this.sheets[facet].add(triangles[3 * i], triangles[3 * i + 1], triangles[3 * i + 2]);
      for (let k = 0; k < 3; k++) {
        const line = this.pieces.get(edgeKey(triangles[3 * i + k], triangles[3 * i + ((k + 1) % 3)]));
        if (line && !line.facets.includes(facet)) line.facets.push(facet);
      }
    });
  }

  /** Leaves the edges at which a facet bends free to flip, instead of making seams of them. */
  relax(): void {
    for (const sheet of this.sheets) {
      sheet.isBent = sheet.sides().some(([a, b]) => a < b && this.isBend(sheet, a, b));
      sheet.flipAll(this.breaksDelaunay);
    }
  }

  /** Whether ab is an edge of the sheet, on no line, between triangles that are not exactly in one plane. */
  isBend(sheet: Sheet, a: number, b: number): boolean {
    const c = sheet.apex(a, b);
    if (c === undefined || this.pieces.has(edgeKey(a, b))) return false;
    return this.vertices.orient(a, b, c, sheet.apex(b, a)!) !== 0;
  }

  /** Exchanges a bend for the other diagonal, if the mesh has that. */
  flipTowards(mesh: Tetrahedra, sheet: Sheet, a: number, b: number): boolean {
    const [c, d] = [sheet.apex(a, b)!, sheet.apex(b, a)!];
    if (mesh.find(c, d) === NONE || !this.claimFlip(sheet, a, b, c, d)) return false;
    sheet.flip(a, b, this.breaksDelaunay);
    return true;
  }

  /** Puts the Steiner point v on the bend ab of a facet. */
  splitBend(facet: number, a: number, b: number, v: number): void {
    this.lineAt.set(v, { from: NONE, to: NONE, segment: NONE, facets: [facet] });
    this.sheets[facet].split(a, b, v, this.breaksDelaunay);
  }

  /** Makes a seam of each edge at which a facet bends, or of all its edges. */
  addSeams(everywhere: boolean): void {
    this.sheets.forEach((sheet, facet) => {
      for (const [a, b] of sheet.sides()) {
        if (a > b || this.pieces.has(edgeKey(a, b))) continue;
        if (everywhere || this.isBend(sheet, a, b)) this.addLine(a, b, NONE, [facet]);
      }
      if (!everywhere) sheet.flipAll(this.breaksDelaunay);
    });
  }

  /** Lets later changes remove the seams like any other edge of a facet. */
  releaseSeams(): void {
    for (const [key, line] of this.pieces) if (line.segment === NONE) this.pieces.delete(key);
  }

  /** Whether a line runs between two input points. */
  joins(a: number, b: number): boolean {
    return this.ends.has(edgeKey(a, b));
  }

  /** Puts the Steiner point v on the piece ab. */
  split(a: number, b: number, v: number): void {
    const line = this.pieces.get(edgeKey(a, b))!;
    this.pieces.delete(edgeKey(a, b));
    this.pieces.set(edgeKey(a, v), line).set(edgeKey(v, b), line);
    this.lineAt.set(v, line);
    for (const facet of line.facets) this.sheets[facet].split(a, b, v, this.breaksDelaunay);
  }

  private addLine(from: number, to: number, segment: number, facets: number[]): void {
    const line = { from, to, segment, facets };
    this.lines.push(line);
    this.ends.add(edgeKey(from, to));
    this.pieces.set(edgeKey(from, to), line);
  }

  /** Nothing proves that flips end on a sheet that is not exactly flat, so none may make an edge for a second time. */
  private claimFlip(sheet: Sheet, a: number, b: number, c: number, d: number): boolean {
    const { vertices, flipped } = this;
    if (flipped.has(edgeKey(c, d)) || this.pieces.has(edgeKey(c, d)) || sheet.apex(c, d) !== undefined) return false;
    if (vertices.angle(a, b, c) + vertices.angle(a, b, d) > Math.PI - TIE) return false;
    if (vertices.angle(b, a, c) + vertices.angle(b, a, d) > Math.PI - TIE) return false;
    flipped.add(edgeKey(a, b)).add(edgeKey(c, d));
    return true;
  }

  /** Any sphere through a, b, c cuts their plane in their circle, so an enclosing corner serves as the fourth point. */
  private readonly breaksDelaunay: FlipRule = (sheet, a, b, c, d) => {
    const { vertices } = this;
    if (this.pieces.has(edgeKey(a, b))) return false;
    if (sheet.isBent && vertices.orient(a, b, c, d) !== 0) {
      const excess = vertices.angle(c, a, b) + vertices.angle(d, a, b) - Math.PI;
      return excess > TIE && this.claimFlip(sheet, a, b, c, d);
    }
    let corner = vertices.hull;
    while (corner < vertices.firstSteiner && vertices.orient(a, b, c, corner) <= 0) corner++;
    if (corner === vertices.firstSteiner) throw vertices.failure(a, 'a triangle has no area');
    return vertices.inSphere(a, b, c, corner, d);
  };
}
