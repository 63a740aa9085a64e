/**
 * A vertex is plain if, seen from some direction, its triangles all face the eye and go round it once. No two of them
 * can then intersect. That settles most of the pairs whose boxes meet, and all those of a fan, which are quadratic.
 */
import { nextFace, NONE, previousFace } from '../../planar/linked-triangles.js';
import type { Edges } from '../edges.js';

/** The sine of an angle as the eye sees it must be so far above rounding that no exact test is needed. */
const LEAST_SINE = 1e-9;

/** The unit sum of the unit normals round each vertex, weighted by the sines of their angles. */
function viewDirections(
  points: Float64Array,
  corners: Int32Array,
  normals: Float64Array,
  spans: Float64Array,
): Float64Array {
  const views = new Float64Array(points.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const v = 3 * corners[corner];
    const n = corner - (corner % 3);
    const weight = 1 / (spans[nextFace(corner)] * spans[previousFace(corner)]);
    for (let k = 0; k < 3; k++) views[v + k] += weight * normals[n + k];
  }
  for (let v = 0; v < views.length; v += 3) {
    const scale = 1 / Math.sqrt(views[v] ** 2 + views[v + 1] ** 2 + views[v + 2] ** 2);
    for (let k = 0; k < 3; k++) views[v + k] *= scale;
  }
  return views;
}

/** For each plain vertex the number of its triangles, and 0 for the others. `spans` are the lengths of the faces. */
export function plainDegrees(
  points: Float64Array,
  edges: Edges,
  normals: Float64Array,
  spans: Float64Array,
): Int32Array {
  const { corners, twins } = edges;
  const views = viewDirections(points, corners, normals, spans);
  const degrees = new Int32Array(points.length / 3);
  const rounds = new Int32Array(degrees.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const vertex = corners[corner];
    const next = nextFace(corner);
    const previous = previousFace(corner);
    const v = 3 * vertex;
    const n = corner - (corner % 3);
    degrees[vertex]++;
    const facing = normals[n] * views[v] + normals[n + 1] * views[v + 1] + normals[n + 2] * views[v + 2];
    const isLinked = twins[next] !== NONE && !edges.areParallel(next, twins[next]);
    if (!(isLinked && facing > LEAST_SINE * spans[next] * spans[previous])) rounds[vertex] += 2;
    // Each round passes once from the right to the left of a plane that holds the direction and an axis.
    const i = Math.abs(views[v]) < 0.5 ? 1 : 0;
    const j = i + 1;
    const a = 3 * corners[next];
    const b = 3 * corners[previous];
    const from = (points[a + i] - points[v + i]) * views[v + j] - (points[a + j] - points[v + j]) * views[v + i];
    const to = (points[b + i] - points[v + i]) * views[v + j] - (points[b + j] - points[v + j]) * views[v + i];
    if (from <= 0 && to > 0) rounds[vertex]++;
  }
  for (let vertex = 0; vertex < degrees.length; vertex++) if (rounds[vertex] !== 1) degrees[vertex] = 0;
  return degrees;
}
