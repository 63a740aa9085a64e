import { conformMesh as conformed } from '../../mesh/conform/conform.js';
import type { Mesh, RawMesh } from '../../mesh/mesh.js';
import { givenMesh } from '../../arguments/inputs.js';

/**
 * Makes a mesh valid on the calling thread, or refuses it with the place. The cells come out positively oriented,
 * every vertex is used, and every outer face has a positive tag. `source.notes` says what was mended.
 */
export const conformMesh = (mesh: RawMesh): Mesh => conformed(givenMesh(mesh));
