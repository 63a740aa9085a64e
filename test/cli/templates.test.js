import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeMesh } from '../../dist/src/index.js';
import { runIn } from '../support/command.js';
import { scratch, SQUARE } from '../support/files.js';
import { grid } from '../support/grids.js';

const PAIR = 'newfile xy\nverts: coords\nnewfile mesh\nncells\ncells: verts region\nbfaces: verts bc\n';

async function done(folder, line) {
  const result = await runIn(folder, line);
  assert.is(result.status, 0, result.stderr);
  return result;
}

test('the verbs read and write by templates, and keep their inputs', async () => {
  const folder = scratch({ 'a.bdry': SQUARE, pair: PAIR });
  const { made, stdout } = await done(folder, 'tri -i a --out-template pair --threads 1');
  assert.equal(made, ['a.mesh', 'a.msg', 'a.qual', 'a.xy']);
  assert.match(stdout, 'a.xy, a.mesh');
  const both = '--in-template pair --out-template pair';
  assert.equal((await done(folder, `improve a.mesh -t 1 ${both}`)).made, ['a.out.mesh', 'a.out.xy']);
  assert.equal((await done(folder, `convert a.out -o b -o b.vtu ${both}`)).made, ['b.mesh', 'b.vtu', 'b.xy']);
  const refused = await runIn(folder, 'convert b.vtu -o b.vtu --out-template pair');
  assert.match(refused.stderr, '--out-template needs an output that ends in .xy');
  assert.match((await runIn(folder, `convert a -o a.xy ${both}`)).stderr, /would replace the input/);
});

test('t2d takes its templates from the working folder, and t3d refuses a flat mesh', async () => {
  const folder = scratch({ 't2d_out.template': PAIR });
  await writeMesh(join(folder, 'a.mesh'), grid(2, 2));
  assert.equal((await done(folder, 't2d -i a')).made, ['a.out.mesh', 'a.out.xy']);
  const { status, stderr } = await runIn(folder, 't3d -i a.out --in-template t2d_out.template');
  assert.equal([status, /is a 2D mesh/.test(stderr)], [2, true]);
});

test('a batch finds and writes the files of a template, and does a job again if that changes', async () => {
  const folder = scratch({ pair: PAIR });
  await writeMesh(join(folder, 'a'), grid(2, 2), { template: { text: PAIR } });
  const line = 'batch . --improve --in-template pair --out-template pair --to vtu -t 1 --resume --json';
  assert.equal((await done(folder, line)).made, ['a.out.mesh', 'a.out.vtu', 'a.out.xy', 'batch.jsonl']);
  assert.is(JSON.parse((await done(folder, line)).stdout).skipped, 1);
  writeFileSync(join(folder, 'pair'), `${PAIR}# end\n`);
  assert.is(JSON.parse((await done(folder, line)).stdout).done, 1);
});

test.run();
