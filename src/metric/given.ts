/** Checks the option `metric` against the mesh, and names the row or the place of a fault. */
import { fieldOf, fileOf, refuseRow } from '../adapt/refusals.js';
import { refuseOption } from '../errors.js';
import type { Source } from '../geometry/geometry.js';
import { placeOf } from '../geometry/planar/outline.js';
import { rowsOf } from '../geometry/rows.js';
import { countingUpTo } from '../geometry/spatial-order.js';
import { largestOf } from '../interpolate/fields.js';
import type { LinkedCells } from '../interpolate/locator.js';
import { NearestTree } from '../interpolate/nearest-tree.js';
import { Weigher } from '../interpolate/weigher.js';
import { NO_SIDE } from '../mesh/conform/adjacency.js';
import type { Mesh } from '../mesh/mesh.js';
import { Axes } from './ellipse.js';
import type { Graph } from './gradation.js';
import { ellipsesOf } from './sources.js';

export interface TensorRows {
  points: ArrayLike<number>;
  values: ArrayLike<number>;
  source?: Source;
}

/** Six significant digits move a point by less than this share of its greatest coordinate. */
const PRINTED = 1e-5;
/** A row may also be off its vertex by this share of the shortest edge there. */
const OFF_VERTEX = 0.1;

const placeOfPoint = (points: ArrayLike<number>, v: number): string => placeOf(points[2 * v], points[2 * v + 1]);

export function graphOfCells({ points, cells, across }: LinkedCells): Graph {
  const edges = new Int32Array(2 * cells.length);
  let length = 0;
  for (let side = 0; side < cells.length; side++) {
    if (across[side] !== NO_SIDE && across[side] < side) continue;
    for (let k = 1; k < 3; k++) edges[length++] = cells[side - (side % 3) + ((side + k) % 3)];
  }
  return { points, stride: 2, edges: edges.subarray(0, length) };
}

function refuseInField(mesh: Mesh, name: string, v: number, cause: string): never {
  const row = mesh.source?.fileVertices?.indexOf(v) ?? v;
  refuseOption(
    `${fileOf(mesh)}the field ${JSON.stringify(name)} has a fault in row ${row}, at ${placeOfPoint(mesh.points, v)}: ${cause}`,
  );
}

export function fieldEllipses(mesh: Mesh, name: string): Float64Array {
  const tensors = fieldOf(mesh, name, 3, 'a metric has three: m11, m12 and m22');
  return ellipsesOf(tensors, (v, cause) => refuseInField(mesh, name, v, cause));
}

/** The values of the field whose Hessian is wanted. */
export function scalarField(mesh: Mesh, name: string, vertices: number): Float64Array {
  if (!(Number.isInteger(vertices) && vertices >= 3)) {
    refuseOption(`the number of vertices to aim for must be a whole number of at least 3, not ${vertices}`);
  }
  const values = fieldOf(mesh, name, 1, 'a Hessian is taken of one');
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) refuseInField(mesh, name, bad, `${values[bad]} is not a finite number`);
  return values;
}

export function rowEllipses(rows: TensorRows): Float64Array {
  const { points, values } = rows;
  if (!values.length || 3 * points.length !== 2 * values.length || points.length % 2) {
    refuseOption(`metric must have 3 values for every 2 coordinates, not ${values.length} for ${points.length}`);
  }
  for (let i = 0; i < points.length; i++) {
    if (!Number.isFinite(points[i]))
      refuseRow('metric', rows, i >> 1, `a coordinate must be a finite number, not ${points[i]}`);
  }
  return ellipsesOf(values, (row, cause) => refuseRow('metric', rows, row, cause));
}

/**
 * Gives each vertex the ellipse of the row at its place.
 * @returns Undefined if some vertex has no row. A file is refused then: it is cut short, or belongs to another mesh.
 */
export function atVertices(
  rows: TensorRows,
  ellipses: Float64Array,
  { points, edges }: Graph,
): Float64Array | undefined {
  const places = Float64Array.from(rows.points);
  const slack = new Float64Array(points.length / 2).fill(Infinity);
  const gap = (v: number, from: Float64Array, w: number): number =>
    Math.hypot(points[2 * v] - from[2 * w], points[2 * v + 1] - from[2 * w + 1]);
  edges.forEach((v, at) => (slack[v] = Math.min(slack[v], OFF_VERTEX * gap(v, points, edges[at ^ 1]))));
  const printed = PRINTED * largestOf(points);
  // Rows in the mesh's own order keep to their sides of a slit.
  const inOrder = places.length === points.length;
  if (inOrder && slack.every((most, v) => gap(v, places, v) <= most)) return ellipses;

  const cloud = { dimension: 2 as const, points: places, cells: new Int32Array() };
  const weigher = new Weigher(cloud);
  const tree = new NearestTree(cloud, weigher, countingUpTo(places.length / 2), 1);
  const nearest = Int32Array.from(slack, (_, v) => {
    weigher.aimAt(points, 2 * v);
    return tree.find();
  });
  const lacking = nearest.findIndex((row, v) => gap(v, places, row) > Math.max(slack[v], printed));
  if (lacking < 0) return rowsOf(ellipses, Axes.Words, nearest);
  if (!rows.source) return undefined;
  const counts = `the file has ${places.length / 2} rows, and the mesh ${slack.length} vertices`;
  refuseOption(`${fileOf(rows)}there is no row for the vertex at ${placeOfPoint(points, lacking)}; ${counts}`);
}
