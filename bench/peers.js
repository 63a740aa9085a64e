/** Speed, memory and angles beside TetGen and Gmsh, at about equal cell counts. */
import { checkMesh, readMesh } from '../dist/src/index.js';
import { BIN_DEGREES } from '../dist/src/quality/angles.js';
import { gnuTime, medians, rateRatio, sum, takeTurns } from './measure.js';
import { cube, modelsFor, part, volumeOf } from './models.js';
import { hxt, meshloom, sizeFor, tetgen, threadsText } from './programs.js';
import { CELLS, fixed, hundredths, percent, RATE, SECONDS, whole } from './table.js';

const PROGRAM = ['Program', 'program'];
const THRESHOLDS = [10, 20, 30];

/** One checker measures every mesh. A peer's mesh of another solid, as when it fills a cavity, is refused. */
async function inspect(program, model, size) {
  await program.run(model, size, true);
  const report = await checkMesh(await readMesh(program.output));
  const filled = volumeOf(report) / model.volume;
  if (program.peer && Math.abs(filled - 1) > 1e-3) {
    throw new Error(`its mesh has ${filled.toFixed(3)} times the solid's volume`);
  }
  const { least, histogram } = report.angles;
  const under = (degrees) => [`under${degrees}`, sum(histogram.slice(0, degrees / BIN_DEGREES)) / report.cells];
  return { leastAngle: least, ...Object.fromEntries(THRESHOLDS.map(under)) };
}

/** Times the programs that can mesh the model. `examine` looks at each first, and may add to its row. */
async function compare(programs, model, { cells, repeats }, examine) {
  const notes = [];
  const entrants = [];
  for (const program of programs) {
    if (program.missing) notes.push(program.missing);
    else if (program.peer && !model.polyhedron)
      notes.push(`${program.name} is skipped: it needs a solid of plain polygons.`);
    else {
      try {
        const size = await sizeFor(program, model, cells);
        entrants.push({ program, size, found: await examine(program, size) });
      } catch (error) {
        if (!program.peer) throw error;
        notes.push(`${program.name} is skipped: ${error.message}`);
      }
    }
  }
  const runs = await takeTurns(entrants, repeats, ({ program, size }) => program.run(model, size));
  const fastest = entrants.findLastIndex(({ program }) => !program.peer);
  const rows = entrants.map(({ program, found }, i) => ({
    program: `${program.name}, ${threadsText(program.threads)}`,
    peer: !!program.peer,
    ...medians(runs[i]),
    lead: rateRatio(runs[fastest], runs[i]),
    ...found,
  }));
  return { rows, notes };
}

const chartOf = (column) => ({ column, label: (row) => row.program, muted: (row) => row.peer });

export async function peers({ own, cells, threads, repeats }) {
  const [model] = await modelsFor(own, cube);
  const most = threads.at(-1);
  const programs = [...[...new Set([1, most])].map((n) => meshloom(n)), tetgen(), hxt(most)];
  const { rows, notes } = await compare(programs, model, { cells, repeats }, async (program, size) => {
    if (program.peer) await inspect(program, model, 3 * size);
  });
  if (!gnuTime) notes.push('Memory is not measured: install GNU time (apt install time).');
  const lead = [`meshloom on ${most} / this`, 'lead', hundredths];
  return [
    {
      title: `Rate and peak memory: ${model.name}`,
      columns: [PROGRAM, CELLS, SECONDS, RATE, lead, ['Bytes a cell', 'bytesPerCell', whole]],
      rows,
      notes,
      chart: chartOf(RATE),
    },
  ];
}

export async function quality({ own, cells, threads, repeats }) {
  const most = threads.at(-1);
  const programs = [meshloom(most), meshloom(most, '--min-angle', 30), tetgen(), hxt(most)];
  const least = ['Least angle', 'leastAngle', fixed(1)];
  const shares = THRESHOLDS.map((degrees) => [`Under ${degrees}`, `under${degrees}`, percent]);
  const sections = [];
  for (const model of await modelsFor(own, cube, part)) {
    const examine = (program, size) => inspect(program, model, size);
    sections.push({
      title: `${model.dimension === 3 ? 'Dihedral angles' : 'Angles'} in degrees: ${model.name}`,
      columns: [PROGRAM, least, ...shares, CELLS, SECONDS],
      ...(await compare(programs, model, { cells: cells / 5, repeats }, examine)),
      chart: chartOf(least),
    });
  }
  return sections;
}
