/** From the option `metric`, in any of its forms, to a source of ellipses. */
import { extentOf } from '../../adapt/extent.js';
import { placeText } from '../../adapt/refusals.js';
import { refuseOption } from '../../errors.js';
import { placeOf } from '../../geometry/planar/outline.js';
import { rowOf, rowsOf } from '../../geometry/rows.js';
import { countingUpTo } from '../../geometry/spatial-order.js';
import { linked, type LinkedCells } from '../../interpolate/locator.js';
import { meshPoints, sitesOf } from '../../interpolate/point-sets.js';
import { atOnce } from '../../mesh/conform/slices.js';
import type { Mesh } from '../../mesh/mesh.js';
import { Axes, Ellipse } from '../../metric/ellipse.js';
import type { Bounds } from '../../metric/field.js';
import {
  atVertices,
  fieldEllipses,
  graphOfCells,
  rowEllipses,
  scalarField,
  type TensorRows,
} from '../../metric/given.js';
import { Gradation, type Graph, isLowered } from '../../metric/gradation.js';
import { optimalEllipses } from '../../metric/optimal.js';
import { Background, ellipsesOf, type MetricSource } from '../../metric/sources.js';
import type { Run } from '../run.js';

/** Sizes further than this factor from the model's extent mean the same, and would overflow in the gradation. */
const WIDEST_RANGE = 2 ** 100;

/** A mesh with an ellipse at each vertex. */
interface Carrier {
  cells: LinkedCells;
  graph: Graph;
  ellipses: Float64Array;
}

export function sourceOf(mesh: Mesh, bounds: Bounds, run: Run, notes: string[]): MetricSource {
  const metric = run.settings.metric!;
  if (metric === 'function') return functionSource(run);
  const cells = linked(mesh);
  const graph = graphOfCells(cells);
  if ('hessian' in metric) {
    const values = scalarField(mesh, metric.hessian, metric.vertices);
    return new Background(cells, atOnce(optimalEllipses(mesh, graph, values, metric.vertices, bounds)), extentOf(mesh));
  }
  const carrier =
    'field' in metric
      ? { cells, graph, ellipses: fieldEllipses(mesh, metric.field) }
      : carrierOfRows(metric, cells, graph, notes);
  keepFinite(carrier.ellipses, extentOf(mesh));
  grade(carrier, bounds.slope, notes);
  return new Background(carrier.cells, carrier.ellipses, extentOf(mesh));
}

function functionSource(run: Run): MetricSource {
  const ellipsesAt = (places: Float64Array): Float64Array =>
    ellipsesOf(run.sample('metric', places), (i, cause) =>
      refuseOption(`the metric function has a fault at ${placeOf(places[3 * i], places[3 * i + 1])}: ${cause}`),
    );
  return { hidesLayers: true, ellipsesAt };
}

/** The input's own cells if each of their vertices has a row, and otherwise the Delaunay mesh of the rows. */
function carrierOfRows(rows: TensorRows, own: LinkedCells, graph: Graph, notes: string[]): Carrier {
  const inRows = rowEllipses(rows);
  const onVertices = atVertices(rows, inRows, graph);
  if (onVertices) return { cells: own, graph, ellipses: onVertices };
  notes.push("the metric's points are not the mesh's vertices, so their own Delaunay mesh carries it");
  // Adding 0 turns -0 into 0.
  const points = Float64Array.from(rows.points, (x) => x + 0);
  const { firsts } = sitesOf(points, 2);
  const cells = meshPoints(rowsOf(points, 2, firsts), 2, () => {});
  if (!cells.cells.length)
    refuseOption("metric must have its points at the mesh's vertices, or else not all on one line");
  const ellipses = rowsOf(rowsOf(inRows, Axes.Words, firsts), Axes.Words, cells.order);
  return { cells, graph: graphOfCells(cells), ellipses };
}

function keepFinite(ellipses: Float64Array, extent: number): void {
  const ellipse = new Ellipse();
  const [least, most] = [extent / WIDEST_RANGE, extent * WIDEST_RANGE];
  for (let v = 0; Axes.Words * v < ellipses.length; v++)
    ellipse.read(ellipses, v).clamp(least, most).write(ellipses, v);
}

/** Makes a layer felt from afar, so that it is not lost while the mesh is coarse. */
function grade({ cells, graph, ellipses }: Carrier, slope: number, notes: string[]): void {
  const given = ellipses.slice();
  new Gradation(ellipses, slope).spread(graph);
  const lowered = countingUpTo(given.length / Axes.Words).filter((v) => isLowered(ellipses, given, v));
  if (!lowered.length) return;
  const first = placeText(rowOf(cells.points, 2, lowered[0]));
  notes.push(`tensors that were made much finer, to keep the grading: ${lowered.length}, the first at ${first}`);
}
