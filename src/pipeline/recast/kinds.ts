import { cellsOf } from '../../mesh/conform/elements.js';
import type { Mesh } from '../../mesh/mesh.js';

/** The number of cells of each kind, by its name. */
export const kindsOf = (mesh: Mesh): Record<string, number> =>
  Object.fromEntries([...cellsOf(mesh).census()].map(([{ name }, count]) => [name, count]));
