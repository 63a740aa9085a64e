/**
 * Coarsens on the smooth features of a mesh, then loads the result anew and improves it on its exact ones. So curved
 * walls lose vertices, and those that they keep never move.
 */
import { inCanonicalOrder } from '../../coarsen/canonical.js';
import { Level } from '../../coarsen/level.js';
import type { Thinned } from '../../coarsen/thin.js';
import { extract } from '../../mesh/extract.js';
import type { Mesh } from '../../mesh/mesh.js';
import { survey } from '../../quality/survey.js';
import { onCurvesOf } from '../adapt/shaping.js';
import { tieToSurface } from '../adapt/surface.js';
import type { Settings } from '../options/settings.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';
import { finishCoarse } from './finish.js';
import { loadSmooth } from '../improve/load.js';

/** Improvement may add this share of the vertices that were left, but no more than this share of those that went. */
const REGROWTH = { left: 0.15, gone: 0.5 };
/** A region whose size changes by more than this share is worth a note. */
const NOTABLE_CHANGE = 0.05;

/** @param given Conformed, and of triangles or tetrahedra alone. */
export function coarsenMesh(given: Mesh, run: Run): MeshResult {
  const { directional = false, keepBoundary, reproducible, geometry } = run.settings;
  const mesh = geometry ? run.phase('geometry', 0.05, () => onGeometry(given, run.settings)) : given;
  const { storage, tags, improvement } = run.phase('features', 0.15, () => loadSmooth(mesh, run.settings));
  const engine = run.start(storage);
  engine.idleSlots = mesh.regions.length;
  run.evaluate('input');
  const sizesNow = (): Map<number, number> => survey(engine).sizes;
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

/** A curved wall keeps some of its own vertices and gains none, so it lies on the geometry if the fine one does. */
function onGeometry(mesh: Mesh, settings: Settings): Mesh {
  const { geometry, keepBoundary } = settings;
  if (geometry?.dimension !== 2) {
    tieToSurface(mesh, settings);
    return mesh;
  }
  const moved = onCurvesOf(geometry, mesh).mesh;
  return keepBoundary ? mesh : moved;
}

function notesOn({ chosen, stayed }: Thinned): string[] {
  if (chosen === 0) return ['no vertex could be chosen to go: all are apexes, kept, or far apart already'];
  const why =
    'no contraction would have left valid cells, kept the shape and kept each region within a fifth of its size';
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
