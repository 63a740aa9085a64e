import { loadTriangles } from '../../delaunay/planar/load-mesh.js';
import { placeOf } from '../../geometry/planar/outline.js';
import { rowOf, rowsOf } from '../../geometry/rows.js';
import { countingUpTo } from '../../geometry/spatial-order.js';
import { linked, type LinkedCells } from '../../interpolate/locator.js';
import { meshPoints, sitesOf } from '../../interpolate/point-sets.js';
import { atOnce } from '../../mesh/conform/slices.js';
import type { Engine } from '../../mesh/engine.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cellsAtWalls, estimateCells } from '../../metric/complexity.js';
import { Axes } from '../../metric/ellipse.js';
import { type Bounds, MetricField } from '../../metric/field.js';
import { LONGEST, SHORTEST } from '../../metric/gauge.js';
import {
  atVertices,
  extentOf,
  fieldEllipses,
  graphOfCells,
  refuse,
  rowEllipses,
  scalarField,
  type TensorRows,
} from '../../metric/given.js';
import { Gradation, isLowered } from '../../metric/gradation.js';
import { optimalEllipses } from '../../metric/optimal.js';
import { Adaptation } from '../../metric/passes.js';
import { Background, ellipsesOf, type MetricSource } from '../../metric/sources.js';
import { surveyInMetric } from '../../metric/survey.js';
import { survey } from '../../quality/survey.js';
import { placeOfVertex } from '../../sizing/edges.js';
import { checkShaping } from './to-sizes.js';
import { withCurves } from './planar.js';
import { known } from '../sizes/asked.js';
import { placeText } from '../sizes/given.js';
import { areaTolerance } from '../improve/planar.js';
import { BIN_DEGREES, type MeshResult, type Report, type Unmet } from '../report.js';
import type { Ending, Run } from '../run.js';
import type { Settings } from '../options/settings.js';

/** With fewer of its edges in range, or with a longer one, a mesh has missed its metric. */
const LEAST_IN_RANGE = 0.9;
const MOST_LENGTH = 3;
/** A count of vertices that is off the one asked for by more than this factor is worth a note. */
const FAR_OFF = 1.25;

/** @param given Conformed, and of triangles alone. */
export function adaptToMetric(given: Mesh, run: Run): MeshResult {
  const { script, encroachment, keepBoundary, minAngle, minSize, tagSizes = {} } = run.settings;
  checkShaping(run.settings, 2);
  if (script) refuse('script must not be given with metric, since its steps would undo the stretching');
  if (encroachment !== 'lens') refuse('encroachment must not be given with metric, which keeps no zone free at edges');
  const notes: string[] = [];
  const { mesh, runs, storage, curves, tags } = run.phase('load', 0.05, () => {
    const curved = withCurves(given, run.settings);
    return { ...curved, ...loadTriangles(curved.mesh, curved.runs) };
  });
  const bounds = boundsOf(mesh, tags, run.settings);
  const engine = run.start(storage);
  const { sizes } = survey(engine, { minAngle: 0, longestEdge: Infinity });
  run.evaluate('input');

  const source = run.phase('metric', 0.1, () => {
    const source = sourceOf(given, bounds, run, notes);
    run.expect(estimateCells(given, source, bounds) + (keepBoundary ? 0 : cellsAtWalls(given, tagSizes, minSize)));
    return source;
  });
  const domain = { curves, keepBoundary };
  const field = new MetricField(engine, source, bounds, domain);
  const adaptation = new Adaptation(engine, field, domain);
  run.phase('stretch', 0.6, () => adaptation.stretch());
  run.evaluate('stretch');
  run.phase('improve', 0.9, () => adaptation.finish(minAngle));

  const expected = runs ? undefined : { sizes, tolerance: areaTolerance(mesh, sizes) };
  const forced: Ending['forced'] = () => ({ cells: 0, leastUnforced: 0 });
  const result = run.finish(engine, { input: mesh, tags, notes, expected, forced });
  return { ...result, report: inMetric(result.report, engine, field, run.settings) };
}

function boundsOf(mesh: Mesh, tags: number[], { minSize, size, grading, tagSizes, regionSizes }: Settings): Bounds {
  const byTag = known('tagSizes', 'tag', tagSizes, tags);
  return {
    minSize,
    size: Math.min(size, extentOf(mesh)),
    regionSizes: known('regionSizes', 'region', regionSizes, mesh.regions),
    wallSizes: byTag && tags.map((tag) => byTag.get(tag) ?? Infinity),
    slope: 1 / grading,
  };
}

