// Cells per second by thread count: npm run bench -- [--cells 1000000] [--threads 1,2,4] [--repeats 3]
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** `sizeFor` gives the edge length at which about that many cells fill the domain. */
const CASES = [
  { file: 'airfoil.bdry', sizeFor: (cells) => Math.sqrt((2.3 * 78.4) / cells) },
  { file: 'bracket.bdry', sizeFor: (cells) => Math.cbrt((9 * 181.5) / cells) },
];

const cores = availableParallelism();
const doublings = Array.from({ length: Math.ceil(Math.log2(cores)) }, (_, i) => 2 ** i);
const { values } = parseArgs({
  options: {
    cells: { type: 'string', default: '1000000' },
    threads: { type: 'string', default: [...doublings, cores].join() },
    repeats: { type: 'string', default: '3' },
  },
});
const threadCounts = values.threads.split(',').map(Number);
if (![...threadCounts, Number(values.cells), Number(values.repeats)].every((n) => Number.isInteger(n) && n > 0)) {
  console.error('--cells, --threads and --repeats take positive whole numbers');
  process.exit(2);
}

/** A fresh process each time, so start-up and compilation count as they do for a user. */
function measure(file, size, threads) {
  const args = ['mesh', pathOf(`../examples/${file}`), '--size', size, '--threads', threads, '--no-output', '--json'];
  const start = performance.now();
  const output = execFileSync(process.execPath, [pathOf('../bin/meshloom.js'), ...args], { stdio: 'pipe' });
  const seconds = (performance.now() - start) / 1000;
  const { cells, phases } = JSON.parse(output);
  const parallel = phases.reduce((sum, phase) => sum + phase.parallelSeconds, 0);
  return { cells, seconds, rate: cells / seconds, serial: seconds - parallel };
}

const printRow = (name, ...columns) => console.log(name.padEnd(14) + columns.map((c) => `${c}`.padStart(10)).join(''));

console.log(`${cpus()[0]?.model}, ${cores} cores, Node ${process.version}; median of ${values.repeats} whole runs\n`);
printRow('case', 'threads', 'cells', 'seconds', 'serial s', 'cells/s', 'speed-up');
for (const { file, sizeFor } of CASES) {
  // The thread counts take turns, so that a change in the machine's load falls on all of them.
  const rounds = Array.from({ length: Number(values.repeats) }, () =>
    threadCounts.map((threads) => measure(file, sizeFor(values.cells), threads)),
  );
  const medians = threadCounts.map(
    (_, i) => rounds.map((round) => round[i]).sort((a, b) => a.rate - b.rate)[rounds.length >> 1],
  );
  medians.forEach(({ cells, seconds, serial, rate }, i) => {
    const speedUp = (rate / medians[0].rate).toFixed(2);
    printRow(file, threadCounts[i], cells, seconds.toFixed(2), serial.toFixed(2), Math.round(rate), speedUp);
  });
}
