import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { text } from 'node:stream/consumers';
import { projectFile } from '../support/files.js';

/**
 * Runs a script of the project with the saboteur. The status is the one that a shell would show.
 * @param line The script and its arguments, and any redirections.
 * @param before A shell command to run first, such as `ulimit`.
 */
export async function sabotaged(line, { cwd, fault = {}, before = ':', flags = '', onStart } = {}) {
  const NODE_OPTIONS = `--require ${JSON.stringify(projectFile('test/faults/saboteur.cjs'))} ${flags}`;
  const env = { ...process.env, NO_COLOR: undefined, NODE_OPTIONS, FAULT: JSON.stringify(fault) };
  const command = ['-c', `${before}; exec "$0" "$1"${line}`, process.execPath, projectFile('')];
  const child = spawn('sh', command, { cwd, env, timeout: 1_800_000, killSignal: 'SIGKILL' });
  onStart?.(child);
  const said = (stream) => (stream.destroyed ? '' : text(stream));
  const [stdout, stderr, [code, signal]] = await Promise.all([
    said(child.stdout),
    said(child.stderr),
    once(child, 'close'),
  ]);
  return { status: code ?? 128 + constants.signals[signal], stdout, stderr };
}
