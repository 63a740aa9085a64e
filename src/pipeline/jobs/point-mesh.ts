/** The leader's side of `delaunay`, whose steps the interpolation of scattered data shares. */
import { rowsOf } from '../../geometry/rows.js';
import type { DelaunayMesh, PointSet } from '../../interpolate/data.js';
import { outerFaces } from '../../interpolate/locator.js';
import { inUnit, meshPoints, type PointMesh, type Sites, sitesOf, unitOf } from '../../interpolate/point-sets.js';
import { refuse } from '../../mesh/conform/draft.js';
import type { Run } from '../run.js';

/** Points that have been checked. */
export type Points = PointSet & { points: Float64Array };

/** Where points lie that fill so many dimensions. */
export const SPANS = ['in one place', 'on a line', 'in a plane'];

export const doublesOf = (list: ArrayLike<number>): Float64Array =>
  list instanceof Float64Array ? list : Float64Array.from(list);

export function checkedPoints({ dimension, points: given, source }: PointSet, what: string): Points {
  const points = doublesOf(given);
  const bad = points.findIndex((x) => !Number.isFinite(x));
  if (bad >= 0) refuse(source, `a coordinate of point ${Math.floor(bad / dimension)} of ${what} is ${points[bad]}`);
  if (points.length % dimension) refuse(source, `${what} must have ${dimension} coordinates for each point`);
  return { dimension, points, source };
}

export function meshOfPoints(data: Points, run: Run): DelaunayMesh {
  const { dimension, points, source } = data;
  if (!points.length) refuse(source, 'there are no points');
  const scaled = inUnit(points, unitOf(points));
  const sites = run.phase('merge', 0.05, () => sitesOf(scaled, dimension));
  const mesh = meshSites(scaled, dimension, sites, run);
  if (!mesh.cells.length)
    refuse(source, `the points all lie ${SPANS[dimension - 1]}, so they have no ${dimension}D mesh`);
  return run.phase('compact', 1, () => inGivenOrder(mesh, data, sites));
}

export const meshSites = (points: Float64Array, dimension: 2 | 3, { firsts }: Sites, run: Run): PointMesh =>
  run.phase('delaunay', 0.8, () =>
    meshPoints(rowsOf(points, dimension, firsts), dimension, (cells, share) =>
      run.advance({ cells, fraction: 0.8 * share }),
    ),
  );

/** The mesh with the points' own coordinates and order. */
export function inGivenOrder(mesh: PointMesh, { dimension, points }: Points, { firsts, siteOf }: Sites): DelaunayMesh {
  const { cells, order } = mesh;
  const faces = outerFaces(mesh).faces.map((v) => order[v]);
  for (let i = 0; i < cells.length; i++) cells[i] = order[cells[i]];
  return {
    dimension,
    points: rowsOf(points, dimension, firsts),
    cells,
    regions: new Int32Array(cells.length / (dimension + 1)).fill(1),
    boundary: { faces, tags: new Int32Array(faces.length / dimension).fill(1) },
    interfaces: { faces: new Int32Array(), tags: new Int32Array() },
    names: { regions: {}, boundaries: {} },
    vertexOf: siteOf,
  };
}
