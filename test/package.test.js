import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { projectFile, scratch } from './support/files.js';

/** The declarations that a user's compiler reads, starting from one file. */
function declarationsFrom(entry) {
  const texts = new Map([[entry, readFileSync(entry, 'utf8')]]);
  for (const [file, text] of texts) {
    for (const [, name] of text.matchAll(/from '(\.[^']*)\.js'/g)) {
      const path = join(dirname(file), `${name}.d.ts`);
      if (!texts.has(path)) texts.set(path, readFileSync(path, 'utf8'));
    }
  }
  return texts;
}

test('the packed files run, with only the declared dependencies beside them', () => {
  const cwd = scratch();
  const run = (command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  // `true` as the shell skips the build, which npm would run even with --ignore-scripts.
  const [{ filename }] = JSON.parse(run('npm', 'pack', projectFile('.'), '--json', '--offline', '--script-shell=true'));
  const installed = join(cwd, 'node_modules/meshloom');
  mkdirSync(installed, { recursive: true });
  run('tar', '-xzf', filename, '-C', installed, '--strip-components=1');
  const { bin, dependencies, types } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) {
    symlinkSync(projectFile(`node_modules/${name}`), join(cwd, 'node_modules', name));
  }

  // A user may not have the types of Node.
  for (const [file, text] of declarationsFrom(join(installed, types)))
    assert.not.match(text, /\bBuffer\b|NodeJS\.|from '[^.]/, file);
  for (const part of ['src', 'test', 'bench', 'bin/bundle.mjs']) assert.not(existsSync(join(installed, part)), part);
  const licences = readFileSync(join(installed, 'dist/src/bundle/LICENSES.md'), 'utf8');
  // Only a batch needs tinypool, and it runs the plain modules.
  for (const name of Object.keys(dependencies)) assert.is(licences.includes(`# ${name}\n`), name !== 'tinypool', name);

  const totals = run(join(installed, bin.meshloom), 'batch', join(installed, 'examples'), '--out-dir', 'out', '--json');
  assert.ok(JSON.parse(totals).done >= 2);
  // Without the plain commands, only the bundles can answer.
  rmSync(join(installed, 'dist/src/cli'), { recursive: true });
  assert.match(run(join(installed, bin.meshloom), 'check', 'out/bracket.msh'), 'tetrahedra');
  run(join(installed, bin.meshloom), 'view', 'out/bracket.msh', '-o', 'page.html');
  assert.match(readFileSync(join(cwd, 'page.html'), 'utf8'), /Copyright .* three\.js authors/);
  const program = `import { checkMesh, readMesh } from 'meshloom';
    console.log((await checkMesh(await readMesh('out/bracket.msh'))).dimension);`;
  assert.match(run(process.execPath, '--input-type=module', '-e', program), '3');
});

test.run();
