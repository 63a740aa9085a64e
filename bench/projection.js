/** The speed-up on more cores than the machine has, from the measured times of the scheduler's parts. */
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { makespan } from './makespan.js';
import { median, medians, rateRatio, sum, takeTurns, timed } from './measure.js';
import { cube, modelsFor, plate } from './models.js';
import { meshloom, sizeFor, threadsText } from './programs.js';
import { startUpOf } from './scaling.js';
import { CELLS, hundredths, percent, whole } from './table.js';

const REHEARSAL = fileURLToPath(new URL('rehearsal.js', import.meta.url));
const PROJECTED = [8, 32, 64];
const SPEED_UP = ['Projected speed-up', 'speedUp', hundredths];
const LIMITS =
  'This is a projection, not a measurement, and an optimistic one: it leaves out lock conflicts, memory bandwidth, ' +
  'and the time that each thread takes to start and to compile its kernels.';

async function project({ file }, size, threads, startUp) {
  const { stdout } = await timed([process.execPath, REHEARSAL, file, size, threads]);
  const { cells, seconds: inPhases, jobs } = JSON.parse(stdout);
  const shared = jobs.filter((pieces) => pieces.length > 1);
  const serialSeconds = inPhases - sum(shared.flat());
  const parallelSeconds = sum(shared.map((pieces) => makespan(pieces, threads)));
  const seconds = startUp + serialSeconds + parallelSeconds;
  return { cells, startUp, serialSeconds, parallelSeconds, seconds, rate: cells / seconds };
}

export async function projection({ own, cells, threads, repeats }) {
  const counts = [...new Set([1, Math.min(threads.at(-1), availableParallelism()), ...PROJECTED])].sort(
    (a, b) => a - b,
  );
  const sections = [];
  for (const model of await modelsFor(own, cube, plate)) {
    const size = await sizeFor(meshloom(threads.at(-1)), model, cells);
    // Start-up comes from a real process. It hardly depends on the mesh, so a coarse one will do.
    const [coarse] = await takeTurns([meshloom(1)], repeats, (program) => program.run(model));
    const startUp = median(coarse.map(startUpOf));
    const runs = await takeTurns(counts, repeats, (n) => project(model, size, n, startUp));
    const rows = counts.map((n, i) => ({ threads: n, ...medians(runs[i]), speedUp: rateRatio(runs[i], runs[0]) }));
    const { serialSeconds, seconds } = rows[0];
    rows[0].serialShare = (startUp + serialSeconds) / seconds;
    const share = `${percent(rows[0].serialShare)} of the one-thread time is serial`;
    sections.push({
      title: `Projection in ${model.dimension}D: ${model.name}`,
      columns: [
        ['Threads', 'threads', whole],
        CELLS,
        ['Start-up s', 'startUp', hundredths],
        ['Serial s', 'serialSeconds', hundredths],
        ['Makespan s', 'parallelSeconds', hundredths],
        ['Projected s', 'seconds', hundredths],
        SPEED_UP,
      ],
      rows,
      notes: [`${share}, or ${percent(serialSeconds / (seconds - startUp))} with start-up set aside.`, LIMITS],
      chart: { column: SPEED_UP, label: (row) => threadsText(row.threads) },
    });
  }
  return sections;
}
