import { NONE } from '../../mesh/layout.js';
import type { Boundary, Line } from './boundary.js';
import type { Delaunay } from './delaunay.js';
import { edgeKey, type Tetrahedra } from './tetrahedra.js';
import type { Vertices } from './vertices.js';

const CROWDED = 'an edge runs too close to another part of the surface';

/** The part of a line from vertex a at parameter `low` to vertex b at `high`. */
interface Piece {
  line: Line;
  a: number;
  b: number;
  low: number;
  high: number;
  /** The number of vertices when the piece was last found in the mesh. */
  seen: number;
}

/** Splits the lines until each piece is an edge of the Delaunay mesh. A constrained Delaunay mesh then exists. */
export function recoverSegments(vertices: Vertices, delaunay: Delaunay, boundary: Boundary, budget: number): void {
  const { mesh, touchedBy } = delaunay;
  const limit = vertices.count + budget;
  const pieces = boundary.lines.map((line): Piece => ({ line, a: line.from, b: line.to, low: 0, high: 1, seen: 0 }));
  const bendsSeen = new Map<number, number>();
  for (let changed = true; changed;) {
    const before = vertices.count;
    for (const piece of pieces) {
      const { line, a, b } = piece;
      if (touchedBy[a] < piece.seen || touchedBy[b] < piece.seen) continue;
      if (mesh.find(Math.max(a, b), Math.min(a, b)) !== NONE) {
        piece.seen = vertices.count;
        continue;
      }
      // Adding 1 rounds the parameter to a multiple of 2^-52.
      const t = splitParameter(vertices, boundary, piece, encroacher(vertices, mesh, a, b)) + 1 - 1;
      if (!(t > piece.low && t < piece.high) || vertices.count >= limit) {
        throw vertices.failure(a, CROWDED);
      }
      const v = vertices.addOnSegment(line.from, line.to, t);
      delaunay.insert(v, a);
      boundary.split(a, b, v);
      pieces.push({ line, a: v, b, low: t, high: piece.high, seen: 0 });
      Object.assign(piece, { b: v, high: t, seen: 0 });
    }
    // Bends wait until the lines have settled, since a point on a line redraws the facets beside it.
    changed = vertices.count > before || recoverBends(vertices, delaunay, boundary, bendsSeen, limit);
  }
}

/**
 * Flips or halves each bend that the mesh lacks, and returns whether there was one. Unlike a seam, a bend gives way to
 * the points around it, so a split does not spread through a fan of thin triangles.
 */
function recoverBends(
  vertices: Vertices,
  delaunay: Delaunay,
  boundary: Boundary,
  seen: Map<number, number>,
  limit: number,
): boolean {
  const { mesh, touchedBy } = delaunay;
  let changed = false;
  boundary.sheets.forEach((sheet, facet) => {
    if (!sheet.isBent) return;
    for (const [a, b] of sheet.sides()) {
      if (a < b || Math.min(touchedBy[a], touchedBy[b]) < (seen.get(edgeKey(a, b)) ?? 0)) continue;
      if (mesh.find(a, b) !== NONE) seen.set(edgeKey(a, b), vertices.count);
      else if (boundary.isBend(sheet, a, b)) {
        changed = true;
        if (boundary.flipTowards(mesh, sheet, a, b)) continue;
        if (vertices.count >= limit) throw vertices.failure(a, CROWDED);
        const v = vertices.addMidpoint(a, b);
        delaunay.insert(v, a);
        boundary.splitBend(facet, a, b, v);
      }
    }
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
    for (const v of mesh.neighboursOf(mesh.around(mesh.cellAt[centre], centre), centre)) {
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
  const length = vertices.distance(line.from, line.to);
  const other = boundary.lineAt.get(reference);
  const shares = (end: number): boolean =>
    other ? other.from === end || other.to === end : boundary.joins(end, reference);
  const along = vertices.dot(line.from, line.to, reference) / length ** 2;
  const fromStart = vertices.distance(line.from, reference) / length;
  const fromEnd = vertices.distance(line.to, reference) / length;
  const t = shares(line.from) ? fromStart : shares(line.to) ? 1 - fromEnd : along;
  const gap = Math.sqrt(Math.max(0, fromStart ** 2 - along ** 2));
  const margin = Math.min(gap, 0.2 * (high - low));
  return Math.min(t - low, high - t) > margin ? t : middle;
}
