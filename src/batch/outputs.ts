/** The outputs that a command names: which files they stand for, in which format, and their writing. */
import { refuseOption } from '../errors.js';
import { Drafts } from '../io/files.js';
import { formatsNamedBy, MESH_FORMATS } from '../io/mesh-formats.js';
import { loadTemplate, pathsOf, suffixAmong } from '../io/template/load.js';
import { draftMesh, type WriteMeshOptions } from '../io/write-mesh.js';
import type { Mesh } from '../mesh/mesh.js';
import type { RunOptions } from '../pipeline/options/options.js';

export type Watch = Required<Pick<RunOptions, 'signal' | 'onProgress'>>;

export interface Destination {
  outputs: string[];
  /** A variant of the format that a suffix names. */
  format?: string;
  /** Describes each output whose suffix names no other format. */
  outTemplate?: string;
}

/** The variant for one output: `format` leaves alone an output whose suffix names some other format. */
function variantFor(path: string, format?: string): string | undefined {
  const named = formatsNamedBy(path);
  return !named.length || named.some(({ name }) => name === format) ? format : undefined;
}

/** One call of `writeMesh`. */
interface Output {
  path: string;
  options: WriteMeshOptions;
  /** The path, or all the files of a template. */
  files: string[];
}

/** Outputs that name files of one set become one. A template that would apply to none is refused. */
export async function outputsOf({ outputs, format, outTemplate: template }: Destination): Promise<Output[]> {
  const suffixes = template === undefined ? undefined : (await loadTemplate(template)).suffixes;
  const all = outputs.map((path): Output => {
    const isOther = formatsNamedBy(path).some(({ write }) => write);
    return suffixes && (suffixAmong(path, suffixes) || !isOther)
      ? { path, options: { template }, files: pathsOf(path, suffixes) }
      : { path, options: { format: variantFor(path, format) }, files: [path] };
  });
  const plain = all.filter(({ options }) => !options.template).map(({ path }) => path);
  if (suffixes && plain.length === all.length)
    refuseOption(`--out-template needs an output that ends in ${suffixes[0]}`);
  checkFormat({ outputs: plain, format });
  return all.filter(({ files }, i) => all.findIndex((other) => other.files[0] === files[0]) === i);
}

/** The names to report as written. */
export const filesOf = async (destination: Destination): Promise<string[]> =>
  (await outputsOf(destination)).flatMap(({ files }) => files);

/** Refuses a `format` that is unknown, or that would apply to no output. */
export function checkFormat({ outputs, format }: Destination): void {
  if (format === undefined) return;
  const writable = MESH_FORMATS.filter(({ write }) => write);
  const known = writable.find(({ name }) => name === format);
  if (known && outputs.some((path) => variantFor(path, format))) return;
  const need = known
    ? `${format} needs an output that ends in ${known.suffixes[0]}`
    : `must be one of ${writable.map(({ name }) => name).join(', ')}, not ${format}`;
  refuseOption(`--format ${need}`);
}

/** Writes all the outputs or none. Returns a note for each thing that a format cannot hold. */
export function writeOutputs(destination: Destination, mesh: Mesh, watch: Watch): Promise<string[]> {
  return Drafts.allOrNone(watch.signal, (drafts) => draftOutputs(drafts, destination, mesh, watch));
}

/** `writeOutputs`, as one part of a larger set of files. */
export async function draftOutputs(
  drafts: Drafts,
  destination: Destination,
  mesh: Mesh,
  { signal, onProgress }: Watch,
): Promise<string[]> {
  const notes: string[] = [];
  for (const { path, options } of await outputsOf(destination)) {
    onProgress({ phase: 'write', cells: mesh.regions.length, fraction: 1 });
    notes.push(...(await draftMesh(drafts, path, mesh, { ...options, signal })));
  }
  return notes;
}
