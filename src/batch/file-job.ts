/** One job from a file to files. A command runs one, and a batch many. */
import { MeshloomError } from '../errors.js';
import { Drafts } from '../io/files.js';
import { protectInputs } from '../io/identity.js';
import { formatsNamedBy, MESH_FORMATS } from '../io/mesh-formats.js';
import { readGeometry } from '../io/read-geometry.js';
import { readMesh } from '../io/read-mesh.js';
import { readShapes } from '../io/read-shapes.js';
import { inputsOf, loadTemplate, pathsOf, suffixAmong } from '../io/template/load.js';
import { draftMesh, planWrite, type WriteMeshOptions } from '../io/write-mesh.js';
import type { Mesh } from '../mesh/mesh.js';
import { generate } from '../pipeline/verbs/generate.js';
import { runMeshJob } from '../pipeline/verbs/meshes.js';
import type { AnyOptions, RunOptions } from '../pipeline/options/options.js';
import type { MeshResult, RunReport } from '../pipeline/report.js';

export type Verb = 'mesh' | 'improve' | 'adapt' | 'coarsen' | 'insert';
export type Watch = Required<Pick<RunOptions, 'signal' | 'onProgress'>>;

export interface Destination {
  outputs: string[];
  /** A variant of the format that a suffix names. */
  format?: string;
  /** Describes each output whose suffix names no other format. */
  outTemplate?: string;
}

export interface Origin {
  input: string;
  inTemplate?: string;
  /** For `insert`: the file of curves or surfaces. */
  shape?: string;
}

export interface FileJob extends Origin, Destination {
  verb: Verb;
  options: AnyOptions;
}

export async function runFileJob(job: FileJob, watch: Watch): Promise<RunReport> {
  // Nobody sees the order of a mesh that is not written.
  const options = job.outputs.length ? job.options : { ...job.options, renumber: false };
  const mesh = await makeMesh({ ...job, options }, watch, (dimension) =>
    checkOutputs(job, options.extrude ? 3 : dimension),
  );
  mesh.report.notes.push(...(await writeOutputs(job, mesh, watch)));
  return mesh.report;
}

/** @param admit Sees the dimension once the input is read, and may refuse it before any time is spent on meshing. */
export async function makeMesh(
  { verb, input, inTemplate, shape, options }: Omit<FileJob, keyof Destination>,
  watch: Watch,
  admit: (dimension: 2 | 3) => Promise<void>,
): Promise<MeshResult> {
  if (verb === 'mesh') {
    const geometry = await readGeometry(input, watch);
    await admit(geometry.dimension);
    return generate(geometry, { ...options, ...watch });
  }
  const mesh = await readMesh(input, { ...watch, template: inTemplate });
  await admit(mesh.dimension);
  const shapes = shape === undefined ? undefined : await readShapes(shape, watch);
  return runMeshJob(verb, mesh, { ...options, ...watch }, { shapes });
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
  if (suffixes && !all.some(({ options }) => options.template))
    throw new MeshloomError('INVALID_OPTION', `--out-template needs an output that ends in ${suffixes[0]}`);
  if (suffixes) checkFormat({ outputs: all.flatMap(({ path, options }) => (options.template ? [] : path)), format });
  else checkFormat({ outputs, format });
  return all.filter(({ files }, i) => all.findIndex((other) => other.files[0] === files[0]) === i);
}

/** The names to report as written. */
export const filesOf = async (destination: Destination): Promise<string[]> =>
  (await outputsOf(destination)).flatMap(({ files }) => files);

/** The files that a job reads, as far as their names are known beforehand. */
export async function inputFilesOf({ input, inTemplate, shape }: Partial<Origin>): Promise<string[]> {
  const template = inTemplate === undefined ? undefined : await loadTemplate(inTemplate);
  const data = template && input !== undefined ? inputsOf(input, template.suffixes) : [input];
  return [...data, shape, template?.file].filter((file) => file !== undefined);
}

/** Refuses a `format` that is unknown, or that would apply to no output. */
export function checkFormat({ outputs, format }: Destination): void {
  if (format === undefined) return;
  const writable = MESH_FORMATS.filter(({ write }) => write);
  const known = writable.find(({ name }) => name === format);
  if (known && outputs.some((path) => variantFor(path, format))) return;
  const need = known
    ? `${format} needs an output that ends in ${known.suffixes[0]}`
    : `must be one of ${writable.map(({ name }) => name).join(', ')}, not ${format}`;
  throw new MeshloomError('INVALID_OPTION', `--format ${need}`);
}

/** An input may be replaced only by an output that names it, and never by a template. */
export async function checkOutputs(job: Destination & Partial<Origin>, dimension: 2 | 3): Promise<void> {
  const inputs = await inputFilesOf(job);
  for (const { path, options } of await outputsOf(job)) {
    const { paths } = await planWrite(path, dimension, options);
    await protectInputs(inputs, options.template ? paths : paths.filter((file) => file !== path));
  }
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
