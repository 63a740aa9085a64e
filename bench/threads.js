/** The benchmark's command line. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { barCharts } from './chart.js';
import { coarsening } from './coarsening.js';
import { interpolation } from './interpolation.js';
import { loadModel } from './models.js';
import { peers, quality } from './peers.js';
import { projection } from './projection.js';
import { strong, surface, weak } from './scaling.js';
import { markdown } from './table.js';

/** A suite returns sections: a `title`, a table's `columns` and `rows`, and perhaps `notes` and a `chart`. */
const SUITES = { strong, weak, peers, quality, projection, surface, coarsening, interpolation };
/** These make their own inputs. */
const SELF_MADE = ['surface', 'interpolation'];
const RUN_ONCE = ['quality', 'coarsening', ...SELF_MADE];

const USAGE = `usage: npm run bench -- [SUITE...] [flags]

  strong         the same mesh on more threads
  weak           half of --cells for each thread
  peers          rate and memory beside TetGen and Gmsh's HXT
  quality        dihedral angles beside them, at a fifth of --cells
  projection     the speed-up to expect on 8, 32 and 64 cores
  surface        closed surfaces of up to --cells triangles, and a million at most
  coarsening     meshes of a fifth of --cells to twice as many, coarsened
  interpolation  --cells points to as many targets, beside SciPy

  --geometry FILE  your own geometry, for every suite but ${SELF_MADE.join(' and ')}
  --cells N        about how many cells a mesh has (default 1000000)
  --threads 1,2,4  thread counts (default: doubling up to the cores)
  --repeats N      runs behind each median (default 3, but 1 for ${RUN_ONCE.join(', ')})
  --out DIR        where SUITE.json and SUITE.svg go (default dist/bench)`;

function count(flag, text, most = Infinity) {
  const n = Number(text);
  if (Number.isInteger(n) && n > 0 && n <= most) return n;
  throw new Error(`--${flag} takes positive whole numbers${most < Infinity ? ` up to ${most}` : ''}, not '${text}'`);
}

function parseOptions() {
  const text = { type: 'string' };
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { geometry: text, cells: text, threads: text, repeats: text, out: text, help: { type: 'boolean' } },
  });
  const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
  if (unknown !== undefined) throw new Error(`there is no suite named '${unknown}'`);
  const all = Object.keys(SUITES).filter((name) => !SELF_MADE.includes(name) || values.geometry === undefined);
  const selfMade = positionals.find((name) => SELF_MADE.includes(name));
  if (values.geometry !== undefined && selfMade) {
    throw new Error(`${selfMade} makes its own inputs, so it does not take --geometry`);
  }
  const cores = availableParallelism();
  const doublings = Array.from({ length: Math.ceil(Math.log2(cores)) }, (_, i) => 2 ** i);
  const threads = values.threads?.split(',').map((n) => count('threads', n, 1024)) ?? [...doublings, cores];
  // npm runs a script in the package's folder, and says where it was called.
  const pathOf = (path) => (path === undefined ? undefined : resolve(process.env.INIT_CWD ?? '', path));
  return {
    help: values.help,
    suites: positionals.length ? [...new Set(positionals)] : all,
    geometry: pathOf(values.geometry),
    cells: count('cells', values.cells ?? 1e6),
    threads: [...new Set(threads)].sort((a, b) => a - b),
    repeats: values.repeats === undefined ? undefined : count('repeats', values.repeats),
    out: pathOf(values.out) ?? fileURLToPath(new URL('../dist/bench', import.meta.url)),
  };
}

async function runSuites({ suites, geometry, cells, threads, repeats: asked, out }) {
  mkdirSync(out, { recursive: true });
  // Geometries and the peers' files are made in the working folder, under fixed names.
  const scratch = mkdtempSync(join(tmpdir(), 'meshloom-bench-'));
  process.chdir(scratch);
  process.on('exit', () => {
    process.chdir(tmpdir());
    rmSync(scratch, { recursive: true, force: true });
  });
  process.on('SIGINT', () => process.exit(130));

  const own = geometry && (await loadModel(geometry));
  const machine = { processor: cpus()[0]?.model.trim(), cores: availableParallelism(), node: process.version };
  for (const suite of suites) {
    const repeats = asked ?? (RUN_ONCE.includes(suite) ? 1 : 3);
    const method = `whole processes, ${repeats > 1 ? `medians of ${repeats} runs` : 'one run each'}`;
    const caption = `${machine.processor}, ${machine.cores} cores, Node.js ${machine.node}; ${method}.`;
    console.log(`## ${suite}\n\n${caption}\n`);
    const sections = await SUITES[suite]({ own, cells, threads, repeats });
    console.log(sections.map(markdown).join('\n'));
    const tables = sections.map(({ title, rows, notes = [] }) => ({ title, rows, notes }));
    const record = { suite, date: new Date(), machine, cells, threads, repeats, tables };
    writeFileSync(join(out, `${suite}.json`), `${JSON.stringify(record, null, 2)}\n`);
    const charts = sections.filter(({ chart, rows }) => chart && rows.length);
    writeFileSync(join(out, `${suite}.svg`), barCharts(charts, caption));
  }
  console.error(`JSON and charts are in ${out}`);
}

let options;
try {
  options = parseOptions();
  if (options.help) console.log(USAGE);
  else await runSuites(options);
} catch (error) {
  console.error(`bench: ${error.message}${options ? '' : `\n\n${USAGE}`}`);
  process.exitCode = options ? 1 : 2;
}
