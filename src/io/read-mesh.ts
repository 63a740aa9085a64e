import { stat } from 'node:fs/promises';
import { MeshloomError } from '../errors.js';
import type { Mesh, RawMesh } from '../mesh/mesh.js';
import { formatsNamedBy, MESH_FORMATS, type MeshFormat, suffixList } from './mesh-formats.js';
import { formatNamedBy as geometryFormatNamedBy } from './read-geometry.js';
import { READERS } from './read/mesh/readers.js';
import { asText, companionOf, finish, type Input, loadInput, withoutGz } from './read/reading.js';
import { loadTemplate, type TemplateOption } from './template/load.js';

export interface ReadMeshOptions {
  /** Describes the files, in place of a format. The path is that of any one of them, or their stem. */
  template?: TemplateOption;
  signal?: AbortSignal;
}

const OPENING_BYTES = 1 << 14;
const READABLE = MESH_FORMATS.filter(({ read }) => read);

const readersNamedBy = (path: string): MeshFormat[] => formatsNamedBy(withoutGz(path)).filter(({ read }) => read);

/**
 * Reads a mesh file, gzipped or not, and conforms it: the mesh is valid, and `source.notes` says what was mended or
 * left out. The format and the dimension come from the file's suffix and its content.
 */
export async function readMesh(path: string, { template, signal }: ReadMeshOptions = {}): Promise<Mesh> {
  const raw = await (template === undefined ? readFormat(path, signal) : readTemplated(path, template, signal));
  const { conforming } = await import('../mesh/conform/conform.js');
  return finish(conforming(raw), signal);
}

async function readTemplated(path: string, template: TemplateOption, signal?: AbortSignal): Promise<RawMesh> {
  const { readWithTemplate } = await import('./template/read.js');
  return readWithTemplate(path, await loadTemplate(template, signal), signal);
}

async function readFormat(path: string, signal?: AbortSignal): Promise<RawMesh> {
  const input = await loadInput(path, signal);
  const named = readersNamedBy(path);
  // Content overrules a suffix only by a keyword, since a row of counts could start many formats.
  const others = named.length && /^\s*\d/.test(openingOf(input)) ? [] : READABLE;
  const format = recognise(input, [...named, ...others]) ?? named[0];
  if (!format) {
    const cause = geometryFormatNamedBy(path) ? 'a geometry, not a mesh' : 'not in a mesh format that can be read';
    throw new MeshloomError('UNKNOWN_FORMAT', `${path}: ${cause} (${suffixList(READABLE)})`);
  }
  return READERS[format.read!].read(input);
}

/** Whether a file is for `readMesh` or `readGeometry`. A .node file is a mesh if an .ele lies beside it. */
export async function fileKind(path: string, { signal }: { signal?: AbortSignal } = {}): Promise<'mesh' | 'geometry'> {
  const geometry = geometryFormatNamedBy(path);
  if (geometry) return geometry.suffix === '.node' && companionOf(path, '.ele') ? 'mesh' : 'geometry';
  if (readersNamedBy(path).length) return 'mesh';
  // A pipe can be read only once.
  if ((await stat(path).catch(() => undefined))?.isFile() === false) return 'geometry';
  return recognise(await loadInput(path, signal), READABLE) ? 'mesh' : 'geometry';
}

function openingOf({ bytes }: Input): string {
  const opening = bytes.subarray(0, OPENING_BYTES);
  // A binary Medit file starts with a 1 and zeros, which would pass for UTF-16.
  return (opening[0] === 1 ? opening : asText(opening)).toString('latin1');
}

function recognise(input: Input, formats: MeshFormat[]): MeshFormat | undefined {
  const opening = openingOf(input);
  return formats.find(({ read }) => READERS[read!].signature?.test(opening));
}
