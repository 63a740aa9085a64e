/**
 * Coarsens on the smooth features of a mesh, then loads the result anew and improves it on its exact ones. So curved
 * walls lose vertices, and those that they keep never move.
 */
import { inCanonicalOrder } from '../../coarsen/canonical.js';
import { smoothCorners, smoothFeatures } from '../../coarsen/folds.js';
import { Level } from '../../coarsen/level.js';
import type { Thinned } from '../../coarsen/thin.js';
import { loadTriangles } from '../../delaunay/planar/load-mesh.js';
import type { Improvement } from '../../improve/passes.js';
import { extract } from '../../mesh/extract.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Storage } from '../../mesh/storage.js';
import { survey } from '../../quality/survey.js';
import { finishCoarse, loadSolid } from './finish.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';
import type { Settings } from '../options/settings.js';

/** In degrees. A coarse sphere's edges bend by more than a coarse circle's vertices, and a chamfer's by 45. */
const FEATURE_ANGLE = { 2: 20, 3: 40 };
/** Improvement may add this share of the vertices that were left, but no more than this share of those that went. */
const REGROWTH = { left: 0.15, gone: 0.5 };
/** A region whose size changes by more than this share is worth a note. */
const NOTABLE_CHANGE = 0.05;

/** @param mesh Conformed, and of triangles or tetrahedra alone. */
export function coarsenMesh(mesh: Mesh, run: Run): MeshResult {
  const { directional = false, keepBoundary, reproducible } = run.settings;
  const { storage, tags, improvement } = run.phase('features', 0.15, () => loadSmooth(mesh, run.settings));
  const engine = run.start(storage);
  engine.idleSlots = mesh.regions.length;
  run.evaluate('input');
  const sizesNow = (): Map<number, number> => survey(engine, { minAngle: 0, longestEdge: Infinity }).sizes;
  const fineSizes = sizesNow();
  const level = run.phase('select', 0.3, () => new Level(engine, { directional, keepBoundary, solid: improvement }));
  const notes = notesOn(run.phase('contract', 0.7, () => level.contract()));
  notes.push(...notesOnSizes(fineSizes, sizesNow()));
  const coarse = run.phase('copy', 0.72, () => {
    const copy = { ...extract(engine, tags, mesh.names), source: mesh.source };
    return reproducible ? inCanonicalOrder(copy) : copy;
  });
  const roots = level.coarseRoots();
  if (directional && !roots) notes.push('no layers of stretched cells were found, so all was coarsened evenly');
  const [before, left] = [mesh, coarse].map(({ points }) => points.length / mesh.dimension);
  const mostVertices = left + Math.min(REGROWTH.left * left, REGROWTH.gone * (before - left));
  return finishCoarse({ mesh: coarse, roots, curved: level.shape.isCurved, mostVertices, notes }, run);
}

function loadSmooth(
  mesh: Mesh,
  settings: Settings,
): { storage: Storage; tags: ArrayLike<number>; improvement?: Improvement } {
  const { featureAngle = FEATURE_ANGLE[mesh.dimension] } = settings;
  if (mesh.dimension === 3)
    return loadSolid(mesh, settings, (walls, exact) => smoothFeatures(walls, exact, featureAngle));
  const { storage, tags } = loadTriangles(mesh);
  smoothCorners(storage, tags, featureAngle);
  return { storage, tags };
}

function notesOn({ chosen, stayed }: Thinned): string[] {
  if (chosen === 0) return ['no vertex could be chosen to go: all are apexes, kept, or far apart already'];
  const why = 'no contraction would have left valid cells and kept the shape';
  return stayed ? [`${stayed} of the ${chosen} vertices that were chosen to go stayed: ${why}`] : [];
}

function notesOnSizes(fine: Map<number, number>, coarse: Map<number, number>): string[] {
  const changes = [...fine].map(([region, size]) => ({ region, share: coarse.get(region)! / size - 1 }));
  const { region, share } = changes.reduce((a, b) => (Math.abs(b.share) > Math.abs(a.share) ? b : a));
  if (Math.abs(share) <= NOTABLE_CHANGE) return [];
  const change = `${Math.round(100 * Math.abs(share))}% ${share < 0 ? 'smaller' : 'larger'}`;
  return [
    `region ${region} is ${change}, since its curved walls are coarser; a lower feature angle keeps more of them`,
  ];
}
