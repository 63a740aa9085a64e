/** Cuts shapes into a mesh. See docs/internals/tools.md. */
import { MeshloomError, refuseOption } from '../../errors.js';
import type { Geometry } from '../../geometry/geometry.js';
import { counted } from '../../geometry/solid/draft.js';
import { Background } from '../../insert/background.js';
import { encloseRegions } from '../../insert/chambers.js';
import { insertFamily, isStretched, reviewVertices } from '../../insert/family.js';
import { stacked } from '../../insert/copies.js';
import { Patch } from '../../insert/patch.js';
import { type Family, planFamilies } from '../../insert/plan.js';
import type { Context, Sample } from '../../insert/shape.js';
import { Tags } from '../../insert/tags.js';
import { targetsOnShapes } from '../../insert/targets.js';
import { extract } from '../../mesh/extract.js';
import type { Mesh } from '../../mesh/mesh.js';
import { DEFAULT_FEATURE_ANGLE } from '../../surface/smooth-surface.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';
import { holdWalls, SURFACE_ANGLE } from './held.js';

/** The most faces of shapes that the patch has room for. */
const MOST_FACES = 2e6;

const MISSED = 'they lie in sharp corners or narrow gaps that the shapes make, or were as poor before';
const STRETCHED = 'the cells keep the stretching of the given mesh';
const UNSTRETCHED = 'the cells beside the shapes were stretched, and only anisotropic insertion keeps them so';

/** @param mesh Conformed, and of simplices alone. */
export function insertShapes(mesh: Mesh, shapes: Geometry[], run: Run): MeshResult {
  const { settings } = run;
  const { surfaceAngle = SURFACE_ANGLE, featureAngle = DEFAULT_FEATURE_ANGLE, quasiStructured = false } = settings;
  const { keepBoundary, script, maxCells } = settings;
  const stretched = quasiStructured || settings.anisotropic === true;
  if (stretched && settings.encroachment !== 'lens')
    refuseOption('encroachment has no meaning for cells that stay stretched');
  if (settings.measure !== undefined) {
    holdWalls(mesh, run);
    run.evaluate('input');
  }
  const notes: string[] = [];
  const tags = new Tags(mesh, settings.tag);
  const expect = (faces: number): void => admit(faces, maxCells);

  const background = run.phase('sizing', 0.1, () => new Background(mesh, stretched));
  const context = { background, tags, featureAngle, quasiStructured, expect, notes };
  const families = run.phase('sample', 0.2, () => planFamilies(shapes, settings, context));
  const samples = families.map(({ sample }) => sample);
  const patch = run.phase('patch', 0.25, () => new Patch(background, samples, { surfaceAngle, keepBoundary }));
  if (!stretched && isStretched(patch)) notes.push(UNSTRETCHED);
  const addedPoints = run.phase('cut', 0.7, () => cut(patch, families, context, run));
  // Improvement knows nothing of stretching.
  const inner = stretched && !script ? patch.toMesh() : polish(patch.toMesh(), run);
  const whole = run.phase('stitch', 0.9, () => stitch(patch, inner, samples, context));
  run.inserted = (finished) => targetsOnShapes(patch.complex, finished);

  const { engine, ...ending } = holdWalls(whole, run);
  const input = { names: whole.names, source: mesh.source };
  const result = run.finish(engine, { ...ending, input, notes, addedPoints: keepBoundary ? addedPoints : [] });
  for (const unmet of script ? [] : result.report.unmet) unmet.reason = stretched ? STRETCHED : MISSED;
  return result;
}

/** Refuses shapes of too many faces. */
function admit(faces: number, maxCells: number): void {
  if (faces <= Math.min(MOST_FACES, 2 * maxCells)) return;
  const limit = faces > MOST_FACES ? `the ${MOST_FACES} that can be inserted at once` : `${maxCells} cells can hold`;
  throw new MeshloomError(
    'LIMIT_REACHED',
    `the shapes need about ${+faces.toPrecision(2)} faces, which is more than ${limit}`,
  );
}

/** Returns the places of the vertices that were added to old walls. */
function cut(patch: Patch, families: Family[], context: Context, run: Run): number[][] {
  families.forEach((family, i) => {
    insertFamily(patch, family, context, run.settings);
    run.advance({ fraction: 0.25 + (0.45 * (i + 1)) / families.length });
  });
  return reviewVertices(patch, context.notes);
}

/** Improves the inside of the patch. Its first vertices keep their numbers, since none on a wall is removed. */
function polish(patch: Mesh, run: Run): Mesh {
  const { engine, tags, improve } = holdWalls(patch, run);
  return run.phase('improve', 0.85, () => {
    improve();
    return extract(engine, tags, patch.names);
  });
}

/** Puts the patch back, and numbers the regions that the shapes enclose. */
function stitch(patch: Patch, inner: Mesh, samples: Sample[], { tags, notes }: Context): Mesh {
  const whole = patch.stitch(inner);
  whole.names = { ...whole.names, boundaries: tags.names };
  const made = encloseRegions(whole, stacked(samples)).map(([region, old]) => `${region} (from ${old})`);
  if (made.length)
    notes.push(`the shapes enclose ${counted(made.length, 'new region')}: ${made.slice(0, 20).join(', ')}`);
  return whole;
}
