/** The metric in which a given number of vertices interpolates a field best, in the L2 norm. */
import { extentOf } from '../adapt/extent.js';
import { MeshloomError } from '../errors.js';
import { largestOf } from '../interpolate/fields.js';
import { matchFaces } from '../mesh/conform/adjacency.js';
import { cellsOf, facesOf } from '../mesh/conform/elements.js';
import type { Work } from '../mesh/conform/slices.js';
import type { Mesh } from '../mesh/mesh.js';
import { areaOf } from './complexity.js';
import { Axes, Ellipse, UNIT_AREA } from './ellipse.js';
import type { Bounds } from './field.js';
import { graphOfCells, scalarField } from './given.js';
import { Gradation, type Graph } from './gradation.js';
import { recoverHessians } from './hessian.js';

/** A recovered Hessian's lesser eigenvalue is mostly error beyond this. */
const MOST_STRETCHING = 1000;
/** Where the field is flat, its curvature counts as this share of the mean. */
const LEAST_CURVATURE = 1e-6;
/** Steeper growth than this leaves many edges out of range. */
const MOST_SLOPE = 0.5;
const MOST_TRIES = 12;
const NEAR_ENOUGH = 0.01;

/** m11, m12 and m22 at each vertex, with no bounds but the mesh's extent. */
export function* hessianTensors(mesh: Mesh, field: string, vertices: number): Work<Float64Array> {
  if (mesh.dimension !== 2 || mesh.layout) {
    throw new MeshloomError('UNSUPPORTED_MESH', 'a metric needs a 2D mesh of 3-node triangles alone');
  }
  const values = scalarField(mesh, field, vertices);
  const { across } = yield* matchFaces(values.length, cellsOf(mesh), facesOf(mesh, mesh.interfaces));
  const bounds = { minSize: 0, size: extentOf(mesh), slope: 1 };
  const ellipses = yield* optimalEllipses(mesh, graphOfCells({ ...mesh, across }), values, vertices, bounds);
  const ellipse = new Ellipse();
  const tensors = new Float64Array(3 * values.length);
  for (let v = 0; v < values.length; v++) {
    ellipse.read(ellipses, v).writeMatrix(tensors, 3 * v, ellipse.short ** -2, ellipse.long ** -2);
  }
  return tensors;
}

/** @returns An ellipse for each vertex, within the bounds and graded. */
export function* optimalEllipses(
  mesh: Mesh,
  graph: Graph,
  values: Float64Array,
  vertices: number,
  { minSize, size, slope }: Bounds,
): Work<Float64Array> {
  const shapes = shapesOf(mesh, yield* recoverHessians(mesh, nearOne(values)));
  const ellipses = new Float64Array(shapes.length);
  const ellipse = new Ellipse();
  // The bounds and the gradation change the count, and the scale makes up for that.
  let scale = Math.sqrt(verticesFor(mesh, shapes).inside / vertices);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    for (let v = 0; v < values.length; v++) {
      ellipse.read(shapes, v).short *= scale;
      ellipse.long *= scale;
      ellipse.clamp(minSize, size).write(ellipses, v);
    }
    yield* new Gradation(ellipses, Math.min(slope, MOST_SLOPE)).spreading(graph);
    const { inside, onBoundary } = verticesFor(mesh, ellipses);
    const excess = (inside + onBoundary) / vertices;
    if (Math.abs(excess - 1) < NEAR_ENOUGH) break;
    scale *= excess ** 0.65;
  }
  return ellipses;
}

/** The field's unit does not matter. A power of two changes no digit, and keeps the differences from overflowing. */
function nearOne(values: Float64Array): Float64Array {
  const unit = 2 ** Math.floor(Math.log2(largestOf(values)) - 1) || 1;
  return values.map((value) => value / unit);
}

/** The ellipses of det|H|^(-1/6) |H|, up to a factor. */
function shapesOf(mesh: Mesh, hessians: Float64Array): Float64Array {
  const { cells, regions } = mesh;
  let [area, bend] = [0, 0];
  for (let cell = 0; cell < regions.length; cell++) {
    const at = 3 * cells[3 * cell];
    area += areaOf(mesh, cell);
    bend += areaOf(mesh, cell) * (Math.abs(hessians[at]) + Math.abs(hessians[at + 1]) + Math.abs(hessians[at + 2]));
  }
  const unit = bend / area || 1;
  const ellipse = new Ellipse();
  const shapes = new Float64Array((Axes.Words * hessians.length) / 3);
  for (let v = 0; 3 * v < hessians.length; v++) {
    const sign = hessians[3 * v] + hessians[3 * v + 2] < 0 ? -unit : unit;
    const [xx, xy, yy] = [hessians[3 * v] / sign, hessians[3 * v + 1] / sign, hessians[3 * v + 2] / sign];
    const gap = ellipse.turnTo(xx, xy, yy);
    const greater = Math.max((xx + yy) / 2 + gap, LEAST_CURVATURE);
    const lesser = Math.max(Math.abs((xx + yy) / 2 - gap), LEAST_CURVATURE, greater / MOST_STRETCHING ** 2);
    const factor = Math.sqrt(area) * (greater * lesser) ** (1 / 12);
    ellipse.short = factor / Math.sqrt(greater);
    ellipse.long = factor / Math.sqrt(lesser);
    ellipse.write(shapes, v);
  }
  return shapes;
}

/** By Euler's formula, there is a vertex for every two triangles, and for every two edges of the boundary. */
function verticesFor(mesh: Mesh, ellipses: Float64Array): { inside: number; onBoundary: number } {
  const { points, cells, regions, boundary } = mesh;
  const ellipse = new Ellipse();
  const densities = new Float64Array(points.length / 2).map(
    (_, v) => 1 / (ellipse.read(ellipses, v).short * ellipse.long),
  );
  let [triangles, edges] = [0, 0];
  for (let cell = 0; cell < regions.length; cell++) {
    const [a, b, c] = [densities[cells[3 * cell]], densities[cells[3 * cell + 1]], densities[cells[3 * cell + 2]]];
    // Near the mean of a density that varies exponentially.
    triangles += (areaOf(mesh, cell) * ((3 * a * Math.cbrt((b / a) * (c / a))) / 4 + (a + b + c) / 12)) / UNIT_AREA;
  }
  boundary.faces.forEach((v, at) => {
    const w = boundary.faces[at ^ 1];
    edges +=
      ellipse.read(ellipses, v).lengthOf(points[2 * w] - points[2 * v], points[2 * w + 1] - points[2 * v + 1]) / 2;
  });
  return { inside: triangles / 2, onBoundary: edges / 2 };
}
