/** The steps from a geometry to mesh files that `mesh`, `tri` and `tetra` share. */
import { stat } from 'node:fs/promises';
import { writableTarget } from '../io/files.js';
import { meshFormat, writeMesh } from '../io/write-mesh.js';
import type { Mesh } from '../mesh/mesh.js';
import { refuse } from './flags.js';
import type { Watch } from './job.js';

/** Refuses bad outputs before any time is spent on meshing. */
export async function checkOutputs(paths: string[], dimension: 2 | 3): Promise<void> {
  for (const path of paths) {
    meshFormat(path, dimension);
    await writableTarget(path);
  }
}

/** Refuses an output that the user did not name, if it is the input under any name. */
export async function protectInput(input: string, output: string): Promise<void> {
  const [a, b] = await Promise.all([input, output].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  if (a && b && a.dev === b.dev && a.ino === b.ino)
    refuse(`writing ${output} would replace the input; name an output with -o`);
}

export async function writeOutputs(paths: string[], mesh: Mesh, { signal, onProgress }: Watch): Promise<void> {
  for (const path of paths) {
    onProgress({ phase: 'write', cells: mesh.regions.length, fraction: 1 });
    await writeMesh(path, mesh, { signal });
  }
}
