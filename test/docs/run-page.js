/** Runs the examples of one page as a reader would, in a folder that holds a copy of examples/. */
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';

import { projectFile, scratch } from '../support/files.js';
import { programOf } from './pages.js';

/** A folder in which meshloom is installed, with the examples and the files that the page shows. */
export function folderFor({ blocks }) {
  const folder = scratch();
  cpSync(projectFile('examples'), join(folder, 'examples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(projectFile('.'), join(folder, 'node_modules/meshloom'));
  symlinkSync(projectFile('bin/meshloom.js'), join(folder, 'node_modules/.bin/meshloom'));
  symlinkSync(projectFile('bin'), join(folder, 'bin'));
  for (const { file, code } of blocks.filter(({ file }) => file)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), code);
  }
  return folder;
}

async function succeeds(cwd, settings, program, ...args) {
  const PATH = [join(cwd, 'node_modules/.bin'), dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { ...process.env, ...settings, PATH, HOME: cwd, PROJECT: projectFile('.') };
  try {
    return (await promisify(execFile)(program, args, { cwd, env, timeout: 300000 })).stdout;
  } catch ({ code, signal, stderr }) {
    throw new Error(`Status ${code ?? signal}\n${stderr.slice(-2000)}`);
  }
}

/**
 * Runs the `sh` blocks in order, and returns what they print. Each command must end with status 0, or with the one in
 * its comment `# status N`. `prelude` is shell code to run first.
 */
export function runCommands(page, folder, { prelude = '', env = {} } = {}) {
  const commands = programOf(page, 'sh').replace(
    /^(.*?) +# status (\d+)\b.*$/gm,
    'status=0; $1 || status=$?; test $status = $2',
  );
  return succeeds(folder, env, 'bash', '-euo', 'pipefail', '-c', `${prelude}\nset -x\n${commands}`);
}

/** Runs the `js` blocks as one module. */
export async function runModule(page, folder) {
  const program = programOf(page, 'js');
  if (!program) return;
  writeFileSync(join(folder, 'page.mjs'), program);
  await succeeds(folder, {}, process.execPath, 'page.mjs');
}
