import { Mould } from '../../adapt/mould.js';
import { Press } from '../../adapt/press.js';
import { placeText } from '../../adapt/refusals.js';
import { type LoadedMesh, loadTetrahedra } from '../../delaunay/load-tetrahedra.js';
import { findCeilings } from '../../improve/ceilings.js';
import { type Improvement, improveTetrahedra } from '../../improve/passes.js';
import { facetPlanes } from '../../improve/planes.js';
import type { Engine } from '../../mesh/engine.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cellSlots, vertexSlots } from '../../mesh/storage.js';
import { survey } from '../../quality/survey.js';
import { splitPinched } from '../../refine/pinched.js';
import { type Refinement, refineTetrahedra } from '../../refine/tetrahedra.js';
import {
  cellsAcrossAt,
  featureContacts,
  measureFeatures,
  plateFactorAt,
  resolveSizes,
  segmentEnds,
} from '../../sizing/solid.js';
import { onSurface, type Surfaced } from './surface.js';
import { AskedSizes } from '../sizes/asked.js';
import { finishSolid } from '../improve/finish-solid.js';
import { defaultAngle } from '../improve/solid.js';
import type { MeshResult } from '../report.js';
import { Resizer } from './resize.js';
import type { Run } from '../run.js';

/** What cells kept from moving may move once they have been improved. */
const PRESSINGS = 4;
/** The cells and the vertices that are kept free for the cutting of pinched segments, which cannot wait for more. */
const SPARE = { cells: 4096, vertices: 128 };

export function adaptSolid(input: Mesh, run: Run): MeshResult {
  const { geometry, featureAngle } = run.settings;
  const isSmooth = (geometry || featureAngle !== undefined) && !run.settings.keepBoundary;
  const { mesh, ties, survivors }: Surfaced = isSmooth
    ? run.phase('surface', 0.03, () => onSurface(input, run))
    : { mesh: input };
  const { minAngle, grading, keepBoundary, edgeRemoval, surfaceAngle = defaultAngle(mesh) } = run.settings;
  const { storage, segments, facets } = run.phase('load', 0.05, () => loadTetrahedra(mesh, surfaceAngle));
  const { tags } = facets;
  const notes: string[] = [];
  const asked = new AskedSizes(run, { input, storage, tags, notes, survivors });
  const ceilings = findCeilings(storage, segments);
  const engine = run.start(storage);
  const boundary = { segments, ceilings, planes: facetPlanes(facets), ...asked.limits };
  const { sizes: volumes } = survey(engine);
  run.evaluate('input');

  const resizer = new Resizer(run, engine, mesh, asked, notes);
  run.expect(run.phase('sizing', 0.1, () => resizer.assign()));
  const rules = { ...boundary, minAngle, keepBoundary, edgeRemoval };
  run.phase('coarsen', 0.35, () => coarsen(engine, resizer, facets, rules));
  const refinement = { segments, bySize: true, slope: 1 / grading, ...asked.limits, keepBoundary };
  run.phase('refine', 0.7, () => {
    refine(engine, refinement);
    asked.meet(engine, () => refine(engine, refinement));
  });
  run.evaluate('refine');
  const reshape = ties && ((improvement: Improvement) => press(engine, new Mould(ties, facets), improvement, notes));
  const domain = { input, tags, notes, volumes: ties ? new Map() : volumes };
  return asked.report(engine, finishSolid(run, engine, { ...boundary, reshape }, domain));
}

function coarsen(engine: Engine, resizer: Resizer, facets: LoadedMesh['facets'], rules: Improvement): void {
  const { segments } = rules;
  const touch = featureContacts({ ...facets, segments: segmentEnds(engine.storage, segments) });
  const measure = (): void => {
    measureFeatures(engine.storage, segments, touch, plateFactorAt(1));
    resolveSizes(engine.storage, cellsAcrossAt(1));
  };
  resizer.heedFeatures(measure);
  // Single cells then span wider gaps, which shows those too.
  if (resizer.coarsen(rules)) resizer.heedFeatures(measure);
}

/**
 * The cavities need no Delaunay mesh, and swaps towards one would only put slivers where nothing has to change.
 * @returns The number of changes.
 */
function refine(engine: Engine, refinement: Refinement): number {
  const { segments, keepBoundary } = refinement;
  if (!keepBoundary && segments.pinched.includes(1)) {
    engine.reserve(cellSlots(engine.storage) + SPARE.cells, vertexSlots(engine.storage) + SPARE.vertices);
    splitPinched(engine.storage, segments, refinement);
  }
  return engine.apply(refineTetrahedra, refinement);
}

/** Improvement slides vertices in planes, so it must leave alone a boundary that has been pressed. */
function press(engine: Engine, mould: Mould, rules: Improvement, notes: string[]): void {
  const press = new Press(engine.storage, mould);
  for (let pass = 0; pass < PRESSINGS && press.targets.size; pass++) {
    press.apply(engine.storage);
    improveTetrahedra(engine, { ...rules, keepBoundary: true });
  }
  const [first] = [...press.targets.values()].sort((p, q) => p[0] - q[0] || p[1] - q[1] || p[2] - q[2]);
  if (!first) return;
  const what = 'boundary vertices that stop short of the smooth surface, since cells would have turned over';
  notes.push(`${what}: ${press.targets.size}, the first at ${placeText(first)}`);
}
