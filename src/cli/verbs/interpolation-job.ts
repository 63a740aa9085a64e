/** An interpolation from files to files, and its report in words. */
import { resolve } from 'node:path';
import { checkFormat, checkOutputs, type Watch, writeOutputs } from '../../batch/file-job.js';
import { writableTarget, writeWhole } from '../../io/files.js';
import { protectInputs } from '../../io/identity.js';
import { namesMesh, readDataAndTargets, writeTable } from '../../io/point-files.js';
import { stemOf } from '../../io/read/reading.js';
import type { Mesh } from '../../mesh/mesh.js';
import { interpolate, type InterpolateOptions, type InterpolationReport } from '../../pipeline/verbs/points.js';
import { refuse } from '../flags/flag.js';
import type { Printout } from '../command.js';
import { counted, grouped, lines, noteLines, place, rounded } from '../summary.js';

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

export async function runInterpolation(job: InterpolationJob, watch: Watch): Promise<Printout> {
  const { format, log, options } = job;
  const { signal } = watch;
  const outputs = job.outputs ?? [stemOf(job.points) + (namesMesh(job.points) ? '.out.msh' : '.out')];
  const meshes = outputs.filter(namesMesh);
  const tables = outputs.filter((path) => !namesMesh(path));
  const extra = job.mesh === undefined ? [] : [job.mesh];
  if (meshes.length && !namesMesh(job.points))
    refuse(`${meshes[0]} would be a mesh, but ${job.points} holds only points`);
  if (extra.length && namesMesh(job.data)) refuse(`--mesh applies only to scattered data, and ${job.data} is a mesh`);
  if (job.fields?.length && !namesMesh(job.data)) refuse(`--field applies only to a mesh, and ${job.data} is none`);
  if (outputs.some((path) => resolve(path) === resolve(job.mesh ?? ''))) refuse(`-o and --mesh both name ${job.mesh}`);
  checkFormat({ outputs: [...meshes, ...extra], format });
  if (!job.outputs || log) await protectInputs([job.data, job.points], [...outputs, ...extra, ...(log ? [log] : [])]);
  for (const path of log ? [...tables, log] : tables) await writableTarget(path);

  const [data, targets] = await readDataAndTargets([job.data, job.points], { signal, only: job.only });
  await checkOutputs({ outputs: [...meshes, ...extra], format }, data.dimension);
  const wanted = 'cells' in data && job.fields?.length ? withFields(data, job.fields) : data;
  const { fields, outside, mesh, report } = await interpolate(wanted, targets, {
    ...options,
    ...watch,
    mesh: extra.length > 0,
  });

  const marks = { components: 1, values: Float64Array.from(job.markOutside ? outside : []) };
  for (const path of tables) {
    await writeTable(path, targets, [...Object.values(fields), ...(job.markOutside ? [marks] : [])], signal);
  }
  if ('cells' in targets && meshes.length) {
    const added = { ...fields, ...(job.markOutside && { outside: marks }) };
    const replaced = Object.keys(added).filter((name) => Object.hasOwn(targets.fields ?? {}, name));
    if (replaced.length) report.notes.push(`fields of ${job.points} that were replaced: ${replaced.join(', ')}`);
    const filled = { ...targets, fields: { ...targets.fields, ...added } };
    report.notes.push(...(await writeOutputs({ outputs: meshes, format }, filled, watch)));
  }
  if (mesh) {
    // GRUMMP's mesh files hold no fields, and its users expect none.
    const written = log ? { ...mesh, fields: undefined } : mesh;
    report.notes.push(...(await writeOutputs({ outputs: extra, format }, written, watch)));
  }

  const written = [...outputs, ...(mesh ? extra : []), ...(log ? [log] : [])];
  const summary = summaryOf(report, written);
  const warnings = outsideWarning(report, options) + noteLines(report.notes);
  if (log) await writeWhole(log, [`Read ${job.data}, ${job.points}\n`, summary, warnings], signal);
  const columns = Object.entries(fields).map(([name, { components }]) => ({ name, components }));
  return { json: { ...report, fields: columns, outputs: written }, summary, warnings };
}

function withFields(mesh: Mesh, names: string[]): Mesh {
  const { fields = {}, source } = mesh;
  const missing = names.find((name) => !Object.hasOwn(fields, name));
  if (missing !== undefined) {
    refuse(`${source?.file} has no field named ${missing} (it has ${Object.keys(fields).join(', ') || 'none'})`);
  }
  return { ...mesh, fields: Object.fromEntries(names.map((name) => [name, fields[name]])) };
}

function summaryOf({ points, targets, cells, seconds, threads }: InterpolationReport, outputs: string[]): string {
  const sizes = `${counted(targets, 'target')} from ${counted(points, 'point')} on ${counted(cells, 'cell')}`;
  return lines([
    `${sizes} in ${seconds.toFixed(2)} s on ${counted(threads, 'thread')}`,
    ...(outputs.length ? [`Wrote ${outputs.join(', ')}`] : []),
  ]);
}

function outsideWarning({ outside, targets, farthest }: InterpolationReport, options: InterpolateOptions): string {
  if (!farthest) return '';
  const given = options.outside === 'nan' ? 'NaN' : 'the values at the nearest point inside';
  return lines([
    `warning: targets that lie outside the data, and get ${given}: ${grouped(outside)} of ${grouped(targets)}`,
    `  The farthest is ${rounded(farthest.distance, 4)} away, at ${place(farthest.at)}.`,
  ]);
}
