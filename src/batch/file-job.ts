/** One job from a file to files. A command runs one, and a batch many. */
import { stat } from 'node:fs/promises';
import { MeshloomError } from '../errors.js';
import { writableTarget } from '../io/files.js';
import { formatsNamedBy, MESH_FORMATS } from '../io/mesh-formats.js';
import { readGeometry } from '../io/read-geometry.js';
import { readMesh } from '../io/read-mesh.js';
import { readShapes } from '../io/read-shapes.js';
import { meshFormat, writeMesh } from '../io/write-mesh.js';
import type { Mesh } from '../mesh/mesh.js';
import { generate } from '../pipeline/generate.js';
import { runMeshJob } from '../pipeline/mesh-verbs.js';
import type { AnyOptions, RunOptions } from '../pipeline/options.js';
import type { MeshResult, Report } from '../pipeline/report.js';

export type Verb = 'mesh' | 'improve' | 'adapt' | 'coarsen' | 'insert';
export type Watch = Required<Pick<RunOptions, 'signal' | 'onProgress'>>;

export interface Destination {
  outputs: string[];
  /** A variant of the format that a suffix names. */
  format?: string;
}

export interface FileJob extends Destination {
  verb: Verb;
  input: string;
  /** For `insert`: the file of curves or surfaces. */
  shape?: string;
  options: AnyOptions;
}

export async function runFileJob(job: FileJob, watch: Watch): Promise<Report> {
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
  { verb, input, shape, options }: Omit<FileJob, keyof Destination>,
  watch: Watch,
  admit: (dimension: 2 | 3) => Promise<void>,
): Promise<MeshResult> {
  if (verb === 'mesh') {
    const geometry = await readGeometry(input, watch);
    await admit(geometry.dimension);
    return generate(geometry, { ...options, ...watch });
  }
  const mesh = await readMesh(input, watch);
  await admit(mesh.dimension);
  const shapes = shape === undefined ? undefined : await readShapes(shape, watch);
  return runMeshJob(verb, mesh, { ...options, ...watch }, { shapes });
}

/** The variant for one output: `format` leaves alone an output whose suffix names some other format. */
function variantFor(path: string, format?: string): string | undefined {
  const named = formatsNamedBy(path);
  return !named.length || named.some(({ name }) => name === format) ? format : undefined;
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

export async function checkOutputs({ outputs, format }: Destination, dimension: 2 | 3): Promise<void> {
  checkFormat({ outputs, format });
  for (const path of outputs) {
    meshFormat(path, dimension, variantFor(path, format));
    await writableTarget(path);
  }
}

/** Returns a note for each thing that a format cannot hold. */
export async function writeOutputs(
  { outputs, format }: Destination,
  mesh: Mesh,
  { signal, onProgress }: Watch,
): Promise<string[]> {
  const notes: string[] = [];
  for (const path of outputs) {
    onProgress({ phase: 'write', cells: mesh.regions.length, fraction: 1 });
    notes.push(...(await writeMesh(path, mesh, { format: variantFor(path, format), signal })));
  }
  return notes;
}

/** The same for all names of one file; undefined if there is none. */
export async function identityOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found && `${found.dev}:${found.ino}`;
}

/** Refuses outputs that the user did not name, if one is an input under any name. */
export async function protectInputs(inputs: string[], outputs: string[]): Promise<void> {
  const taken = new Set(await Promise.all(inputs.map(identityOf)));
  const clash = (await Promise.all(outputs.map(identityOf))).findIndex((identity) => identity && taken.has(identity));
  if (clash >= 0) throw new MeshloomError('INVALID_OPTION', `writing ${outputs[clash]} would replace the input`);
}
