import { NONE } from '../../../mesh/layout.js';
import type { Delaunay } from '../delaunay.js';
import type { Boundary } from '../model/boundary.js';
import { Table } from '../model/table.js';
import type { Tetrahedra } from '../model/tetrahedra.js';
import { CROWDED, type Vertices } from '../model/vertices.js';

/** The points that bends may get, beyond one for every two lines. */
const BEND_BUDGET = 500;
/** In place of `seen`, for a line that is in pieces: it is never looked for whole again. */
const NEVER = 2 ** 31 - 1;

/** The part of a line from vertex a at parameter `low` to vertex b at `high`. */
interface Piece {
  line: number;
  a: number;
  b: number;
  low: number;
  high: number;
  /** The number of vertices when the piece was last found in the mesh. */
  seen: number;
}

/**
 * Splits the lines until each piece is an edge of the Delaunay mesh. A constrained Delaunay mesh then exists.
 * @param budget The most cells to make on the way.
 */
export function recoverLines(vertices: Vertices, delaunay: Delaunay, boundary: Boundary, budget: number): void {
  const { mesh } = delaunay;
  const { ends, lineCount } = boundary;
  // Most lines stay whole, and have no piece of their own. For those, `Piece.seen` is here.
  const seen = new Int32Array(lineCount);
  const pieces: Piece[] = [];
  const bendsSeen = new Table(boundary.sheets.count - boundary.isBent.length);
  const isUntouched = (a: number, b: number, since: number): boolean =>
    delaunay.touchedBy[a] < since || delaunay.touchedBy[b] < since;
  for (let changed = true; changed;) {
    const before = vertices.count;
    for (let line = 0; line < lineCount; line++) {
      const a = ends[2 * line];
      const b = ends[2 * line + 1];
      if (isUntouched(a, b, seen[line])) continue;
      seen[line] = vertices.count;
      if (mesh.find(a, b) !== NONE) continue;
      seen[line] = NEVER;
      pieces.push({ line, a, b, low: 0, high: 1, seen: 0 });
    }
    for (const piece of pieces) {
      const { line, a, b } = piece;
      if (isUntouched(a, b, piece.seen)) continue;
      if (mesh.find(a, b) !== NONE) {
        piece.seen = vertices.count;
        continue;
      }
      // Adding 1 rounds the parameter to a multiple of 2^-52.
      const t = splitParameter(vertices, boundary, piece, encroacher(vertices, mesh, a, b)) + 1 - 1;
      if (!(t > piece.low && t < piece.high) || delaunay.work > budget) throw vertices.failure(a, CROWDED);
      const v = vertices.addOnSegment(ends[2 * line], ends[2 * line + 1], t);
      delaunay.insert(v, a);
      boundary.split(a, b, v, 'redrawn');
      pieces.push({ line, a: v, b, low: t, high: piece.high, seen: 0 });
      Object.assign(piece, { b: v, high: t, seen: 0 });
    }
    // Bends wait until the lines have settled, since a point on a line redraws the facets beside it.
    changed = vertices.count > before || recoverBends(vertices, delaunay, boundary, bendsSeen);
  }
}

/**
 * Flips or halves each bend that the mesh lacks, and returns whether there was one. Unlike a seam, a bend gives way to
 * the points around it, so a split does not spread through a fan of thin triangles.
 */
function recoverBends(vertices: Vertices, delaunay: Delaunay, boundary: Boundary, seen: Table): boolean {
  const { mesh } = delaunay;
  let changed = false;
  boundary.sheets.forEachEdge((facet, a, b) => {
    if (!boundary.isBent[facet] || boundary.isPiece(a, b)) return;
    if (Math.min(delaunay.touchedBy[a], delaunay.touchedBy[b]) < seen.edge(a, b)) return;
    if (mesh.find(a, b) !== NONE) return seen.setEdge(a, b, vertices.count);
    if (!boundary.isBend(facet, a, b)) return;
    changed = true;
    if (boundary.flipTowards(mesh, facet, a, b)) return;
    // Two bent facets across a narrow gap would split each other down to its width.
    if (boundary.facetAt.size > BEND_BUDGET + boundary.lineCount / 2) throw vertices.failure(a, CROWDED);
    const v = vertices.addFree(vertices.between(a, b, 0.5));
    delaunay.insert(v, a);
    boundary.splitBend(facet, a, b, v);
  });
  return changed;
}

/**
 * A vertex in the ball on ab that sees ab under a wider angle than its neighbours do, or `NONE`. The ball of a long
 * edge may hold most of the model, so the search climbs from the ends.
 */
function encroacher(vertices: Vertices, mesh: Tetrahedra, a: number, b: number): number {
  let [best, least] = [NONE, 0];
  const lookAround = (centre: number): void => {
    for (const v of mesh.neighboursOf(mesh.star(centre), centre)) {
      const cosine = v === a || v === b ? 1 : vertices.cosine(v, a, b);
      if (cosine < least) [best, least] = [v, cosine];
    }
  };
  lookAround(a);
  lookAround(b);
  for (let previous = NONE; best !== previous;) lookAround((previous = best));
  return best;
}

/**
 * Cuts a piece abreast of the vertex that encroaches on it, so that lines side by side stop provoking each other.
 * For lines from one corner, abreast means at the same distance from that corner.
 */
function splitParameter(vertices: Vertices, boundary: Boundary, piece: Piece, reference: number): number {
  const { line, low, high } = piece;
  const middle = (low + high) / 2;
  if (reference === NONE) return middle;
  const { ends } = boundary;
  const [from, to] = [ends[2 * line], ends[2 * line + 1]];
  const length = vertices.distance(from, to);
  const other = boundary.lineAt.get(reference);
  const shares = (end: number): boolean =>
    other === undefined ? boundary.joins(end, reference) : ends[2 * other] === end || ends[2 * other + 1] === end;
  const along = vertices.dot(from, to, reference) / length ** 2;
  const fromStart = vertices.distance(from, reference) / length;
  const fromEnd = vertices.distance(to, reference) / length;
  const t = shares(from) ? fromStart : shares(to) ? 1 - fromEnd : along;
  const gap = Math.sqrt(Math.max(0, fromStart ** 2 - along ** 2));
  // A cut in the middle lines up with nothing and provokes its neighbours afresh, so it is kept for the extremes.
  const margin = Math.min(gap, 0.02 * (high - low));
  return Math.min(t - low, high - t) > margin ? t : middle;
}
