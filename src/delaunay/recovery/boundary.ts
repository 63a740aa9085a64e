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

/** Two cosines that differ by less than this belong to a quadrilateral that is as good with either diagonal. */
const TIE = 1e-6;

/**
 * The surface as recovery changes it. Seams cut each facet into exactly flat parts, whose triangles are kept
 * constrained Delaunay with the tie-breaks of the tetrahedra: they are the very faces that the finished mesh has.
 */
export class Boundary {
  readonly sheets: Sheet[];
  readonly lines: Line[] = [];
  /** The line of each piece of a line, by `edgeKey`. */
  readonly pieces = new Map<number, Line>();
  /** The line of each Steiner point that lies on one. */
  readonly lineAt = new Map<number, Line>();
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

  /** Redraws the facets with edges that the Delaunay mesh is likely to have, so that few seams need splitting. */
  relax(mesh: Tetrahedra): void {
    const { vertices } = this;
    for (const sheet of this.sheets) {
      // Nothing proves that flips end on a sheet that is not exactly flat, so an edge that has gone stays away.
      const gone = new Set<number>();
      sheet.flipAll((a, b, c, d) => {
        if (this.pieces.has(edgeKey(a, b))) return false;
        const excess = -vertices.cosine(c, a, b) - vertices.cosine(d, a, b);
        if (excess < -TIE || gone.has(edgeKey(c, d)) || this.pieces.has(edgeKey(c, d))) return false;
        if (sheet.apex(c, d) !== undefined) return false;
        if (excess < TIE && (mesh.find(a, b) !== NONE || mesh.find(c, d) === NONE)) return false;
        if (excess < TIE && vertices.cosine(a, c, d) + vertices.cosine(b, c, d) < -2 * TIE) return false;
        gone.add(edgeKey(a, b));
        return true;
      });
    }
  }

  /** Makes a seam of each edge at which a facet bends, or of all its edges. */
  addSeams(everywhere: boolean): void {
    this.sheets.forEach((sheet, facet) => {
      for (const [a, b, c] of sheet.sides()) {
        if (a > b || this.pieces.has(edgeKey(a, b))) continue;
        if (everywhere || this.vertices.orient(a, b, c, sheet.apex(b, a)!) !== 0) this.addLine(a, b, NONE, [facet]);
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

  /** Any sphere through a, b, c cuts their plane in their circle, so an enclosing corner serves as the fourth point. */
  private readonly breaksDelaunay: FlipRule = (a, b, c, d) => {
    const { vertices } = this;
    if (this.pieces.has(edgeKey(a, b))) return false;
    let corner = vertices.hull;
    while (corner < vertices.firstSteiner && vertices.orient(a, b, c, corner) <= 0) corner++;
    if (corner === vertices.firstSteiner) throw vertices.failure(a, 'a triangle has no area');
    return vertices.inSphere(a, b, c, corner, d);
  };
}
