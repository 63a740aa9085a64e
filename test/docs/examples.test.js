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

for (const page of PAGES.filter(isWanted).filter(({ blocks }) => blocks.length)) {
  test(`the examples of ${page.path} run`, () => {
    const programs = programOf(page, 'sh') + programOf(page, 'js');
    for (const { language, file, code } of page.blocks) {
      assert.ok(['sh', 'js', 'text'].includes(language), `no test would run this block:\n${code}`);
      if (file) assert.ok(programs.includes(file.replace(/\.\w+$/, '')), `no example uses ${file}`);
    }
    const folder = folderFor(page);
    runCommands(page, folder, { prelude, env });
    runModule(page, folder);
  });
}

test('an example that fails, or that is not refused as it says, is noticed', () => {
  const pageOf = (language, code) => ({ blocks: [{ language, code }] });
  const folder = folderFor({ blocks: [] });
  const commands = (code) => () => runCommands(pageOf('sh', code), folder, { prelude });
  for (const code of ['false\ntrue', 'false | cat', 'true # status 2', 'npm run absent', 'node test/absent.js']) {
    assert.throws(commands(code), /^Status/, code);
  }
  commands('(exit 2) # status 2')();
  assert.throws(() => runModule(pageOf('js', 'await Promise.reject(new Error());'), folder), /^Status/);
});

test.run();
