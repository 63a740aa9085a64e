/** Exact tests of whether triangles and segments meet anywhere but in the vertices and edges that they share. */
import { orient3dAt } from '../predicates.js';
import { boxAround, BoxTree } from './box-tree.js';
import { counted, type Draft, type Edge, examples, type Fault, place, type Triangle } from './draft.js';
import { centroid, dominantAxis, normalOf, turnAbout } from './vectors.js';

/** The search stops at this many, since a tangle can hold a quadratic number. */
const MOST_PAIRS = 1000;

type Corners = Triangle['corners'];

export function side(x: Float64Array, a: number, b: number, c: number, point: number): number {
  return Math.sign(orient3dAt(x, 3 * a, 3 * b, 3 * c, 3 * point));
}

function turn(x: Float64Array, axis: number, a: number, b: number, c: number): number {
  return Math.sign(turnAbout(x, axis, a, b, c));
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
  const outside = -turn(x, axis, a, b, c);
  return !(
    (turn(x, axis, a, b, p) === outside && turn(x, axis, a, b, q) === outside) ||
    (turn(x, axis, b, c, p) === outside && turn(x, axis, b, c, q) === outside) ||
    (turn(x, axis, c, a, p) === outside && turn(x, axis, c, a, q) === outside) ||
    Math.abs(turn(x, axis, p, q, a) + turn(x, axis, p, q, b) + turn(x, axis, p, q, c)) === 3
  );
}

/** Whether the triangles a, b, p and a, b, q lie in one half-plane. */
function areFolded(x: Float64Array, a: number, b: number, p: number, q: number): boolean {
  const axis = viewAxis(x, a, b, p);
  return turn(x, axis, a, b, p) === turn(x, axis, a, b, q) && side(x, a, b, p, q) === 0;
}

function someEdgeMeets(x: Float64Array, s: Corners, t: Corners): boolean {
  for (let i = 0; i < 3; i++) if (segmentMeets(x, s[i], s[(i + 1) % 3], t[0], t[1], t[2])) return true;
  return false;
}

function trianglesIntersect(x: Float64Array, s: Corners, t: Corners): boolean {
  let sharedCount = 0;
  let shared = 0;
  let own = 0;
  for (let i = 0; i < 3; i++) {
    if (s[i] !== t[0] && s[i] !== t[1] && s[i] !== t[2]) own = i;
    else {
      shared = i;
      sharedCount++;
    }
  }
  if (sharedCount === 3) return true;
  if (sharedCount === 2) {
    const a = s[(own + 1) % 3];
    const b = s[(own + 2) % 3];
    return areFolded(x, a, b, s[own], t[0] + t[1] + t[2] - a - b);
  }
  if (sharedCount === 1) {
    // Any common ray from the shared vertex ends on the far edge of one of them.
    const j = t.indexOf(s[shared]);
    return (
      segmentMeets(x, s[(shared + 1) % 3], s[(shared + 2) % 3], t[0], t[1], t[2]) ||
      segmentMeets(x, t[(j + 1) % 3], t[(j + 2) % 3], s[0], s[1], s[2])
    );
  }
  const sides = side(x, t[0], t[1], t[2], s[0]) + side(x, t[0], t[1], t[2], s[1]) + side(x, t[0], t[1], t[2], s[2]);
  return Math.abs(sides) < 3 && (someEdgeMeets(x, s, t) || someEdgeMeets(x, t, s));
}

/** Pairs of triangles that intersect, among those for which `isSuspect` holds. */
export function intersectingPairs(
  draft: Draft,
  tree: BoxTree,
  isSuspect: (first: number, second: number) => boolean,
  most = MOST_PAIRS,
): [number, number][] {
  const { points, triangles } = draft;
  const pairs: [number, number][] = [];
  tree.somePair((s, t) => {
    if (isSuspect(s, t) && trianglesIntersect(points, triangles[s].corners, triangles[t].corners)) {
      pairs.push(s < t ? [s, t] : [t, s]);
    }
    return pairs.length === most;
  });
  return pairs;
}

export function intersectionFault(draft: Draft, pairs: number[][]): Fault | undefined {
  const { triangles } = draft;
  if (pairs.length === 0) return;
  const name = (pair: number[]): string => {
    const [s, t] = pair.map((index) => triangles[index]);
    const smaller = Math.hypot(...draft.normal(s)) < Math.hypot(...draft.normal(t)) ? s : t;
    const near = place(centroid(smaller.corners.map((point) => draft.at(point))));
    return `${draft.nameOrigin(s.origin)} and ${draft.nameOrigin(t.origin)} near ${near}`;
  };
  const count = (pairs.length === MOST_PAIRS ? 'at least ' : '') + counted(pairs.length, 'place');
  return {
    message: `the surface intersects itself in ${count}: ${examples(pairs, name)}`,
    triangles: [...new Set(pairs.flat())].map((t) => triangles[t]),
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
export function segmentsCross(x: Float64Array, [a, b]: Edge, [p, q]: Edge): boolean {
  const axis = dominantAxis(normalOf(x, a, b, p));
  return (
    side(x, a, b, p, q) === 0 &&
    turn(x, axis, a, b, p) * turn(x, axis, a, b, q) < 0 &&
    turn(x, axis, p, q, a) * turn(x, axis, p, q, b) < 0
  );
}

/** Segments were cut at the points on them, so only a proper crossing is left to find. */
export function refuseCrossingSegments(draft: Draft, tree: BoxTree): void {
  const { points, segments, triangles } = draft;
  for (const segment of segments) {
    tree.search(boxAround(segment.map((point) => draft.at(point))), (t) => {
      if (!segmentIntersects(points, segment, triangles[t].corners)) return;
      const fault = `the segment ${draft.nameEdge(segment)} intersects ${draft.nameOrigin(triangles[t].origin)}`;
      draft.refuse(`${fault}; a segment on a facet must be one of its loops`, [triangles[t]], [segment]);
    });
  }
  new BoxTree(points, segments.flat(), 2).somePair((i, j) => {
    const [s, t] = [segments[i], segments[j]];
    if (!segmentsCross(points, s, t)) return false;
    return draft.refuse(`the segment ${draft.nameEdge(s)} crosses that ${draft.nameEdge(t)}`, [], [s, t]);
  });
}
