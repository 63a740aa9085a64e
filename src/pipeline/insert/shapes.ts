/** Cuts shapes into a mesh. See docs/insertion.md. */
import { loadTetrahedra } from '../../delaunay/load-tetrahedra.js';
import { loadTriangles } from '../../delaunay/planar/load-mesh.js';
import { MeshloomError } from '../../errors.js';
import type { Geometry } from '../../geometry/geometry.js';
import { counted } from '../../geometry/solid/draft.js';
import { countForced, findCeilings } from '../../improve/ceilings.js';
import { improveTetrahedra, runStep as runSolidStep } from '../../improve/passes.js';
import { improveTriangles, runStep as runPlanarStep, tally } from '../../improve/planar/passes.js';
import { swapTriangles } from '../../improve/planar/swaps.js';
import { facetPlanes } from '../../improve/planes.js';
import { Background } from '../../insert/background.js';
import { encloseRegions } from '../../insert/chambers.js';
import { insertFamily, isStretched, reviewVertices } from '../../insert/family.js';
import { stacked } from '../../insert/layers.js';
import { Patch } from '../../insert/patch.js';
import { planFamilies } from '../../insert/plan.js';
import { Tags } from '../../insert/tags.js';
import type { Engine } from '../../mesh/engine.js';
import { extract } from '../../mesh/extract.js';
import type { Mesh } from '../../mesh/mesh.js';
import { refineShapes } from '../../refine/triangle-passes.js';
import { sizesFromEdges } from '../../sizing/planar.js';
import { sizesFromTetrahedra } from '../../sizing/solid.js';
import { DEFAULT_FEATURE_ANGLE } from '../../surface/smooth-surface.js';
import type { MeshResult } from '../report.js';
import type { Ending, Run } from '../run.js';

/** In degrees: enough for flat faces whose coordinates were rounded, and too little for curved ones. */
const SURFACE_ANGLE = 0.001;
/** The most faces of shapes that the patch has room for. */
const MOST_FACES = 2e6;

const MISSED = 'they lie in sharp corners or narrow gaps that the shapes make, or were as poor before';
const STRETCHED = 'the cells keep the stretching of the given mesh';
const UNSTRETCHED = 'the cells beside the shapes were stretched, and only anisotropic insertion keeps them so';

/** @param mesh Conformed, and of simplices alone. */
export function insertShapes(mesh: Mesh, shapes: Geometry[], run: Run): MeshResult {
  const { settings } = run;
  const { surfaceAngle = SURFACE_ANGLE, featureAngle = DEFAULT_FEATURE_ANGLE, quasiStructured = false } = settings;
  const { keepBoundary, script, maxCells, minAngle, edgeRemoval } = settings;
  const stretched = quasiStructured || settings.anisotropic === true;
  if (stretched && settings.encroachment !== 'lens') {
    throw new MeshloomError('INVALID_OPTION', 'encroachment has no meaning for cells that stay stretched');
  }
  if (settings.measure !== undefined) {
    start(mesh, run);
    run.evaluate('input');
  }
  const expect = (faces: number): void => {
    if (faces <= Math.min(MOST_FACES, 2 * maxCells)) return;
    const limit = faces > MOST_FACES ? `the ${MOST_FACES} that can be inserted at once` : `${maxCells} cells can hold`;
    throw new MeshloomError(
      'LIMIT_REACHED',
      `the shapes need about ${+faces.toPrecision(2)} faces, which is more than ${limit}`,
    );
  };
  const notes: string[] = [];
  const tags = new Tags(mesh, settings.tag);
  const background = run.phase('sizing', 0.1, () => new Background(mesh, stretched));
  const setting = { background, tags, featureAngle, quasiStructured, expect, notes };
  const families = run.phase('sample', 0.2, () => planFamilies(shapes, settings, setting));
  const samples = families.map(({ sample }) => sample);

  const patch = run.phase('patch', 0.25, () => new Patch(background, samples, { surfaceAngle, keepBoundary }));
  if (!stretched && isStretched(patch)) notes.push(UNSTRETCHED);
  const addedPoints = run.phase('cut', 0.7, () => {
    families.forEach((family, i) => {
      insertFamily(patch, family, setting, { minAngle, edgeRemoval });
      run.advance({ fraction: 0.25 + (0.45 * (i + 1)) / families.length });
    });
    return reviewVertices(patch, notes);
  });
  // Improvement knows nothing of stretching.
  const inner = stretched && !script ? patch.toMesh() : polish(patch.toMesh(), run);
  const whole = run.phase('stitch', 0.9, () => {
    const stitched = { ...patch.stitch(inner), names: { ...mesh.names, boundaries: tags.names } };
    const made = encloseRegions(stitched, stacked(samples)).map(([region, old]) => `${region} (from ${old})`);
    if (made.length)
      notes.push(`the shapes enclose ${counted(made.length, 'new region')}: ${made.slice(0, 20).join(', ')}`);
    return stitched;
  });

  const { engine, ...ending } = start(whole, run);
  const input = { names: whole.names, source: mesh.source };
  const result = run.finish(engine, { ...ending, input, notes, addedPoints: keepBoundary ? addedPoints : [] });
  for (const unmet of script ? [] : result.report.unmet) unmet.reason = stretched ? STRETCHED : MISSED;
  return result;
}

