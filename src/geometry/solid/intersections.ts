/** Exact tests of whether triangles and segments meet anywhere but in the vertices and edges that they share. */
import { NONE } from '../planar/linked-triangles.js';
import { boxAround, BoxTree } from './box-tree.js';
import { counted, type Draft, examples, type Fault, place } from './draft.js';
import type { Edge } from './edges.js';
import { plainDegrees } from './search/plain-vertices.js';
import type { Corners } from './triangles.js';
import { centroid, dominantAxis, normalOf, side, turnAbout } from './vectors.js';

/** The search stops at this many, since a tangle can hold a quadratic number. */
const MOST_PAIRS = 1000;

export type Pair = [number, number];

/** The sign of `turnAbout`. */
function turn(x: Float64Array, axis: number, a: number, b: number, c: number): number {
  const u = axis === 2 ? 0 : axis + 1;
  const v = axis === 0 ? 2 : axis - 1;
  const left = (x[3 * b + u] - x[3 * a + u]) * (x[3 * c + v] - x[3 * a + v]);
  const right = (x[3 * b + v] - x[3 * a + v]) * (x[3 * c + u] - x[3 * a + u]);
  const terms = Math.abs(left) + Math.abs(right);
  if (Math.abs(left - right) > 2 * Number.EPSILON * terms) return left > right ? 1 : -1;
  return terms === 0 ? 0 : Math.sign(turnAbout(x, axis, a, b, c)) | 0;
}

/** An axis along which the triangle is not seen edge-on. */
function viewAxis(x: Float64Array, a: number, b: number, c: number): number {
  return turn(x, 0, a, b, c) ? 0 : turn(x, 1, a, b, c) ? 1 : 2;
}

/** Whether the closed segment p, q meets the closed triangle. */
function segmentMeets(x: Float64Array, p: number, q: number, a: number, b: number, c: number): boolean {
  const sideP = side(x, a, b, c, p);
  const sideQ = side(x, a, b, c, q);
  if (sideP !== sideQ) {
    const ab = side(x, p, q, a, b);
    const bc = side(x, p, q, b, c);
    if (ab * bc < 0) return false;
    return (ab + bc) * side(x, p, q, c, a) >= 0;
  }
  if (sideP !== 0) return false;
  // In one plane, they are apart exactly when the line of some edge parts them.
  const axis = viewAxis(x, a, b, c);
  const outside = turn(x, axis, b, a, c);
  return !(
    (turn(x, axis, a, b, p) === outside && turn(x, axis, a, b, q) === outside) ||
    (turn(x, axis, b, c, p) === outside && turn(x, axis, b, c, q) === outside) ||
    (turn(x, axis, c, a, p) === outside && turn(x, axis, c, a, q) === outside) ||
    Math.abs(turn(x, axis, p, q, a) + turn(x, axis, p, q, b) + turn(x, axis, p, q, c)) === 3
  );
}

/** Whether the triangles a, b, p and a, b, q lie in one half-plane. */
export function areFolded(x: Float64Array, a: number, b: number, p: number, q: number): boolean {
  const axis = viewAxis(x, a, b, p);
  return turn(x, axis, a, b, p) === turn(x, axis, a, b, q) && side(x, a, b, p, q) === 0;
}

/** Whether p, q, r all lie on one side of the plane of a, b, c. */
function areAside(x: Float64Array, a: number, b: number, c: number, p: number, q: number, r: number): boolean {
  const first = side(x, a, b, c, p);
  return first !== 0 && first === side(x, a, b, c, q) && first === side(x, a, b, c, r);
}

/** Whether a, b, c and p, q, r meet, given that the corners they share come first in the first. */
export function meet(x: Float64Array, a: number, b: number, c: number, p: number, q: number, r: number): boolean {
  if (c === p || c === q || c === r) return true;
  if (b === p || b === q || b === r) return areFolded(x, a, b, c, p + q + r - a - b);
  if (a === p || a === q || a === r) {
    // Any common ray from the shared vertex ends on the far edge of one of them.
    return segmentMeets(x, b, c, p, q, r) || segmentMeets(x, a === p ? r : p, a === q ? r : q, a, b, c);
  }
  if (areAside(x, a, b, c, p, q, r) || areAside(x, p, q, r, a, b, c)) return false;
  // prettier-ignore
  return (
    segmentMeets(x, a, b, p, q, r) || segmentMeets(x, b, c, p, q, r) || segmentMeets(x, c, a, p, q, r) ||
    segmentMeets(x, p, q, a, b, c) || segmentMeets(x, q, r, a, b, c) || segmentMeets(x, r, p, a, b, c)
  );
}

/** Whether, seen along the axis that `s` faces most, the line of one of its edges has the rest of `t` beyond it. */
function isBeyondEdge(x: Float64Array, corners: Int32Array, normals: Float64Array, s: number, t: number): boolean {
  let axis = Math.abs(normals[3 * s]) > Math.abs(normals[3 * s + 1]) ? 0 : 1;
  if (Math.abs(normals[3 * s + 2]) > Math.abs(normals[3 * s + axis])) axis = 2;
  const outside = normals[3 * s + axis] > 0 ? -1 : 1;
  for (let i = 0, a = corners[3 * s + 2]; i < 3; a = corners[3 * s + i++]) {
    const b = corners[3 * s + i];
    let corner = 3 * t;
    for (; corner < 3 * t + 3; corner++) {
      const point = corners[corner];
      if (point === a || point === b) continue;
      if (point === corners[3 * s + ((i + 1) % 3)] || turn(x, axis, a, b, point) !== outside) break;
    }
    if (corner === 3 * t + 3) return true;
  }
  return false;
}

