/** Layers of stretched cells on some walls, and ordinary triangles in the rest. See docs/internals/triangles.md. */
import { loadPlanar } from '../../delaunay/planar/load.js';
import type { PlanarGeometry } from '../../geometry/geometry.js';
import { joinLayers, settleCells } from '../../layers/join.js';
import { type Layers, layLayers } from '../../layers/lay.js';
import type { Front } from '../../layers/march.js';
import { notesOn } from '../../layers/notes.js';
import { findWalls, type Heights, heightsFor } from '../../layers/plan.js';
import { sizeRemainder } from '../../layers/remainder.js';
import { Spacing } from '../../layers/spacing.js';
import { widthLimit } from '../../layers/widths.js';
import type { Engine } from '../../mesh/engine.js';
import type { Mesh, RawLink } from '../../mesh/mesh.js';
import type { Storage } from '../../mesh/storage.js';
import { type PeriodicDomain, preparePeriodic } from '../../periodic/prepare.js';
import { alignSides, linkSides, Seams } from '../../periodic/seams.js';
import type { Targets } from '../../refine/triangle-passes.js';
import { estimateCells } from '../../sizing/estimate.js';
import { assignSizes } from '../../sizing/planar.js';
import { regionSizesOf } from '../../sizing/regions.js';
import { AskedSizes } from '../sizes/asked.js';
import { finishPlanar } from '../improve/finish-planar.js';
import type { LayerReport, MeshResult } from '../report.js';
import type { Run } from '../run.js';

/** Features are measured among triangles with at least this angle. */
const SIZING_ANGLE = 20;

export function generateLayered(geometry: PlanarGeometry, run: Run): MeshResult {
  const { size, periodic, keepBoundary, layerCount, quads = false } = run.settings;
  const domain = run.phase('geometry', 0.02, () => preparePeriodic(geometry, size, periodic));
  const { notes, links } = domain;
  const isWall = findWalls(domain, run.settings.layers!);
  const spacing = new Spacing(domain, isWall);
  const heights = heightsFor(spacing, run.settings);
  const regionSizes = regionSizesOf(domain.maxCellSizes, 2, size);
  const askOf = (storage: Storage, tags: ArrayLike<number>): AskedSizes =>
    new AskedSizes(run, { input: geometry, storage, tags, regionSizes, notes });

  const whole = run.start(loadPlanar(domain.mesh, domain.curveOf, domain.parameters));
  const asked = askOf(whole.storage, domain.tags);
  run.phase('walls', 0.2, () => sizeWalls(run, whole, domain, asked, spacing, heights.firstHeight));
  const isTooWide = widthLimit(asked.limits, asked.demands && whole.storage);
  const plan = { ...heights, isTooWide, admit: whole.admit.bind(whole) };
  const layers = run.phase('layers', 0.5, () => layLayers(whole.storage, domain, isWall, plan, keepBoundary));

  const { tracing, front, remainder } = layers;
  // The layers may cover all the edges of a tag that has a size.
  const tags = [...remainder.tags, ...domain.tags];
  const engine = run.start(remainder.storage);
  const askedOfRest = askOf(engine.storage, tags);
  const targets = fill(run, engine, layers, askedOfRest, links);
  const join = (rest: Mesh): Mesh => joinLayers(rest, tracing.xy, front, remainder);
  const result = askedOfRest.report(engine, finishPlanar(run, engine, targets, { input: geometry, tags, notes, join }));

  const report = { ...result.report, layers: reportOn(front, heights) };
  report.notes.push(...notesOn(front, heights.firstHeight, layerCount));
  return alignSides(linkSides({ ...settleCells(result, front, quads), report }, links));
}

function targetsOf({ settings }: Run, curves: Targets['curves'], { limits, wallSizes }: AskedSizes): Targets {
  const { minAngle, encroachment, keepBoundary } = settings;
  return { curves, minAngle, ...limits, wallSizes, encroachment, keepBoundary };
}

/** Meshes the whole domain without layers, to learn the length scale along its walls. */
function sizeWalls(
  run: Run,
  engine: Engine,
  domain: PeriodicDomain,
  asked: AskedSizes,
  spacing: Spacing,
  firstHeight: number,
): void {
  const { curves } = domain;
  const seams = new Seams(engine, domain, run.settings);
  const options = { ...run.settings, firstHeight };
  // Away from the walls, the limits matter only to find the sizes that are asked for by place.
  const limits = asked.demands ? asked.limits : { size: Infinity, regionSizes: undefined };
  const targets = { ...targetsOf(run, curves, asked), ...limits, minAngle: SIZING_ANGLE };
  seams.refineShapes(targets);
  assignSizes(engine.storage, curves, { ...options, grading: 1 });
  if (!options.keepBoundary) spacing.begin(engine.storage, asked.limits, options);
  asked.admit(engine);
  const cells = estimateCells(engine.storage, limits);
  engine.admit(estimateCells(engine.storage, asked.limits) / 2, true);
  engine.expect(cells);
  seams.refineSizes(targets, cells);
  asked.meet(engine, () => seams.refineFurther(targets));
  if (options.keepBoundary) return;
  spacing.cluster(engine.storage, asked.limits, options);
  seams.refineFurther(targets);
}

/** Refines what the layers left. */
function fill(run: Run, engine: Engine, { front, remainder }: Layers, asked: AskedSizes, links: RawLink[]): Targets {
  const seams = new Seams(engine, { ...remainder, links }, run.settings);
  const targets = targetsOf(run, remainder.curves, asked);
  const shapes = { ...targets, minAngle: Math.max(targets.minAngle, SIZING_ANGLE) };
  run.phase('shape', 0.55, () => seams.refineShapes(shapes), { delaunay: true });
  const cells = run.phase('sizing', 0.6, () => {
    sizeRemainder(engine.storage, remainder, run.settings);
    asked.admit(engine);
    return estimateCells(engine.storage, asked.limits);
  });
  engine.admit(cells + front.triangles, true);
  run.expect(cells);
  const refine = (): void => {
    seams.refineSizes(targets, cells);
    asked.meet(engine, () => seams.refineFurther(targets));
  };
  run.phase('refine', 0.75, refine, { delaunay: true });
  seams.hold();
  run.evaluate('refine');
  return targets;
}

function reportOn(front: Front, { firstHeight, growth }: Heights): LayerReport {
  const { triangles, wallEdges, misses } = front;
  return { firstHeight, growth, ...front.levels(), cells: triangles, wallEdges, missed: misses.length };
}
