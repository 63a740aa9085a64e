/** Layers of stretched cells on some walls, and ordinary triangles in the rest. See docs/layers.md. */
import { loadPlanar } from '../../delaunay/planar/load.js';
import { MeshloomError } from '../../errors.js';
import type { PlanarGeometry } from '../../geometry/geometry.js';
import { placeOf } from '../../geometry/planar/outline.js';
import type { PlanarDomain } from '../../geometry/planar/prepare.js';
import { chordsOf, type Tracing, triangulateChords } from '../../layers/chords.js';
import { raiseColumns } from '../../layers/columns.js';
import { joinLayers, settleCells } from '../../layers/join.js';
import { Front, type Plan, TOLERANCE } from '../../layers/march.js';
import { type Remainder, remainderOf, sizeRemainder } from '../../layers/remainder.js';
import { Spacing } from '../../layers/spacing.js';
import { trace } from '../../layers/trace.js';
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
import { refuse } from '../sizes/given.js';
import type { LayerReport, MeshResult } from '../report.js';
import type { Run } from '../run.js';

/** The default first height over the walls' extent. It is about one wall unit at a Reynolds number of a million. */
const FIRST_HEIGHT = 2e-5;
const GROWTH = 1.2;
const LAYER_COUNT = 300;
/** The rounding of the coordinates would spoil a first height under this share of them. */
const THINNEST = 2 ** -46;
/** Features are measured among triangles with at least this angle. */
const SIZING_ANGLE = 20;
/** The most tags that a refusal lists. */
const LISTED = 12;

interface Layers {
  tracing: Tracing;
  front: Front;
  remainder: Remainder;
}

export function generateLayered(geometry: PlanarGeometry, run: Run): MeshResult {
  const { size, quads = false, growth = GROWTH, layerCount = LAYER_COUNT } = run.settings;
  const domain = run.phase('geometry', 0.02, () => preparePeriodic(geometry, size, run.settings.periodic));
  const { notes } = domain;
  const isWall = findWalls(domain, run.settings.layers!);
  const spacing = new Spacing(domain, isWall);
  const firstHeight = firstHeightFor(spacing, run.settings.firstHeight);
  const regionSizes = regionSizesOf(domain.maxCellSizes, 2, size);
  const askOf = (storage: Storage, tags: ArrayLike<number>): AskedSizes =>
    new AskedSizes(run, { input: geometry, storage, tags, regionSizes, notes });

  const whole = run.start(loadPlanar(domain.mesh, domain.curveOf, domain.parameters));
  const asked = askOf(whole.storage, domain.tags);
  run.phase('walls', 0.2, () => sizeWalls(run, whole, domain, asked, spacing, firstHeight));
  const isTooWide = widthLimit(asked.limits, asked.demands && whole.storage);
  const plan = { firstHeight, growth, layerCount, isTooWide, onLayer: (cells: number) => whole.admit(cells) };
  const layers = run.phase('layers', 0.5, () => layLayers(whole.storage, domain, isWall, plan, run));

  const { tracing, front, remainder } = layers;
  // The layers may cover all the edges of a tag that has a size.
  const tags = [...remainder.tags, ...domain.tags];
  const engine = run.start(remainder.storage);
  const askedOfRest = askOf(engine.storage, tags);
  const targets = fill(run, engine, layers, askedOfRest, domain.links);
  const join = (rest: Mesh): Mesh => joinLayers(rest, tracing.xy, front, remainder);
  const result = askedOfRest.report(engine, finishPlanar(run, engine, targets, { input: geometry, tags, notes, join }));
  const report = { ...result.report, layers: reportOn(front, plan) };
  report.notes.push(...notesOn(report.layers, front, run));
  return alignSides(linkSides({ ...settleCells(result, front, quads), report }, domain.links));
}

/** Whether each curve gets layers. */
function findWalls({ tags, links }: PeriodicDomain, wanted: number[]): boolean[] {
  const present = [...new Set(tags)].filter((tag) => tag > 0).sort((a, b) => a - b);
  const unknown = wanted.find((tag) => !present.includes(tag));
  const list = [...present.slice(0, LISTED), ...(present.length > LISTED ? ['...'] : [])].join(', ');
  if (unknown) refuse(`layers has the tag ${unknown}, but the input has only these: ${list}`);
  const side = links.flatMap((link) => link.tags).find((tag) => wanted.includes(tag));
  if (side) refuse(`layers has the tag ${side}, but that is a periodic side and no wall`);
  return Array.from(tags, (tag) => wanted.includes(tag));
}

function firstHeightFor({ box }: Spacing, given?: number): number {
  const least = THINNEST * box.farthest;
  if (given !== undefined && given < least) {
    refuse(`firstHeight, ${given}, is lost in the rounding of coordinates as large as ${box.farthest.toPrecision(3)}`);
  }
  return given ?? Math.max(FIRST_HEIGHT * box.extent, least);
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
  engine.admit(cells / 2, true);
  engine.expect(cells);
  seams.refineSizes(targets, cells);
  asked.meet(engine, () => seams.refineFurther(targets));
  if (options.keepBoundary) return;
  spacing.cluster(engine.storage, asked.limits, options);
  seams.refineFurther(targets);
}

/**
 * New vertices on a curve can cross a neighbour that is only a few roundings away. Each further attempt adds fewer:
 * the second none to the walls, and the third none at all.
 */
function layLayers(sized: Storage, domain: PlanarDomain, isWall: boolean[], plan: Plan, { settings }: Run): Layers {
  for (let attempt = settings.keepBoundary ? 2 : 0; attempt < 3; attempt++) {
    const tracing = trace(sized, domain, isWall, attempt === 0);
    const chords = tracing.tracks.flatMap(chordsOf);
    const triangulated = triangulateChords(tracing, chords);
    if (!triangulated) continue;
    const front = new Front(tracing, raiseColumns(tracing, chords, triangulated, attempt < 2), plan);
    front.march();
    const remainder = remainderOf(tracing, front);
    if (remainder) return { tracing, front, remainder };
  }
  throw new MeshloomError('INTERNAL', 'the front of the layers does not enclose the rest of the domain');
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

function reportOn({ columns, triangles, wallEdges, misses }: Front, { firstHeight, growth }: Plan): LayerReport {
  const fewest = columns.reduce((least, { level }) => Math.min(least, level), Infinity);
  const most = columns.reduce((greatest, { level }) => Math.max(greatest, level), 0);
  return { firstHeight, growth, fewest, most, cells: triangles, wallEdges, missed: misses.length };
}

function notesOn(report: LayerReport, { misses }: Front, { settings }: Run): string[] {
  const { fewest, most, wallEdges, missed } = report;
  const height = Number(report.firstHeight.toPrecision(3));
  const range = fewest === most ? most : `${fewest} to ${most}`;
  const notes = [
    most ? `layers on the walls: ${range}, the first ${height} high` : `no wall has room for a layer ${height} high`,
  ];
  if (most && missed) {
    notes.push(
      `wall edges whose first cell is not ${height} high within ${100 * TOLERANCE}%, for want of room: ` +
        `${missed} of ${wallEdges}, one at ${placeOf(misses[0][0], misses[0][1])}`,
    );
  }
  if (most < (settings.layerCount ?? 0)) {
    notes.push(
      `no column reaches ${settings.layerCount} layers, since each stops where its cells are square or near others`,
    );
  }
  return notes;
}
