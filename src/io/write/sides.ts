/** Finds the cells that some faces belong to. */
import { MeshloomError } from '../../errors.js';
import { type Adjacency, matchFaces, NO_SIDE } from '../../mesh/conform/adjacency.js';
import { cellsOf, ElementList, type Elements } from '../../mesh/conform/elements.js';
import { atOnce } from '../../mesh/conform/slices.js';
import type { Mesh } from '../../mesh/mesh.js';

/** Refuses a face that is no cell's side. */
export function checkOwners({ owners }: Adjacency, faces: Elements): void {
  const stray = owners.indexOf(NO_SIDE);
  if (stray < 0) return;
  throw new MeshloomError('CANNOT_WRITE', `a face of the mesh with tag ${faces.tags[stray]} belongs to no cell`);
}

/** The adjacency among just the `cells` that could have one of the faces. `numbers` are theirs in the mesh. */
export function sidesOf(mesh: Mesh, faces: Elements): Adjacency & { cells: Elements; numbers: number[] } {
  const { dimension } = mesh;
  const all = cellsOf(mesh);
  const onFace = new Uint8Array(mesh.points.length / dimension);
  for (const v of faces.nodes) onFace[v] = 1;
  const near = new ElementList(dimension);
  const numbers: number[] = [];
  for (let cell = 0; cell < all.count; cell++) {
    let touching = 0;
    for (let i = all.start(cell), end = all.start(cell + 1); i < end; i++) touching += onFace[all.nodes[i]];
    if (touching < dimension) continue;
    near.add(all.shape(cell), all.tags[cell], all.nodes, all.start(cell));
    numbers.push(cell);
  }
  const cells = near.finish();
  const adjacency = atOnce(matchFaces(onFace.length, cells, faces));
  checkOwners(adjacency, faces);
  return { ...adjacency, cells, numbers };
}
