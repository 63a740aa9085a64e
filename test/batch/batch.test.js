import { appendFileSync, mkdirSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { shareCores } from '../../dist/src/batch/batch.js';
import { Lane } from '../../dist/src/batch/lane.js';
import { planJobs } from '../../dist/src/batch/plan.js';
import { runIn } from '../support/command.js';
import { scratch, SQUARE, TETRAHEDRON } from '../support/files.js';

/** At the size that the tests ask for, this has millions of cells where the unit square has a few. */
const VAST = SQUARE.replace('1 0\n1 1\n0 1', '2000 0\n2000 2000\n0 2000');

const entriesOf = (report) => report.trimEnd().split('\n').map(JSON.parse);
const jobOn = (folder, name) => ({
  verb: 'mesh',
  input: join(folder, name),
  outputs: [],
  options: { size: 0.5, threads: 1 },
});

test('a folder gives each input once, and outputs that neither clash nor become inputs', () => {
  const names = ['a.stl', 'a.obj', 'b.poly', 'b.node', 'c.node', 'c.out.node', 'd.off.gz', '.e.stl', 'notes.txt'];
  const folder = scratch(Object.fromEntries(names.map((name) => [name, ''])));
  mkdirSync(join(folder, 'sub'));
  writeFileSync(join(folder, 'sub/a.stl'), '');
  const planned = (plan) =>
    planJobs({ verb: 'mesh', options: {}, paths: [folder, join(folder, 'b.poly')], ...plan })
      .map(({ outputs }) => relative(folder, outputs[0]))
      .join(' ');
  assert.is(planned({ suffixes: ['.vtu'] }), 'a.obj.vtu a.stl.vtu b.vtu c.vtu d.vtu sub/a.vtu');
  assert.match(planned({ suffixes: ['.node'] }), ' b.out.node c.out.node ');
  assert.match(planned({ suffixes: ['.node'], outFolder: join(folder, 'to') }), / to\/d.node to\/sub\/a.node$/);
});

test('the cores are shared among jobs first, then among threads', () => {
  assert.equal(shareCores(64, 200, {}), { processes: 64, threads: 1 });
  assert.equal(shareCores(64, 3, {}), { processes: 3, threads: 21 });
  assert.equal(shareCores(64, 200, { threads: 8 }), { processes: 8, threads: 8 });
  assert.equal(shareCores(2, 200, { jobs: 5 }), { processes: 5, threads: 1 });
});

test('one failure costs one job, and --resume runs only what is failed, changed or missing', async () => {
  const cwd = scratch({
    'a.bdry': SQUARE,
    'b.smesh': TETRAHEDRON,
    'c.bdry': SQUARE,
    'd.bdry': SQUARE,
    'bad.bdry': '4',
  });
  const line = 'batch . --out-dir out --to vtu --json --resume';
  const first = await runIn(cwd, line);
  assert.equal(
    [first.status, first.made.join(' ')],
    [2, 'out out/a.vtu out/b.vtu out/batch.jsonl out/c.vtu out/d.vtu'],
  );
  assert.match(first.stderr, /^failed: bad\.bdry/);
  const { report } = entriesOf(first.read('out/batch.jsonl')).find(({ input }) => input === 'b.smesh');
  assert.match(first.read('out/b.vtu'), `NumberOfPoints="${report.vertices}"`);

  writeFileSync(join(cwd, 'bad.bdry'), SQUARE);
  appendFileSync(join(cwd, 'c.bdry'), '\n');
  rmSync(join(cwd, 'out/d.vtu'));
  appendFileSync(join(cwd, 'out/batch.jsonl'), '{"status":"do');
  const second = await runIn(cwd, line);
  const again = entriesOf(second.read('out/batch.jsonl')).slice(5);
  assert.equal([second.status, again.map(({ input }) => input).sort()], [0, ['bad.bdry', 'c.bdry', 'd.bdry']]);
  assert.is(JSON.parse((await runIn(cwd, `${line} -r 2`)).stdout).skipped, 0);
});

test('shards of a list cover every job once', async () => {
  const cwd = scratch({
    'a.bdry': SQUARE,
    'b.bdry': SQUARE,
    'c.bdry': SQUARE,
    list: '\uFEFFc.bdry\r\n# no\r\n\r\n"a.bdry"\r\nb.bdry',
  });
  const shard = async (i) => (await runIn(cwd, `batch --list list -j 1 --shard ${i}/2`)).made;
  assert.equal(await shard(1), ['a.msh', 'batch-1-of-2.jsonl', 'c.msh']);
  assert.equal(await shard(2), ['b.msh', 'batch-2-of-2.jsonl']);
});

test('a job past a limit, or whose process is killed, fails alone; small jobs share a process', async () => {
  const folder = scratch({ 'small.bdry': SQUARE, 'vast.bdry': VAST });
  const limits = {};
  const lane = new Lane(limits, new AbortController().signal);
  const processId = () => lane.child.id;
  const small = async () => assert.ok((await lane.run(jobOn(folder, 'small.bdry'))).report.cells);
  const vast = async () => (await lane.run(jobOn(folder, 'vast.bdry'))).error;
  try {
    await small();
    const first = processId();
    await small();
    assert.is(processId(), first);
    setTimeout(() => process.kill(first, 'SIGKILL'), 50);
    assert.match((await vast()).message, 'process was killed');
    limits.timeLimit = 0.05;
    assert.is((await vast()).limit, 'time');
    Object.assign(limits, { timeLimit: undefined, memoryLimit: 150 * 2 ** 20 });
    assert.is((await vast()).limit, 'memory');
    await small();
  } finally {
    await lane.close();
  }
});

test('an interrupted batch keeps the lines of its finished jobs', async () => {
  // The comment makes it the larger file, which runs first.
  const cwd = scratch({ 'small.bdry': `${SQUARE}# ${'.'.repeat(99)}\n`, 'vast.bdry': VAST, 'batch.jsonl': '' });
  const onStart = (child) => {
    const report = join(cwd, 'batch.jsonl');
    const watcher = watch(report, () => {
      if (!readFileSync(report).length) return;
      watcher.close();
      child.kill('SIGINT');
    }).unref();
  };
  const { status, made, read } = await runIn(cwd, 'batch . -j 1 -t 1 --size 0.5', { onStart });
  assert.equal([status, made, entriesOf(read('batch.jsonl')).length], [130, ['small.msh'], 1]);
});

const REFUSALS = {
  'batch a.bdry --shard 0/2': /I from 1 to N/,
  'batch a.bdry --memory-limit 500': /such as 500M/,
  'batch a.bdry --to .xyz': /\.xyz/,
  'batch a.bdry --improve --size 2': /size does not apply to improvement/,
  'batch a.bdry --report a.bdry': /would replace the input/,
};

test('what is wrong for every job is refused before any runs', async () => {
  for (const [line, cause] of Object.entries(REFUSALS)) {
    const { status, stderr, made } = await runIn(scratch({ 'a.bdry': SQUARE }), line);
    assert.equal([status, made], [2, []]);
    assert.match(stderr, cause);
  }
});

test.run();
