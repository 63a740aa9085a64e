import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { projectFile, scratch } from '../support/files.js';

test('the bundles run only while they match the compiled modules, and give the same mesh', () => {
  const cwd = scratch();
  for (const part of ['bin', 'dist', 'package.json']) cpSync(projectFile(part), join(cwd, part), { recursive: true });
  symlinkSync(projectFile('node_modules'), join(cwd, 'node_modules'));
  const [record, bundles] = [join(cwd, 'dist/.tsbuildinfo'), join(cwd, 'dist/src/bundle')];
  cpSync(record, join(bundles, 'tsbuildinfo'));
  appendFileSync(join(cwd, 'dist/src/cli/main.js'), "console.log('plain');");
  const run = (...args) => execFileSync(process.execPath, ['bin/meshloom.js', ...args], { cwd, encoding: 'utf8' });
  const mesh = (output) => run('mesh', projectFile('examples/bracket.bdry'), '--reproducible', '-o', output);

  assert.not.match(mesh('bundled.msh'), 'plain');
  const caches = readdirSync(bundles).flatMap((name) => (name.endsWith('.cache') ? join(bundles, name) : []));
  caches.forEach((cache, i) => (i % 2 ? rmSync(cache) : writeFileSync(cache, 'foreign')));
  assert.not.match(run('--version'), 'plain');
  appendFileSync(record, ' ');
  assert.match(mesh('plain.msh'), 'plain');
  assert.equal(readFileSync(join(cwd, 'plain.msh')), readFileSync(join(cwd, 'bundled.msh')));
  rmSync(bundles, { recursive: true });
  assert.match(run('--version'), 'plain');
});

test.run();
