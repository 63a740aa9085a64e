/** One job from a file to files. A command runs one, and a batch many. */
import { protectInputs } from '../io/identity.js';
import { readGeometry } from '../io/read-geometry.js';
import { readMesh } from '../io/read-mesh.js';
import { readShapes } from '../io/read-shapes.js';
import { inputsOf, loadTemplate } from '../io/template/load.js';
import { planWrite } from '../io/write-mesh.js';
import { generate } from '../pipeline/verbs/generate.js';
import { runMeshJob } from '../pipeline/verbs/meshes.js';
import type { AnyOptions } from '../pipeline/options/options.js';
import type { MeshResult, RunReport } from '../pipeline/report.js';
import { type Destination, outputsOf, type Watch, writeOutputs } from './outputs.js';

export type Verb = 'mesh' | 'improve' | 'adapt' | 'coarsen' | 'insert';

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

/** The files that a job reads, as far as their names are known beforehand. */
export async function inputFilesOf({ input, inTemplate, shape }: Partial<Origin>): Promise<string[]> {
  const template = inTemplate === undefined ? undefined : await loadTemplate(inTemplate);
  const data = template && input !== undefined ? inputsOf(input, template.suffixes) : [input];
  return [...data, shape, template?.file].filter((file) => file !== undefined);
}

/** An input may be replaced only by an output that names it, and never by a template. */
export async function checkOutputs(job: Destination & Partial<Origin>, dimension: 2 | 3): Promise<void> {
  const inputs = await inputFilesOf(job);
  for (const { path, options } of await outputsOf(job)) {
    const { paths } = await planWrite(path, dimension, options);
    await protectInputs(inputs, options.template ? paths : paths.filter((file) => file !== path));
  }
}