/** A mesh in an engine, with all its walls as they are. */
interface Started extends Pick<Ending, 'tags' | 'forced'> {
  engine: Engine;
  improve: () => void;
}

const start = (mesh: Mesh, run: Run): Started => (mesh.dimension === 2 ? startPlanar : startSolid)(mesh, run);

function startPlanar(mesh: Mesh, run: Run): Started {
  const { minAngle, encroachment, script } = run.settings;
  const { storage, curves, tags } = loadTriangles(mesh);
  const engine = run.start(storage);
  const goals = { curves, minAngle, size: Infinity, encroachment, keepBoundary: true };
  const improve = (): void => {
    sizesFromEdges(engine.storage);
    if (script) return script.forEach((step) => runPlanarStep(engine, goals, step));
    engine.apply(swapTriangles, 'insphere');
    refineShapes(engine, goals, true);
    improveTriangles(engine, goals);
  };
  const forced = (): ReturnType<Ending['forced']> => {
    sizesFromEdges(engine.storage);
    const { forced: cells, sharpest } = tally(engine, { ...goals, keepBoundary: false });
    return { cells, leastUnforced: (Math.atan(1 / sharpest) * 180) / Math.PI };
  };
  return { engine, tags, improve, forced };
}

function startSolid(mesh: Mesh, run: Run): Started {
  const { minAngle, edgeRemoval, script } = run.settings;
  const { storage, segments, facets } = loadTetrahedra(mesh, SURFACE_ANGLE);
  const engine = run.start(storage);
  const rules = { segments, planes: facetPlanes(facets), minAngle, size: Infinity, keepBoundary: true, edgeRemoval };
  const bounded = (): Parameters<typeof improveTetrahedra>[1] => {
    sizesFromTetrahedra(engine.storage);
    return { ...rules, ceilings: findCeilings(engine.storage, segments) };
  };
  const improve = (): void => {
    const improvement = bounded();
    if (script) script.forEach((step) => runSolidStep(engine, improvement, step));
    else improveTetrahedra(engine, improvement);
  };
  return { engine, tags: facets.tags, improve, forced: () => countForced(engine, bounded()) };
}

/** Improves the inside of the patch. Its first vertices keep their numbers, since none on a wall is removed. */
function polish(patch: Mesh, run: Run): Mesh {
  const { engine, tags, improve } = start(patch, run);
  return run.phase('improve', 0.85, () => {
    improve();
    return extract(engine, tags, patch.names);
  });
}
