import { realpath } from 'node:fs/promises';
import { dirname } from 'node:path';
import { MeshloomError } from '../errors.js';
import { cellsOf } from '../mesh/conform/elements.js';
import { firstOrderOf } from '../mesh/conform/shapes.js';
import type { Mesh } from '../mesh/mesh.js';
import { cannotWrite, Drafts, writableTarget } from './files.js';
import { protectInputs } from './identity.js';
import { formatsNamedBy, MESH_FORMATS, type MeshFormat, suffixList } from './mesh-formats.js';
import { stemOf } from './read/reading.js';
import { loadTemplate, pathsOf, type TemplateOption } from './template/load.js';
import { losses } from './write/losses.js';

export interface WriteMeshOptions {
  /** A name from `meshFormats()`, for a variant that the suffix does not give. */
  format?: string;
  /** Describes the files, in place of a format. The path is that of any one of them, or their stem. */
  template?: TemplateOption;
  signal?: AbortSignal;
}

/** The format that a name, or else the path's suffix, gives for a mesh of this dimension. */
function meshFormat(path: string, dimension: 2 | 3, name?: string): MeshFormat {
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
export function writeMesh(path: string, mesh: Mesh, options: WriteMeshOptions = {}): Promise<string[]> {
  return Drafts.allOrNone(options.signal, (drafts) => draftMesh(drafts, path, mesh, options));
}

/** `writeMesh`, as one part of a larger set of files. */
export async function draftMesh(
  drafts: Drafts,
  path: string,
  mesh: Mesh,
  options: WriteMeshOptions,
): Promise<string[]> {
  const { format, paths } = await planWrite(path, mesh.dimension, options);
  if (options.template !== undefined && mesh.source) {
    await protectInputs(
      [mesh.source.file],
      paths.filter((file) => file !== path),
    );
  }
  const { title, write } = format;
  const { holds = () => true, lacks, load } = write!;
  const notes: string[] = [];
  const unheld = [...cellsOf(mesh).census().keys()].filter((shape) => !holds(shape));
  const misfit = unheld.find((shape) => !holds(firstOrderOf(shape)));
  if (misfit) throw cannotWrite(path, `the mesh has ${misfit.name}, which the format (${title}) does not hold`);
  if (unheld.length) mesh = (await import('../mesh/conform/first-order.js')).withNodesHeld(mesh, holds, notes);
  notes.push(...losses(mesh, lacks));
  const output = (await load())(mesh, notes);
  const files = output instanceof Map ? [...output.values()] : [output];
  for (const [k, chunks] of files.entries()) await drafts.add(paths[k], chunks);
  return notes.map((note) => `${options.template === undefined ? path : paths[0]}: ${note}`);
}

/** The format of an output and the paths of its files, if they can all be written. */
export async function planWrite(
  path: string,
  dimension: 2 | 3,
  { format: name, template, signal }: WriteMeshOptions,
): Promise<{ format: MeshFormat; paths: string[] }> {
  if (template === undefined) {
    const format = meshFormat(path, dimension, name);
    const paths = format.write!.files?.(dimension).map((suffix) => sibling(path, suffix)) ?? [path];
    for (const file of paths) await writableTarget(file);
    return { format, paths };
  }
  if (name !== undefined) throw new MeshloomError('INVALID_OPTION', 'format must not be given with template');
  const loaded = await loadTemplate(template, signal);
  const format = (await import('./template/write.js')).templateFormat(loaded, dimension);
  if (/(^|[/\\])\.{0,2}$/.test(path)) throw cannotWrite(path, 'it is a folder');
  const paths = pathsOf(path, loaded.suffixes);
  for (const file of paths) {
    const target = await writableTarget(file);
    if (file !== path && (await realpath(dirname(target))) !== (await realpath(dirname(path))))
      throw cannotWrite(file, "it is a link that leads out of the output's folder");
  }
  if (loaded.file) await protectInputs([loaded.file], paths);
  return { format, paths };
}

const sibling = (path: string, suffix: string): string =>
  path.toLowerCase().endsWith(suffix) ? path : stemOf(path) + suffix;