/** Triangles that share a vertex which is not 0 in `plain` are known to be apart. */
function intersect(
  x: Float64Array,
  corners: Int32Array,
  normals: Float64Array,
  plain: Int32Array,
  s: number,
  t: number,
): boolean {
  // prettier-ignore
  const
    a = corners[3 * s], b = corners[3 * s + 1], c = corners[3 * s + 2],
    p = corners[3 * t], q = corners[3 * t + 1], r = corners[3 * t + 2];
  const hasA = a === p || a === q || a === r;
  const hasB = b === p || b === q || b === r;
  const hasC = c === p || c === q || c === r;
  if ((hasA && plain[a]) || (hasB && plain[b]) || (hasC && plain[c])) return false;
  if (isBeyondEdge(x, corners, normals, s, t) || isBeyondEdge(x, corners, normals, t, s)) return false;
  if (hasB && !hasA) return meet(x, b, c, a, p, q, r);
  return hasC && !hasB ? meet(x, c, a, b, p, q, r) : meet(x, a, b, c, p, q, r);
}

function pairsAcross(draft: Draft, plain: Int32Array, groupOf: Int32Array, most: number): Pair[] {
  const { points, normals } = draft;
  const { corners } = draft.triangles;
  const pairs: Pair[] = [];
  draft.tree.somePair(
    (s, t) => intersect(points, corners, normals, plain, s, t) && pairs.push(s < t ? [s, t] : [t, s]) === most,
    groupOf,
  );
  return pairs.sort((first, second) => first[0] - second[0] || first[1] - second[1]);
}

/** Pairs of triangles that intersect. */
export function intersectingPairs(draft: Draft, most = MOST_PAIRS): Pair[] {
  const { corners, count } = draft.triangles;
  const plain = plainDegrees(draft.points, draft.edges, draft.normals, draft.spans);
  const hubs = new Int32Array(count).fill(NONE);
  for (let t = 0; t < count; t++) {
    for (let corner = 3 * t, greatest = 0; corner < 3 * t + 3; corner++) {
      if (plain[corners[corner]] > greatest) greatest = plain[(hubs[t] = corners[corner])];
    }
  }
  return pairsAcross(draft, plain, hubs, most);
}

/** The triangles that intersect one of another facet, where one of the two has moved. */
export function clashingTriangles(draft: Draft, facetOf: Int32Array, isMoved: Uint8Array): number[] {
  if (!isMoved.includes(1)) return [];
  const groupOf = new Int32Array(facetOf.length);
  for (let t = 0; t < groupOf.length; t++) if (isMoved[t]) groupOf[t] = 1 + facetOf[t];
  return pairsAcross(draft, new Int32Array(draft.pointCount), groupOf, MOST_PAIRS + groupOf.length).flat();
}

export function intersectionFault(draft: Draft, pairs: Pair[]): Fault | undefined {
  if (pairs.length === 0) return;
  const name = ([s, t]: Pair): string => {
    const smaller = draft.triangles.cornersOf(draft.areas[s] < draft.areas[t] ? s : t);
    const near = place(centroid(smaller.map((point) => draft.at(point))));
    return `${draft.nameTriangle(s)} and ${draft.nameTriangle(t)} near ${near}`;
  };
  const count = (pairs.length === MOST_PAIRS ? 'at least ' : '') + counted(pairs.length, 'place');
  return {
    message: `the surface intersects itself in ${count}: ${examples(pairs, name)}`,
    triangles: [...new Set(pairs.flat())],
    edges: [],
  };
}

function segmentIntersects(x: Float64Array, [p, q]: Edge, t: Corners): boolean {
  if (t.includes(q)) [p, q] = [q, p];
  if (t.includes(q)) return false;
  const at = t.indexOf(p);
  if (at < 0) return segmentMeets(x, p, q, ...t);
  const [b, c] = [t[(at + 1) % 3], t[(at + 2) % 3]];
  const axis = viewAxis(x, p, b, c);
  const outside = -turn(x, axis, p, b, c);
  return side(x, p, b, c, q) === 0 && turn(x, axis, p, b, q) !== outside && turn(x, axis, c, p, q) !== outside;
}

/** Whether two edges cross at a point inside both. */
function segmentsCross(x: Float64Array, [a, b]: Edge, [p, q]: Edge): boolean {
  const axis = dominantAxis(normalOf(x, a, b, p));
  return (
    side(x, a, b, p, q) === 0 &&
    turn(x, axis, a, b, p) * turn(x, axis, a, b, q) < 0 &&
    turn(x, axis, p, q, a) * turn(x, axis, p, q, b) < 0
  );
}

/** Segments were cut at the points on them, so only a proper crossing is left to find. */
export function refuseCrossingSegments(draft: Draft): void {
  const { points, segments, triangles } = draft;
  for (const segment of segments) {
    draft.tree.search(boxAround(segment.map((point) => draft.at(point))), (t) => {
      if (!segmentIntersects(points, segment, triangles.cornersOf(t))) return;
      const fault = `the segment ${draft.nameEdge(segment)} intersects ${draft.nameTriangle(t)}`;
      draft.refuse(`${fault}; a segment on a facet must be one of its loops`, [t], [segment]);
    });
  }
  new BoxTree(points, segments.flat(), 2).somePair((i, j) => {
    const [s, t] = [segments[i], segments[j]];
    if (!segmentsCross(points, s, t)) return false;
    return draft.refuse(`the segment ${draft.nameEdge(s)} crosses that ${draft.nameEdge(t)}`, [], [s, t]);
  });
}
