import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { projectFile } from './files.js';

const EXECUTABLE = projectFile('bin/meshloom.js');

/**
 * Runs a command line, or a list of words, in a folder, perhaps through a link of another name. `made` lists what it
 * left there.
 */
export async function runIn(cwd, line, { link, onStart } = {}) {
  if (link) symlinkSync(EXECUTABLE, join(cwd, link));
  const listing = () => readdirSync(cwd, { recursive: true });
  const before = listing();
  // uvu sets FORCE_COLOR, and Node warns if NO_COLOR is set as well.
  const env = { ...process.env, NO_COLOR: undefined };
  const words = Array.isArray(line) ? line : line.split(' ');
  const child = spawn(link ? join(cwd, link) : EXECUTABLE, words, { cwd, env, timeout: 120000 });
  onStart?.(child, cwd);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const made = listing().filter((name) => !before.includes(name));
  return { status, stdout, stderr, made: made.sort(), read: (name) => readFileSync(join(cwd, name), 'utf8') };
}
