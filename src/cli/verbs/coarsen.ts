import { Command, Option } from 'clipanion';
import { checkOutputs, type FileJob, inputFilesOf } from '../../batch/file-job.js';
import { draftOutputs, type Watch } from '../../batch/outputs.js';
import { refuseOption } from '../../errors.js';
import { Drafts } from '../../io/files.js';
import { protectInputs } from '../../io/identity.js';
import { formatsNamedBy } from '../../io/mesh-formats.js';
import { readMesh } from '../../io/read-mesh.js';
import { stemOf } from '../../io/read/reading.js';
import { loadTemplate, suffixAmong } from '../../io/template/load.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { AnyOptions } from '../../pipeline/options/options.js';
import type { MeshResult } from '../../pipeline/report.js';
import { coarsen, convert } from '../../pipeline/verbs/meshes.js';
import { EXIT_STATUS, type Outcome, type Printout } from '../command.js';
import { showingFaults } from '../flags/faults.js';
import { numberFor } from '../flags/flag.js';
import { flagsOf } from '../flags/options.js';
import { noteLines, summary, warnings } from '../summary.js';
import { FileCommand, stemOfInput } from './file-command.js';

/** More than any mesh that fits in memory has. */
const MOST_LEVELS = 30;

export class CoarsenCommand extends FileCommand {
  static override paths = [['coarsen']];
  static override usage = Command.Usage({
    description: 'Make the coarser levels of a mesh, for multigrid',
    details: `
      A level has about a quarter of the vertices in 2D, and an eighth in 3D. Regions, tags, corners and sharp edges
      stay, and fields on the vertices are interpolated. If the input is STEM.msh, the output is STEM.out.msh. With
      --levels, each output gets the level's number before its suffix, as in STEM.1.msh.

      ${EXIT_STATUS}`,
    examples: [
      ['One level', '$0 coarsen wing.msh -o coarse.msh'],
      ['Write wing.1.su2 to wing.3.su2', '$0 coarsen wing.su2 --levels 3 -o wing.su2'],
      ['Lower the aspect ratio in boundary layers', '$0 coarsen wing.su2 -j --levels 3'],
    ],
  });

  input = Option.String({ name: 'mesh' });
  levels = Option.String('--levels', { description: '<N> Write this many numbered levels, each made from the last' });

  constructor() {
    const geometry = { description: '<FILE> The geometry of the mesh, for its boundary nodes to lie on' };
    super('coarsen', flagsOf('coarsen', { geometry }));
  }

  protected override async perform(watch: Watch): Promise<Printout> {
    const count = numberFor('--levels', this.levels);
    if (count === undefined) return super.perform(watch);
    if (!(Number.isInteger(count) && count >= 1 && count <= MOST_LEVELS)) {
      refuseOption(`--levels must be a whole number from 1 to ${MOST_LEVELS}, not ${count}`);
    }
    const jobs = await this.jobsFor(count);
    const made = await showingFaults(this.faults, () => runLevels(jobs, watch));
    const notes =
      made.length < count
        ? [`level ${made.length + 1} would be no smaller, so ${made.length} of ${count} levels were made`]
        : [];
    const { report } = made.at(-1)!;
    const headed = (textOf: (level: Outcome) => string): string =>
      made.map((level, i) => textOf(level).replace(/^(warning: |note: |(?=\d))/gm, `$1level ${i + 1}: `)).join('');
    return {
      json: {
        ...report,
        notes: [...report.notes, ...notes],
        outputs: made.flatMap(({ outputs }) => outputs),
        levels: made.map(({ report, outputs }) => ({ ...report, outputs })),
      },
      summary: headed(({ report, outputs }) => summary(report, outputs)),
      warnings: headed(({ report }) => warnings(report)) + noteLines(notes),
    };
  }

  private async jobsFor(count: number): Promise<FileJob[]> {
    const job = await this.job();
    const template = job.outTemplate === undefined ? [] : (await loadTemplate(job.outTemplate)).suffixes;
    const stem = this.outputs.length ? undefined : await stemOfInput(job);
    const numbered = (path: string, level: number): string => {
      const known = suffixAmong(path, [...template, ...formatsNamedBy(path).flatMap(({ suffixes }) => suffixes)]);
      const end = known ? path.length - known.length : stemOf(path).length;
      return `${stem ?? path.slice(0, end)}.${level}${path.slice(end)}`;
    };
    return Array.from({ length: count }, (_, i) => ({
      ...job,
      outputs: job.outputs.map((path) => numbered(path, i + 1)),
    }));
  }
}

/** Ends early if the mesh shrinks no more. */
async function runLevels(jobs: FileJob[], watch: Watch): Promise<Outcome[]> {
  const [{ input, inTemplate, options }] = jobs;
  const plain = { ...options, order: undefined, quads: undefined, extrude: undefined };
  let mesh: Mesh = await readMesh(input, { ...watch, template: inTemplate });
  for (const job of jobs) {
    await protectInputs(await inputFilesOf(job), job.outputs);
    await checkOutputs(job, options.extrude ? 3 : mesh.dimension);
  }
  return Drafts.allOrNone(watch.signal, async (drafts) => {
    const made: Outcome[] = [];
    for (const job of jobs) {
      // A coarse level may have lost a gentle corner, and would no longer match the geometry.
      const geometry = made.length ? undefined : options.geometry;
      const coarse = await coarsen(mesh, { ...plain, geometry, ...watch });
      if (made.length && coarse.points.length >= mesh.points.length) break;
      const { report, ...written } = await recast(coarse, options, watch);
      report.notes.push(...(await draftOutputs(drafts, job, written, watch)));
      made.push({ report, outputs: job.outputs });
      mesh = coarse;
    }
    return made;
  });
}

/** Only what is written changes its kind of cell, since the next level is made from the simplices. */
async function recast(level: MeshResult, options: AnyOptions, watch: Watch): Promise<MeshResult> {
  const { order, quads, extrude, featureAngle, geometry, threads } = options;
  if (order === undefined && quads === undefined && extrude === undefined) return level;
  const curves = order === 2 && { featureAngle, geometry };
  const mesh = await convert(level, { order, quads, extrude, threads, ...curves, ...watch });
  const { dimension, cells, kinds, vertices, boundaryFaces } = mesh.report;
  const notes = [...new Set([...level.report.notes, ...mesh.report.notes])];
  return { ...mesh, report: { ...level.report, dimension, cells, kinds, vertices, boundaryFaces, notes } };
}
