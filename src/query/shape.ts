/** The geometric tests of edits. */
import { cross, dot, minus, norm, type Vector } from '../geometry/solid/vectors.js';
import { ROUNDING } from '../interpolate/weigher.js';
import { roundingSize, simplexSize } from '../mesh/conform/orient.js';
import { distinct, partsOf, type Simplex, without } from './simplices.js';
import type { Store } from './store.js';

function vectorOf(store: Store, v: number): Vector {
  const [x, y, z = 0] = store.positionOf(v);
  return [x, y, z];
}

/** How far a point may be from these vertices' point, line or plane, and still be meant to lie in it. */
export function slackAt(store: Store, simplex: Simplex): number {
  return ROUNDING * Math.max(...simplex.flatMap((v) => store.positionOf(v).map(Math.abs)));
}

/** The size of a cell against that of its edges. It is 0 if the cell is inverted, or flat but for rounding. */
export function qualityOf(store: Store, corners: Simplex): number {
  const size = simplexSize(store, corners);
  if (!(size > roundingSize(store, corners))) return 0;
  const edges = partsOf(corners, 2).map(([a, b]) => minus(vectorOf(store, a), vectorOf(store, b)));
  return size / edges.reduce((sum, edge) => sum + dot(edge, edge), 0) ** (store.dimension / 2);
}

/** Whether a point lies in the point, line or plane of one, two or three vertices. */
export function liesIn(store: Store, simplex: Simplex, [x, y, z = 0]: number[]): boolean {
  const [origin, ...others] = simplex.map((v) => vectorOf(store, v));
  const [u, v] = others.map((other) => minus(other, origin));
  const offset = minus([x, y, z], origin);
  const slack = slackAt(store, simplex);
  if (!u) return norm(offset) === 0;
  if (!v) return norm(cross(u, offset)) <= slack * norm(u);
  const normal = cross(u, v);
  return Math.abs(dot(normal, offset)) <= slack * norm(normal);
}

/**
 * Whether a boundary just goes on across a ridge, which is a vertex in 2D and an edge in 3D: two walls meet there,
 * with one tag, in one line or plane, and not folded together as at the tip of a slit.
 */
export function isSmooth(store: Store, ridge: Simplex): boolean {
  const walls = store.wallsAt(ridge);
  if (walls.length !== 2 || store.tagOf(walls[0]) !== store.tagOf(walls[1])) return false;
  const apexes = walls.map((wall) => without(wall, ridge)[0]);
  const origin = vectorOf(store, ridge[0]);
  const axis: Vector = ridge.length === 2 ? minus(vectorOf(store, ridge[1]), origin) : [0, 0, 1];
  const [one, other] = apexes.map((apex) => cross(axis, minus(vectorOf(store, apex), origin)));
  // The wider wall gives the plane more surely.
  const wider = norm(one) >= norm(other) ? 0 : 1;
  return dot(one, other) < 0 && liesIn(store, walls[wider], store.positionOf(apexes[1 - wider]));
}

/** What a vertex must stay in for the boundaries to keep their shape: its walls, and the creases between them. */
export function constraintsOf(store: Store, v: number): { walls: Simplex[]; creases: Simplex[] } {
  const walls = store.wallsAt([v]);
  const ridges = distinct(walls.flatMap((wall) => partsOf(wall, wall.length - 1))).filter((ridge) => ridge.includes(v));
  return { walls, creases: ridges.filter((ridge) => !isSmooth(store, ridge)) };
}
