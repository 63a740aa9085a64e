import { extentOf } from '../../adapt/extent.js';
import { refuseOption } from '../../errors.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cellsAtWalls, estimateCells } from '../../metric/complexity.js';
import { type Bounds, MetricField } from '../../metric/field.js';
import { Adaptation } from '../../metric/passes.js';
import { survey } from '../../quality/survey.js';
import { areaTolerance } from '../improve/planar.js';
import type { Settings } from '../options/settings.js';
import type { MeshResult } from '../report.js';
import type { Ending, Run } from '../run.js';
import { known } from '../sizes/asked.js';
import { inMetric } from './metric-report.js';
import { sourceOf } from './metric-source.js';
import { checkShaping, loadOnCurves } from './shaping.js';

/** @param given Conformed, and of triangles alone. */
export function adaptToMetric(given: Mesh, run: Run): MeshResult {
  const { keepBoundary, minAngle, minSize, tagSizes = {} } = run.settings;
  refuseIdleOptions(run.settings);
  const notes: string[] = [];
  const { mesh, runs, storage, curves, tags } = run.phase('load', 0.05, () => loadOnCurves(given, run.settings));
  const bounds = boundsOf(mesh, tags, run.settings);
  const engine = run.start(storage);
  const { sizes } = survey(engine);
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

function refuseIdleOptions(settings: Settings): void {
  const { script, encroachment, resolution } = settings;
  checkShaping(settings, 2);
  if (script) refuseOption('script must not be given with metric, since its steps would undo the stretching');
  if (encroachment !== 'lens')
    refuseOption('encroachment must not be given with metric, which keeps no zone free at edges');
  if (resolution !== 1) refuseOption('resolution must not be given with metric, which sets every size');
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
