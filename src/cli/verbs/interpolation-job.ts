/** An interpolation from files to files, and its report in words. */
import { resolve } from 'node:path';
import { checkOutputs } from '../../batch/file-job.js';
import { checkFormat, draftOutputs, type Watch } from '../../batch/outputs.js';
import { refuseOption } from '../../errors.js';
import { Drafts, writableTarget } from '../../io/files.js';
import { protectInputs } from '../../io/identity.js';
import { namesMesh, readDataAndTargets, tableChunks } from '../../io/point-files.js';
import { stemOf } from '../../io/read/reading.js';
import type { Field, Mesh } from '../../mesh/mesh.js';
import type { InterpolateOptions } from '../../pipeline/options/options.js';
import type { InterpolatedFields, InterpolatedValues, InterpolationReport } from '../../pipeline/report.js';
import { interpolate } from '../../pipeline/verbs/points.js';
import type { Printout } from '../command.js';
import { counted, effort, grouped, lines, noteLines, place, rounded } from '../summary.js';

export interface InterpolationJob {
  data: string;
  points: string;
  /** By default one, named after `points`. */
  outputs?: string[];
  format?: string;
  /** The fields of the data's mesh that are wanted, if not all. */
  fields?: string[];
  /** Where the Delaunay mesh goes. */
  mesh?: string;
  /** Where a copy of the report goes. */
  log?: string;
  only?: 2 | 3;
  markOutside: boolean;
  options: InterpolateOptions;
}

/** The outputs by what they hold. */
interface Plan {
  tables: string[];
  meshes: string[];
  /** None or one. */
  delaunay: string[];
}

export async function runInterpolation(job: InterpolationJob, watch: Watch): Promise<Printout> {
  const { format, log, options } = job;
  const outputs = job.outputs ?? [stemOf(job.points) + (namesMesh(job.points) ? '.out.msh' : '.out')];
  const { tables, meshes, delaunay } = await planOutputs(job, outputs);
  const [data, targets] = await readDataAndTargets([job.data, job.points], { signal: watch.signal, only: job.only });
  await checkOutputs({ outputs: [...meshes, ...delaunay], format }, data.dimension);

  const wanted = 'cells' in data && job.fields?.length ? withFields(data, job.fields) : data;
  const result = await interpolate(wanted, targets, { ...options, ...watch, mesh: delaunay.length > 0 });
  const { mesh, report } = result;
  const fields = fieldsOf(result);
  const marks = job.markOutside ? { outside: { components: 1, values: Float64Array.from(result.outside) } } : undefined;

  return Drafts.allOrNone(watch.signal, async (drafts) => {
    const draft = async (outputs: string[], mesh: Mesh): Promise<void> =>
      void report.notes.push(...(await draftOutputs(drafts, { outputs, format }, mesh, watch)));
    const columns = [...Object.values(fields), ...Object.values(marks ?? {})];
    for (const path of tables) await drafts.add(path, tableChunks(path, targets, columns));
    if ('cells' in targets && meshes.length) {
      const added = { ...fields, ...marks };
      const replaced = Object.keys(added).filter((name) => Object.hasOwn(targets.fields ?? {}, name));
      if (replaced.length) report.notes.push(`fields of ${job.points} that were replaced: ${replaced.join(', ')}`);
      await draft(meshes, { ...targets, fields: { ...targets.fields, ...added } });
    }
    // GRUMMP's mesh files hold no fields, and its users expect none.
    if (mesh) await draft(delaunay, log ? { ...mesh, fields: undefined } : mesh);

    const written = [...outputs, ...(mesh ? delaunay : []), ...(log ? [log] : [])];
    const summary = summaryOf(report, written);
    const warnings = outsideWarning(report, options) + noteLines(report.notes);
    if (log) await drafts.add(log, [`Read ${job.data}, ${job.points}\n`, summary, warnings]);
    const named = Object.entries(fields).map(([name, { components }]) => ({ name, components }));
    return { json: { ...report, fields: named, outputs: written }, summary, warnings };
  });
}

/** Refuses all that the names of the files already show to be wrong. */
async function planOutputs(job: InterpolationJob, outputs: string[]): Promise<Plan> {
  const { data, points, format, mesh, log } = job;
  const meshes = outputs.filter(namesMesh);
  const tables = outputs.filter((path) => !namesMesh(path));
  const [delaunay, logs] = [mesh, log].map((path) => (path === undefined ? [] : [path]));
  if (meshes.length && !namesMesh(points))
    refuseOption(`${meshes[0]} would be a mesh, but ${points} holds only points`);
  if (mesh && namesMesh(data)) refuseOption(`--mesh applies only to scattered data, and ${data} is a mesh`);
  if (mesh && outputs.some((path) => resolve(path) === resolve(mesh))) refuseOption(`-o and --mesh both name ${mesh}`);
  if (job.fields?.length && !namesMesh(data)) refuseOption(`--field applies only to a mesh, and ${data} is none`);
  checkFormat({ outputs: [...meshes, ...delaunay], format });
  if (!job.outputs || log) await protectInputs([data, points], [...outputs, ...delaunay, ...logs]);
  for (const path of [...tables, ...logs]) await writableTarget(path);
  return { tables, meshes, delaunay };
}

/** Scattered values have no name of their own. */
const fieldsOf = (result: InterpolatedFields | InterpolatedValues): Record<string, Field> =>
  'fields' in result ? result.fields : { values: { components: result.components, values: result.values } };

function withFields(mesh: Mesh, names: string[]): Mesh {
  const { fields = {}, source } = mesh;
  const missing = names.find((name) => !Object.hasOwn(fields, name));
  if (missing !== undefined) {
    refuseOption(`${source?.file} has no field named ${missing} (it has ${Object.keys(fields).join(', ') || 'none'})`);
  }
  return { ...mesh, fields: Object.fromEntries(names.map((name) => [name, fields[name]])) };
}

function summaryOf(report: InterpolationReport, outputs: string[]): string {
  const { points, targets, cells } = report;
  const sizes = `${counted(targets, 'target')} from ${counted(points, 'point')} on ${counted(cells, 'cell')}`;
  return lines([`${sizes} ${effort(report)}`, ...(outputs.length ? [`Wrote ${outputs.join(', ')}`] : [])]);
}

function outsideWarning({ outside, targets, farthest }: InterpolationReport, options: InterpolateOptions): string {
  if (!farthest) return '';
  const given = options.outside === 'nan' ? 'NaN' : 'the values at the nearest point inside';
  return lines([
    `warning: targets that lie outside the data, and get ${given}: ${grouped(outside)} of ${grouped(targets)}`,
    `  The farthest is ${rounded(farthest.distance, 4)} away, at ${place(farthest.at)}.`,
  ]);
}
