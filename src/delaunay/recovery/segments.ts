import { NONE } from '../../mesh/layout.js';
import type { Boundary, Line } from './boundary.js';
import type { Delaunay } from './delaunay.js';
import type { Tetrahedra } from './tetrahedra.js';
import type { Vertices } from './vertices.js';

/** Only lines that all but touch along their length need more Steiner points than this. */
const steinerBudget = (lines: number): number => 200_000 + 20 * lines;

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
export function recoverSegments(vertices: Vertices, delaunay: Delaunay, boundary: Boundary): void {
  const { mesh, touchedBy } = delaunay;
  const acute = acuteCorners(vertices, boundary.lines);
  const limit = vertices.count + steinerBudget(boundary.lines.length);
  const pieces = boundary.lines.map((line): Piece => ({ line, a: line.from, b: line.to, low: 0, high: 1, seen: 0 }));
  for (let before = 0; before < vertices.count;) {
    before = vertices.count;
    for (const piece of pieces) {
      const { line, a, b } = piece;
      if (touchedBy[a] < piece.seen || touchedBy[b] < piece.seen) continue;
      if (mesh.find(Math.max(a, b), Math.min(a, b)) !== NONE) {
        piece.seen = vertices.count;
        continue;
      }
      // Adding 1 rounds the parameter to a multiple of 2^-52.
      const t = splitParameter(vertices, piece, encroacher(vertices, mesh, a, b), acute) + 1 - 1;
      if (!(t > piece.low && t < piece.high) || vertices.count === limit) {
        throw vertices.failure(a, 'an edge runs too close to another part of the surface');
      }
      const v = vertices.addOnSegment(line.from, line.to, t);
      delaunay.insert(v, a);
      boundary.split(a, b, v);
      pieces.push({ line, a: v, b, low: t, high: piece.high, seen: 0 });
      Object.assign(piece, { b: v, high: t, seen: 0 });
    }
  }
}

/** The input points at which two lines meet at less than a right angle. */
function acuteCorners(vertices: Vertices, lines: Line[]): boolean[] {
  const ends = Array.from({ length: vertices.hull }, (): number[] => []);
  for (const { from, to } of lines) {
    ends[from].push(to);
    ends[to].push(from);
  }
  return ends.map((far, v) => far.some((a) => far.some((b) => a < b && vertices.dot(v, a, b) > 0)));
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

/** Lines that meet at a small angle are cut at equal distances from their corner, and so stop provoking each other. */
function splitParameter(vertices: Vertices, piece: Piece, reference: number, acute: boolean[]): number {
  const { line, a, b, low, high } = piece;
  const middle = (low + high) / 2;
  if (reference === NONE) return middle;
  const length = vertices.distance(line.from, line.to);
  const reach = (v: number): number => vertices.distance(v, reference) / length;
  if (!acute[line.from] && !acute[line.to]) {
    if (low + reach(a) < middle) return low + reach(a);
    return high - reach(b) > middle ? high - reach(b) : middle;
  }
  if (acute[line.from] && acute[line.to] && high - low === 1) return middle;
  const fromStart = acute[line.from] && (!acute[line.to] || middle < 0.5);
  const t = fromStart ? reach(line.from) : 1 - reach(line.to);
  return Math.abs(t - middle) <= 0.3 * (high - low) ? t : middle;
}
