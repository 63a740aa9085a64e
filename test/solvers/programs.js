/** Runs the programs that the solver tests need, and says what to install if one is missing. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import * as assert from 'uvu/assert';

/** Debian's builds do not find their own files without these. A user's own settings win. */
const DEBIAN = { WM_PROJECT_DIR: '/usr/share/openfoam', FF_LOADPATH: '/usr/lib/freefem++' };
const env = { ...Object.fromEntries(Object.entries(DEBIAN).filter(([, path]) => existsSync(path))), ...process.env };

/** Debian's Python modules belong to this interpreter, whichever is first on the path. */
export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

/**
 * Returns a function that runs a program in a folder and gives its output. The program must succeed.
 * @param packages Those of Debian's that hold the program.
 * @param lacking Matches the output of a program that is there, but lacks a part.
 */
export const programsFrom =
  (packages, lacking) =>
  (cwd, program, ...args) => {
    const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8', timeout: 120000 });
    if (error?.code === 'ENOENT' || (status !== 0 && lacking?.test(stdout + stderr))) {
      const advice = `apt-get install --no-install-recommends ${packages}`;
      throw new Error(`This test needs ${program}, which is missing or incomplete. On Debian, run: ${advice}`);
    }
    assert.is(status, 0, `${program} ${args.join(' ')} failed: ${error ?? ''}\n${stdout}${stderr}`);
    return stdout;
  };

/** Prints a measured figure, if `FIGURES` is set. */
export const figure = (text) => process.env.FIGURES && console.log(text);
