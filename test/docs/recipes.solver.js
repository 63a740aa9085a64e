import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PAGES } from './pages.js';
import { folderFor, runCommands } from './run-page.js';

/** The least that makes a folder an OpenFOAM case. */
const CASE = {
  controlDict: 'deltaT 1; writeInterval 1; writePrecision 17;',
  fvSchemes: 'gradSchemes {} divSchemes {} laplacianSchemes {}',
  fvSolution: '',
};
/** The settings that the page gives for Debian's builds. A user's own win. */
const { WM_PROJECT_DIR = '/usr/share/openfoam', FF_LOADPATH = '/usr/lib/freefem++' } = process.env;

test('the recipes of docs/solvers.md work with the real solvers', async () => {
  const page = PAGES.find(({ path }) => path === 'docs/solvers.md');
  const folder = folderFor(page);
  for (const [name, entries] of Object.entries(CASE)) {
    const header = `FoamFile { version 2.0; format ascii; class dictionary; object ${name}; }`;
    writeFileSync(join(folder, 'system', name), `${header}\n${entries}\n`);
  }
  const printed = await runCommands(page, folder, { env: { WM_PROJECT_DIR, FF_LOADPATH } });
  assert.match(printed, /Coupled point location match[^]*^Mesh OK\.$/m);
  assert.match(printed, 'Job finished');
  assert.not.match(printed, '*ERROR');
  // A unit flux along a plate of length 4 gives 4, and the hole adds to that.
  const greatest = Number(/^greatest value (\S+)/m.exec(printed)[1]);
  assert.ok(greatest > 4 && greatest < 6, `${greatest}`);
});

test.run();
