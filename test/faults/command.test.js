import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeMesh } from '../../dist/src/index.js';
import { scratch, SQUARE } from '../support/files.js';
import { grid } from '../support/grids.js';
import { sabotaged } from './sabotaged.js';

const onLinux = process.platform === 'linux' ? test : test.skip;
const meshloom = (line, options) => sabotaged(`bin/meshloom.js ${line}`, options);

const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]));

/** Inputs, and the outputs of an earlier run. */
async function project() {
  const earlier = ['a.msh', 'a.vtu', 'a.mesh', 'a.qual', 'a.node', 'a.1.msh', 'a.txt', 'a.svg'];
  const folder = scratch({
    'a.bdry': SQUARE,
    'data.txt': '0 0 1\n1 0 2\n0 1 3\n',
    'points.txt': '0.2 0.2\n',
    ...Object.fromEntries(earlier.map((name) => [name, 'earlier'])),
  });
  await writeMesh(join(folder, 'grid.msh'), grid(2, 12));
  return folder;
}

const at = (where, what) => ({ fault: { what, where } });

/** A command line, its misfortune, and the status and the message that it must end with. */
const FAILURES = [
  ['mesh a.bdry', at('refine', 'SIGINT'), 130, 'interrupted'],
  ['improve grid.msh -o a.msh', at('check', 'SIGTERM'), 143, 'interrupted'],
  ['convert grid.msh -o a.msh -o a.vtu', at('write 2', 'SIGINT'), 130, 'interrupted'],
  ['convert grid.msh -o a.ele', at('write 2', 'SIGHUP'), 129, 'interrupted'],
  ['tri -i a', at('write 3', 'SIGTERM'), 143, 'interrupted'],
  ['coarsen grid.msh --levels 2 -o a.msh', at('write 2', 'SIGINT'), 130, 'interrupted'],
  ['interpolate data.txt points.txt -o a.txt --mesh a.vtu', at('write 2', 'SIGINT'), 130, 'interrupted'],
  ['view grid.msh -o a.svg -o b.svg', at('write 2', 'SIGINT'), 130, 'interrupted'],
  ['mesh a.bdry', at('refine', 'allocate'), 3, 'not enough memory'],
  ['convert grid.msh -o a.msh -o a.vtu', at('write 2', 'allocate'), 3, 'not enough memory'],
  ['mesh a.bdry', at('thread', 'fail to start'), 3, 'cannot start'],
  ['convert grid.msh -o a.msh', { before: 'ulimit -f 4' }, 2, 'a.msh: cannot be written: file too large'],
  ['mesh a.bdry --size 2e-4 -t 1', { before: 'ulimit -v 1800000', linux: true }, 3, 'memory'],
  ['mesh a.bdry --no-output --json >/dev/full', { linux: true }, 2, 'standard output cannot be written'],
];

for (const [line, options, status, message] of FAILURES) {
  const misfortune = options.before ?? Object.values(options.fault ?? {}).join(' at ');
  (options.linux ? onLinux : test)(`${line}, with ${misfortune}: one line, and no file changes`, async () => {
    const cwd = await project();
    const before = contentsOf(cwd);
    const ended = await meshloom(line, { cwd, ...options });
    assert.match(ended.stderr, new RegExp(`^meshloom: .*${message}.*\n$`), ended.stderr);
    assert.equal([ended.status, contentsOf(cwd)], [status, before]);
  });
}

test('only a bug shows its stack', async () => {
  const { status, stderr } = await meshloom('mesh a.bdry', { cwd: await project(), ...at('refine', 'throw') });
  assert.is(status, 1);
  assert.match(stderr, /sabotage\n.*bug[^]*\n +at /);
});

test('closed pipes do not cost the mesh', async () => {
  const cwd = await project();
  const onStart = ({ stdout, stderr }) => [stdout, stderr].forEach((stream) => stream.destroy());
  assert.is((await meshloom('mesh a.bdry --min-angle 34', { cwd, onStart })).status, 0);
  assert.match(contentsOf(cwd)['a.msh'], /\$EndElements\n$/);
});

test('a read from a silent pipe can be interrupted', async () => {
  const cwd = scratch();
  execFileSync('mkfifo', [join(cwd, 'a.stl')]);
  let writer;
  // A pipe opens once it has a reader.
  const onStart = (child) => (writer = open(join(cwd, 'a.stl'), 'w').finally(() => child.kill('SIGINT')));
  const { status, stderr } = await meshloom('mesh a.stl', { cwd, onStart });
  await (await writer).close();
  assert.equal([status, stderr], [130, 'meshloom: interrupted\n']);
});

for (const [what, status, message, entries] of [
  ['SIGTERM', 143, /^meshloom: interrupted\n$/, 0],
  ['kill', 3, /^failed: a.bdry: .*killed.*\n$/, 1],
]) {
  test(`a batch whose job meets ${what} while it writes leaves only its report`, async () => {
    const cwd = await project();
    const before = contentsOf(cwd);
    const where = 'write 2';
    const ended = await meshloom('batch a.bdry --to msh --to vtu -t 1', { cwd, fault: { what, where } });
    const { 'batch.jsonl': report, ...rest } = contentsOf(cwd);
    assert.match(ended.stderr, message);
    assert.equal([ended.status, report.split('\n').length - 1, rest], [status, entries, before]);
  });
}

test('a batch whose report fills the disk leaves no half line', async () => {
  const cwd = await project();
  const { status, stderr } = await meshloom('batch a.bdry --no-output -t 1', { cwd, before: 'ulimit -f 1' });
  assert.equal([status, stderr], [2, 'meshloom: batch.jsonl: cannot be written: file too large\n']);
  assert.is(contentsOf(cwd)['batch.jsonl'], '');
});

test.run();
