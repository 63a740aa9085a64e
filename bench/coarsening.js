/** How the time of coarsening grows with the mesh. */
import { renameSync } from 'node:fs';
import { medians, takeTurns, timed } from './measure.js';
import { cube, modelsFor, part, plate } from './models.js';
import { BIN, meshloom, sizeFor, threadsText } from './programs.js';
import { fixed, hundredths, SECONDS, whole } from './table.js';

/** The sizes of the fine meshes, as multiples of `--cells`. */
const SHARES = [0.2, 0.6, 2];
const EACH = ['Microseconds a fine cell', 'microseconds', fixed(1)];

async function coarsenOnce({ file, cells }, threads) {
  const done = await timed([process.execPath, BIN, 'coarsen', file, '--threads', threads, '--no-output', '--json']);
  const report = JSON.parse(done.stdout);
  const secondsOf = (name) => report.phases.find((phase) => phase.name === name).seconds;
  return {
    coarseCells: report.cells,
    seconds: done.seconds,
    selectSeconds: secondsOf('select'),
    contractSeconds: secondsOf('contract'),
    microseconds: (1e6 * done.seconds) / cells,
  };
}

export async function coarsening({ own, cells, threads, repeats }) {
  const mesher = meshloom(threads.at(-1));
  const sections = [];
  for (const model of await modelsFor(own, cube, part, plate)) {
    const meshes = [];
    for (const share of SHARES) {
      const made = await mesher.run(model, await sizeFor(mesher, model, share * cells), true);
      meshes.push({ file: `fine-${share}.vtu`, cells: made.cells });
      renameSync(mesher.output, meshes.at(-1).file);
    }
    const runs = await takeTurns(meshes, repeats, (mesh) => coarsenOnce(mesh, mesher.threads));
    sections.push({
      title: `Coarsening in ${model.dimension}D on ${threadsText(mesher.threads)}: ${model.name}`,
      columns: [
        ['Fine cells', 'cells', whole],
        ['Coarse cells', 'coarseCells', whole],
        SECONDS,
        ['Selection s', 'selectSeconds', hundredths],
        ['Contraction s', 'contractSeconds', hundredths],
        EACH,
      ],
      rows: meshes.map(({ cells }, i) => ({ cells, ...medians(runs[i]) })),
      notes: ['With linear growth, the time for a cell stays the same. Reading the fine mesh counts.'],
      chart: { column: EACH, label: (row) => `${whole(row.cells)} cells` },
    });
  }
  return sections;
}