function sourceOf(mesh: Mesh, bounds: Bounds, run: Run, notes: string[]): MetricSource {
  const metric = run.settings.metric!;
  if (metric === 'function') {
    const ellipsesAt = (places: Float64Array): Float64Array =>
      ellipsesOf(run.sample('metric', places), (i, cause) =>
        refuse(`the metric function has a fault at ${placeOf(places[3 * i], places[3 * i + 1])}: ${cause}`),
      );
    return { hidesLayers: true, ellipsesAt };
  }
  const cells = linked(mesh);
  const graph = graphOfCells(cells);
  const unit = extentOf(mesh);
  if ('hessian' in metric) {
    const values = scalarField(mesh, metric.hessian, metric.vertices);
    return new Background(cells, atOnce(optimalEllipses(mesh, graph, values, metric.vertices, bounds)), unit);
  }
  const inRows = 'field' in metric ? undefined : rowEllipses(metric);
  const ellipses = 'field' in metric ? fieldEllipses(mesh, metric.field) : atVertices(metric, inRows!, graph);
  if (!ellipses) notes.push("the metric's points are not the mesh's vertices, so their own Delaunay mesh carries it");
  const background = ellipses ? { cells, ellipses } : scattered(metric as TensorRows, inRows!);
  // The gradation makes a layer felt from afar, so that it is not lost while the mesh is coarse.
  const given = background.ellipses.slice();
  new Gradation(background.ellipses, bounds.slope).spread(ellipses ? graph : graphOfCells(background.cells));
  const rows = countingUpTo(given.length / Axes.Words);
  const lowered = rows.filter((v) => isLowered(background.ellipses, given, v));
  if (lowered.length) {
    const first = placeText(rowOf(background.cells.points, 2, lowered[0]));
    notes.push(`tensors that were made much finer, to keep the grading: ${lowered.length}, the first at ${first}`);
  }
  return new Background(background.cells, background.ellipses, unit);
}

function scattered(rows: TensorRows, ellipses: Float64Array): { cells: LinkedCells; ellipses: Float64Array } {
  // Adding 0 turns -0 into 0.
  const points = Float64Array.from(rows.points, (x) => x + 0);
  const { firsts } = sitesOf(points, 2);
  const cells = meshPoints(rowsOf(points, 2, firsts), 2, () => {});
  if (!cells.cells.length) refuse("metric must have its points at the mesh's vertices, or else not all on one line");
  return { cells, ellipses: rowsOf(rowsOf(ellipses, Axes.Words, firsts), Axes.Words, cells.order) };
}

/** Angles and sizes in the plane say nothing of stretched cells, so those in the metric take their place. */
function inMetric(
  report: Report,
  { storage }: Engine,
  field: MetricField,
  { minAngle, keepBoundary, metric }: Settings,
): Report {
  const { angles, sharp, misfits, ...lengths } = surveyInMetric(storage, field.tensors, minAngle, BIN_DEGREES);
  const { stretching, lowered } = field.findings;
  const notes = [...report.notes];
  if (lowered.length) {
    const [first] = lowered.map((v) => placeOfVertex(storage, v)).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const what = 'vertices at which the grading, or a short edge that must stay, keeps the mesh finer than the metric';
    notes.push(`${what}: ${lowered.length}, the first at ${placeText(first)}`);
  }
  const wanted = typeof metric === 'object' && 'hessian' in metric ? metric.vertices : report.vertices;
  if (Math.max(report.vertices / wanted, wanted / report.vertices) > FAR_OFF) {
    notes.push(
      `the mesh has ${report.vertices} vertices rather than ${wanted}, because of its boundary or the limits on sizes`,
    );
  }
  const why = keepBoundary
    ? 'the boundary was kept as given'
    : 'the metric changes too fast there, or the boundary is in the way';
  const unmet: Unmet[] = [];
  if (sharp.cells)
    unmet.push({
      target: 'angle',
      wanted: minAngle,
      ...sharp,
      reason: `as measured in the metric; ${why}`,
    });
  if (lengths.inRange < LEAST_IN_RANGE || lengths.longest > MOST_LENGTH) {
    const share = `${(100 * lengths.inRange).toFixed(1)}% of the edges are from ${SHORTEST} to ${LONGEST} long in the metric`;
    unmet.push({ target: 'size', wanted: 1, ...misfits, reason: `${share}; ${why}` });
  }
  return { ...report, angles, metric: { ...lengths, stretching }, unmet, notes };
}
