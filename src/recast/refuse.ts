import { MeshloomError } from '../errors.js';
import { cellsOf } from '../mesh/conform/elements.js';
import type { Mesh } from '../mesh/mesh.js';

export function refuseMesh({ source }: Mesh, cause: string): never {
  throw new MeshloomError('UNSUPPORTED_MESH', source?.file ? `${source.file}: ${cause}` : cause);
}

/** Refuses a mesh for the kinds of its cells. */
export function refuseKinds(mesh: Mesh, need: string): never {
  const found = [...cellsOf(mesh).census()].map(([{ name }, count]) => `${name} (${count})`);
  refuseMesh(mesh, `${need}, and the mesh has ${found.join(', ')}`);
}
