import { cellsOf } from '../../mesh/conform/elements.js';
import type { Mesh } from '../../mesh/mesh.js';
import { mergeTriangles, NEARLY_SQUARE } from '../../recast/quads.js';
import { refuseKinds } from '../../recast/refuse.js';
import type { Run } from '../run.js';

export function recastAsQuads(mesh: Mesh, run: Run, notes: string[]): Mesh {
  if ([...cellsOf(mesh).census().keys()].some(({ size, corners }) => size > corners)) {
    refuseKinds(mesh, 'merging into quadrilaterals needs first-order cells');
  }
  const merged = run.phase('quads', 1, () => mergeTriangles(mesh, run.settings.layers && NEARLY_SQUARE));
  const hasLayers = run.settings.layers && mesh.layout;
  if (merged.regions.length === mesh.regions.length && !hasLayers)
    notes.push('no two triangles make a good quadrilateral');
  return merged;
}
