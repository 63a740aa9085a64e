// Runs every example of the README and the manual; docs/testing.md has the rules. For some pages only:
//   node test/docs/examples.test.js sizes README
import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PAGES, programOf } from './pages.js';
import { folderFor, runCommands, runModule } from './run-page.js';

/** The commands that are not run, and why. Each is a shell function that checks what it can of its arguments. */
const STAND_INS = {
  // Installing and building change the checkout, and the tests and the benchmark would run for minutes.
  npm: `case $1 in ci | test | link) ;; run) grep -q "\\"$2\\":" "$PROJECT/package.json" ;; *) false ;; esac`,
  node: `case $1 in test/* | bench/*) test -f "$PROJECT/$1" ;; *) command node "$@" ;; esac`,
  // It changes the machine. The CI installs the same packages.
  'apt-get': `for word in "$@"; do grep -qF -e "$word" "$PROJECT/.ci/run"; done`,
  // `npm test` needs no other program. recipes.solver.js runs the real solvers.
  gmshToFoam: 'test -s "$1"',
  foamDictionary: 'true',
  createPatch: 'test -s "${@: -1}"',
  checkMesh: 'true',
  ccx: 'test -s "$1.inp"',
  'FreeFem++': 'test -s "${@: -1}"',
  chromium: 'test -s "${@: -1}"',
  // It needs other hosts. Its first job is run here.
  parallel: `read -r first; cat >/dev/null; until [ "$1" = meshloom ]; do shift; done; "\${@//'{}'/$first}"`,
};
const prelude = Object.entries(STAND_INS)
  .map(([name, body]) => `${name}() { ${body}; }`)
  .join('\n');

/** What Slurm gives the first task of an array. */
const env = { SLURM_ARRAY_TASK_ID: '1', SLURM_ARRAY_TASK_COUNT: '16', SLURM_CPUS_PER_TASK: '1' };

const wanted = process.argv[1].endsWith('examples.test.js') ? process.argv.slice(2) : [];
const isWanted = ({ path }) => !wanted.length || wanted.some((name) => basename(name, '.md') === basename(path, '.md'));

const pages = PAGES.filter(isWanted).filter(({ blocks }) => blocks.length);

async function run(page) {
  const programs = programOf(page, 'sh') + programOf(page, 'js');
  for (const { language, file, code } of page.blocks) {
    assert.ok(['sh', 'js', 'text'].includes(language), `no test would run this block:\n${code}`);
    if (file) assert.ok(programs.includes(file.replace(/\.\w+$/, '')), `no example uses ${file}`);
  }
  const folder = folderFor(page);
  await runCommands(page, folder, { prelude, env });
  await runModule(page, folder);
}

// A small example keeps only one core busy, so each page's test also starts the next page.
const runs = [];
pages.forEach(({ path }, i) => {
  test(`the examples of ${path} run`, async () => {
    for (const k of [i, i + 1]) runs[k] ??= pages[k] && run(pages[k]).catch((error) => error);
    const error = await runs[i];
    if (error) throw error;
  });
});

test('an example that fails, or that is not refused as it says, is noticed', async () => {
  const folder = folderFor({ blocks: [] });
  const outcome = (runner, language, code) =>
    runner({ blocks: [{ language, code }] }, folder, { prelude }).then(
      () => 'passed',
      ({ message }) => message,
    );
  for (const code of ['false\ntrue', 'false | cat', 'true # status 2', 'npm run absent', 'node test/absent.js']) {
    assert.match(await outcome(runCommands, 'sh', code), /^Status 1/, code);
  }
  assert.is(await outcome(runCommands, 'sh', '(exit 2) # status 2'), 'passed');
  assert.match(await outcome(runModule, 'js', 'await Promise.reject(new Error());'), /^Status 1/);
});

test.run();
