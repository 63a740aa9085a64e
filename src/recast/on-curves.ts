/** Ties the boundary edges of a planar mesh to the curves of its geometry, or to smooth curves through its vertices. */
import type { PlanarGeometry } from '../geometry/geometry.js';
import { CurveList, type Curves, Shape } from '../geometry/planar/curves.js';
import { matchWalls, type Stretch } from '../geometry/planar/match.js';
import { smoothRuns } from '../geometry/planar/smooth-runs.js';
import type { Walls } from '../geometry/planar/wall-curves.js';
import { rowOf } from '../geometry/rows.js';
import { gapBetween } from '../geometry/transform.js';
import { joined } from '../mesh/conform/elements.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Targets } from './target.js';

/** Takes the two ends of each curved edge, and its middle. */
type Found = (a: number, b: number, middle: number[]) => void;

/** @param featureAngle If given, a run of edges that are on no true curve is smooth where it bends by less. */
export function targetsOnCurves(mesh: Mesh, geometry?: PlanarGeometry, featureAngle?: number): Targets {
  const { points, boundary, interfaces } = mesh;
  const walls = {
    points,
    ends: [...boundary.faces, ...interfaces.faces],
    tags: joined([boundary.tags, interfaces.tags]),
  };
  const keyOf = (a: number, b: number): number => Math.min(a, b) * points.length + Math.max(a, b);
  const middles = new Map<number, number[]>();
  const vertices = new Map<number, number[]>();
  const found: Found = (a, b, middle) => middles.set(keyOf(a, b), middle);
  if (featureAngle !== undefined) fitCurves(walls, featureAngle, found);
  if (geometry) {
    const { curves, routes, points: feet } = matchWalls(walls, boundary.tags.length, geometry);
    routes.forEach((route, edge) => {
      if (!route || route.every(({ curve }) => curves.isStraight(curve))) return;
      const [a, b] = walls.ends.slice(2 * edge, 2 * edge + 2);
      found(a, b, middleOf(curves, route));
      for (const v of [a, b]) vertices.set(v, rowOf(feet, 2, v));
    });
  }
  return { vertices, middle: (a, b) => middles.get(keyOf(a, b)) };
}

function fitCurves(walls: Walls, featureAngle: number, found: Found): void {
  const runs = smoothRuns(walls, featureAngle).filter(({ shape }) => shape !== Shape.Line);
  const list = new CurveList();
  for (const { shape, vertices, coefficients } of runs) list.add(shape, vertices[0], vertices.at(-1)!, coefficients);
  const curves = list.share(0);
  runs.forEach(({ vertices, edges, parameters }, curve) => {
    for (let i = 0; i < edges.length; i++) {
      found(vertices[i], vertices[i + 1], middleOf(curves, [{ curve, from: parameters[i], to: parameters[i + 1] }]));
    }
  });
}

/** The point that is as far from one end as from the other. The middle parameter would skew the cell's map. */
function middleOf(curves: Curves, route: Stretch[]): number[] {
  const pointAt = (share: number): number[] => {
    const index = Math.min(Math.floor(share), route.length - 1);
    const { curve, from, to } = route[index];
    curves.moveTo(curve, from + (share - index) * (to - from));
    return [curves.x, curves.y];
  };
  let [low, high] = [0, route.length];
  const [start, end] = [pointAt(low), pointAt(high)];
  for (let step = 0; step < 40; step++) {
    const point = pointAt((low + high) / 2);
    if (gapBetween(point, start) < gapBetween(point, end)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return pointAt((low + high) / 2);
}
