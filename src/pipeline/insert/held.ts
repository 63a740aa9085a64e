/** A mesh of simplices in an engine that leaves all its walls as they are. */
import { loadTetrahedra } from '../../delaunay/load-tetrahedra.js';
import { loadTriangles } from '../../delaunay/planar/load-mesh.js';
import { countForced, findCeilings } from '../../improve/ceilings.js';
import { improveTetrahedra, runStep as runSolidStep } from '../../improve/passes.js';
import { improveTriangles, runStep as runPlanarStep, tally } from '../../improve/planar/passes.js';
import { swapTriangles } from '../../improve/planar/swaps.js';
import { facetPlanes } from '../../improve/planes.js';
import type { Engine } from '../../mesh/engine.js';
import type { Mesh } from '../../mesh/mesh.js';
import { refineShapes } from '../../refine/triangle-passes.js';
import { sizesFromEdges } from '../../sizing/planar.js';
import { sizesFromTetrahedra } from '../../sizing/solid.js';
import type { Ending, Run } from '../run.js';

/** In degrees: enough for flat faces whose coordinates were rounded, and too little for curved ones. */
export const SURFACE_ANGLE = 0.001;

interface Held extends Pick<Ending, 'tags' | 'forced'> {
  engine: Engine;
  /** By the script, or else to the least angle. */
  improve: () => void;
}

export const holdWalls = (mesh: Mesh, run: Run): Held => (mesh.dimension === 2 ? holdPlanar : holdSolid)(mesh, run);

function holdPlanar(mesh: Mesh, run: Run): Held {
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

function holdSolid(mesh: Mesh, run: Run): Held {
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
