/** How the time changes with the threads, and with the size of the input. */
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { medians, rateRatio, sum, takeTurns } from './measure.js';
import { cube, modelsFor, offText, plate, ring } from './models.js';
import { meshloom, sizeFor, threadsText } from './programs.js';
import { CELLS, fixed, hundredths, RATE, SECONDS, whole } from './table.js';

const THREADS = ['Threads', 'threads', whole];
const SERIAL = ['Serial s', 'serialSeconds', hundredths];
const SPEED_UP = ['Speed-up', 'speedUp', hundredths];
const PHASE_COLUMNS = [
  THREADS,
  ['Phase', 'phase'],
  ['Serial s', 'serialSeconds', fixed(3)],
  ['Parallel s', 'parallelSeconds', fixed(3)],
  ['Rounds', 'rounds', whole],
  ['Conflicts', 'conflicts', whole],
  ['Deferred', 'deferred', whole],
];

/** The time of a process outside its phases: starting, reading the input and ending. */
export const startUpOf = ({ seconds, phases }) => seconds - sum(phases.map((phase) => phase.seconds));

const serialOf = ({ seconds, phases }) => seconds - sum(phases.map((phase) => phase.parallelSeconds));

function phaseRows(runs) {
  const startUp = medians(runs.map((run) => ({ serialSeconds: startUpOf(run) })));
  const phases = runs[0].phases.map(({ name }, i) => ({ phase: name, ...medians(runs.map((run) => run.phases[i])) }));
  return [{ phase: 'start-up', ...startUp }, ...phases];
}

async function scaling(kind, { own, threads, repeats }, cellsAt) {
  const cores = availableParallelism();
  const most = threads.at(-1);
  const crowd = Math.max(16, 2 * cores);
  const counts = most < crowd ? [...threads, crowd] : threads;
  const sections = [];
  for (const model of await modelsFor(own, cube, plate)) {
    const sizes = new Map();
    for (const n of counts) sizes.set(n, await sizeFor(meshloom(most), model, cellsAt(Math.min(n, most))));
    const runs = await takeTurns(counts, repeats, (n) => meshloom(n).run(model, sizes.get(n)));
    const rows = counts.map((n, i) => {
      const speedUp = rateRatio(runs[i], runs[0]);
      return {
        threads: n,
        ...medians(runs[i].map((run) => ({ ...run, serialSeconds: serialOf(run) }))),
        speedUp,
        efficiency: (speedUp * Math.min(counts[0], cores)) / Math.min(n, cores),
        remark: n > cores ? 'oversubscribed' : '',
      };
    });
    const title = `${kind} scaling in ${model.dimension}D: ${model.name}`;
    sections.push(
      {
        title,
        columns: [
          THREADS,
          CELLS,
          SECONDS,
          SERIAL,
          RATE,
          SPEED_UP,
          ['Efficiency', 'efficiency', hundredths],
          ['', 'remark'],
        ],
        rows,
        notes: ["Speed-up is the rate over the first row's, and efficiency is that for each core in use."],
        chart: {
          column: RATE,
          label: (row) => [threadsText(row.threads), row.remark].filter(Boolean).join(', '),
          muted: (row) => row.remark,
        },
      },
      {
        title: `${title}, by phase`,
        columns: PHASE_COLUMNS,
        rows: counts.flatMap((n, i) => phaseRows(runs[i]).map((row) => ({ threads: n, ...row }))),
      },
    );
  }
  return sections;
}

export const strong = (options) => scaling('Strong', options, () => options.cells);
export const weak = (options) => scaling('Weak', options, (threads) => (threads * options.cells) / 2);

export async function surface({ cells, threads, repeats }) {
  const models = [0.1, 0.3, 1].map((share) => {
    const polyhedron = ring(share * Math.min(cells, 1e6));
    const file = `surface-${share}.off`;
    writeFileSync(file, offText(polyhedron));
    return { file, triangles: polyhedron.faces.length };
  });
  const program = meshloom(threads.at(-1));
  const runs = await takeTurns(models, repeats, async (model) => {
    const run = await program.run(model);
    const phases = Object.fromEntries(run.phases.map(({ name, seconds }) => [`${name}Seconds`, seconds]));
    return { ...run, ...phases, startUpSeconds: startUpOf(run), microseconds: (1e6 * run.seconds) / model.triangles };
  });
  const each = ['Microseconds a triangle', 'microseconds', fixed(1)];
  return [
    {
      title: `Closed surfaces: ${program.name} on ${threadsText(program.threads)}`,
      columns: [
        ['Triangles', 'triangles', whole],
        CELLS,
        SECONDS,
        ['Start-up and reading s', 'startUpSeconds', hundredths],
        ['Geometry s', 'geometrySeconds', hundredths],
        ['Boundary s', 'boundarySeconds', hundredths],
        each,
      ],
      rows: models.map(({ triangles }, i) => ({ triangles, ...medians(runs[i]) })),
      notes: ['With linear growth, the time for a triangle stays the same.'],
      chart: { column: each, label: (row) => `${whole(row.triangles)} triangles` },
    },
  ];
}
