import { MeshloomError } from '../errors.js';
import { cellsOf } from '../mesh/conform/elements.js';
import { cellSize } from '../mesh/conform/orient.js';
import { inSlices, type Work } from '../mesh/conform/slices.js';
import type { Mesh } from '../mesh/mesh.js';

/**
 * Notes that a file's coordinates differ from the mesh's, and refuses them if they turn a cell over.
 * @param limit What they are rounded to.
 */
export function* checkRounding(mesh: Mesh, points: Float64Array, limit: string, notes: string[]): Work {
  if (points.every((value, k) => value === mesh.points[k])) return;
  const cause = `coordinates are rounded to ${limit}`;
  const rounded = { dimension: mesh.dimension, points, cells: cellsOf(mesh) };
  yield* inSlices(mesh.regions.length, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      if (!(cellSize(rounded, cell) > 0))
        throw new MeshloomError('CANNOT_WRITE', `cell ${cell + 1} turns over when ${cause}`);
    }
  });
  notes.push(`some ${cause}`);
}
