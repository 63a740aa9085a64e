import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { groupLimit } from '../../dist/threads/memory.js';
import { scratch } from '../support/files.js';

function limitUnder(groups, limits) {
  const root = scratch();
  const files = Object.entries(limits).map(([name, limit]) => [`sys/fs/cgroup/${name}`, `${limit}\n`]);
  for (const [name, content] of [['proc/self/cgroup', groups], ...files]) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return groupLimit(root);
}

test('the least limit of the control groups above the process counts, in either layout', () => {
  const slurm = { 'job/memory.max': 4e9, 'job/step/memory.max': 2e9, 'job/step/task/memory.max': 'max' };
  assert.is(limitUnder('0::/job/step/task\n', slurm), 2e9);
  // A container sees its own group as the root, whatever its name.
  assert.is(limitUnder('5:cpu:/a\n4:memory:/docker/abc\n0::/\n', { 'memory/memory.limit_in_bytes': 5e8 }), 5e8);
  assert.is(limitUnder('0::/user\n', { 'user/memory.max': 'max' }), Infinity);
  assert.is(groupLimit(scratch()), Infinity);
});

test.run();
