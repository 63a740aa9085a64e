import { MeshloomError } from '../errors.js';
import { cellsOf } from '../mesh/conform/elements.js';
import { flawOf } from '../mesh/conform/intake.js';
import { firstOrderOf } from '../mesh/conform/shapes.js';
import type { Mesh } from '../mesh/mesh.js';
import { cannotWrite, writeTogether } from './files.js';
import { formatsNamedBy, MESH_FORMATS, type MeshFormat, suffixList } from './mesh-formats.js';
import { stemOf } from './read/reading.js';
import { losses } from './write/losses.js';

export interface WriteOptions {
  /** A name from `meshFormats()`, for a variant that the suffix does not give. */
  format?: string;
  signal?: AbortSignal;
}

/** The format that a name, or else the path's suffix, gives for a mesh of this dimension. */
export function meshFormat(path: string, dimension: 2 | 3, name?: string): MeshFormat {
  const formats = MESH_FORMATS.filter(({ write }) => write && (write.dimension ?? dimension) === dimension);
  const named = formatsNamedBy(path);
  const format = formats.find((format) => (name === undefined ? named.includes(format) : format.name === name));
  if (format) return format;
  const [subject, known] =
    name === undefined
      ? ['the suffix', suffixList(formats)]
      : [JSON.stringify(name), formats.map((format) => format.name).join(', ')];
  throw new MeshloomError('UNKNOWN_FORMAT', `${path}: ${subject} names no format for a ${dimension}D mesh (${known})`);
}

/**
 * Writes a mesh in the format that the suffix names. The file appears whole or not at all. Returns a note for each
 * thing that the format cannot hold.
 */
export async function writeMesh(path: string, mesh: Mesh, { format, signal }: WriteOptions = {}): Promise<string[]> {
  const flaw = isTyped(mesh)
    ? flawOf(mesh)
    : 'a mesh needs typed arrays for its points, cells, regions, boundary and interfaces, and names; conformMesh makes one';
  if (flaw) throw cannotWrite(path, flaw);
  const { title, write } = meshFormat(path, mesh.dimension, format);
  const { holds = () => true, lacks, load } = write!;
  const notes: string[] = [];
  const unheld = [...cellsOf(mesh).census().keys()].filter((shape) => !holds(shape));
  const misfit = unheld.find((shape) => !holds(firstOrderOf(shape)));
  if (misfit) throw cannotWrite(path, `the mesh has ${misfit.name}, which the format (${title}) does not hold`);
  if (unheld.length) {
    mesh = (await import('../mesh/conform/first-order.js')).firstOrder(mesh);
    notes.push(`the format has no ${unheld[0].name}, so only the corners of the cells are written`);
  }
  notes.push(...losses(mesh, lacks));
  const output = (await load())(mesh, notes);
  const files = output instanceof Map ? output : new Map([['', output]]);
  await writeTogether(
    [...files].map(([suffix, chunks]) => [sibling(path, suffix), chunks]),
    signal,
  );
  return notes.map((note) => `${path}: ${note}`);
}

const sibling = (path: string, suffix: string): string =>
  path.toLowerCase().endsWith(suffix) ? path : stemOf(path) + suffix;

/** Binary writers copy the arrays' bytes. */
function isTyped(mesh: Mesh): boolean {
  const { points, cells, regions, boundary, interfaces, names } = mesh ?? {};
  const integers = [cells, regions, boundary?.faces, boundary?.tags, interfaces?.faces, interfaces?.tags];
  const named = Boolean(names?.regions && names.boundaries);
  return named && points instanceof Float64Array && integers.every((array) => array instanceof Int32Array);
}
