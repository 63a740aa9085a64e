import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Geometry } from '../geometry/geometry.js';
import { formatNamedBy, readGeometry } from './read-geometry.js';
import { loadInput } from './read/reading.js';
import { Tokens } from './read/tokens.js';
import { excerpt } from './wording.js';

const LONGEST_PATH = 150;

/**
 * Reads the curves or surfaces for `insert`: a geometry file, or a list, which is a count and then that many paths.
 * A path is tried from the working directory, and then from the list's.
 */
export async function readShapes(path: string, options: { signal?: AbortSignal } = {}): Promise<Geometry[]> {
  const tokens = formatNamedBy(path) ? undefined : new Tokens(path, (await loadInput(path, options.signal)).bytes);
  if (!tokens || !isList(tokens.fork())) return [await readGeometry(path, options)];
  const shapes: Geometry[] = [];
  for (const file of readList(tokens)) shapes.push(await readGeometry(file, options));
  return shapes;
}

function readList(tokens: Tokens): string[] {
  const count = tokens.integer('the number of files', 1);
  const find = (name: string): string | undefined =>
    [name, resolve(dirname(tokens.file), name)].find((file) => existsSync(file) && !statSync(file).isDirectory());
  const files: string[] = [];
  while (!tokens.done) {
    const { line } = tokens;
    // A name that has its line to itself may hold spaces.
    const name = find(tokens.fork().takeLine()) ? tokens.takeLine() : tokens.wordAsWritten('a file');
    files.push(find(name) ?? tokens.fail(`there is no file ${excerpt(name, LONGEST_PATH)}`, line));
  }
  if (files.length !== count) tokens.fail(`the list promises ${count} files, and names ${files.length}`);
  return files;
}

/** In every geometry that opens with a number, another follows. */
function isList(tokens: Tokens): boolean {
  if (!/^\d+$/.test(tokens.peek() ?? '')) return false;
  tokens.skip();
  return Number.isNaN(tokens.peekNumber());
}
