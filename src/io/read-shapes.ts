import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Geometry } from '../geometry/geometry.js';
import { formatNamedBy, readGeometry } from './read-geometry.js';
import { loadInput } from './read/reading.js';
import { Tokens } from './read/tokens.js';

/**
 * Reads the curves or surfaces for `insert`: a geometry file, or a list, which is a count and then that many paths.
 * A path is tried from the working directory, and then from the list's.
 */
export async function readShapes(path: string, options: { signal?: AbortSignal } = {}): Promise<Geometry[]> {
  const tokens = formatNamedBy(path) ? undefined : new Tokens(path, (await loadInput(path, options.signal)).bytes);
  if (!tokens || !isList(tokens.fork())) return [await readGeometry(path, options)];
  const count = tokens.integer('the number of files', 1);
  const find = (name: string): string | undefined =>
    [name, resolve(dirname(path), name)].find((file) => existsSync(file));
  const shapes: Geometry[] = [];
  while (!tokens.done) {
    const { line } = tokens;
    // A name that has its line to itself may hold spaces.
    const name = find(tokens.fork().takeLine().trim()) ? tokens.takeLine().trim() : tokens.wordAsWritten('a file');
    shapes.push(await readGeometry(find(name) ?? tokens.fail(`there is no file ${name}`, line), options));
  }
  if (shapes.length !== count) tokens.fail(`the list promises ${count} files, and names ${shapes.length}`);
  return shapes;
}

/** In every geometry that opens with a number, another follows. */
function isList(tokens: Tokens): boolean {
  if (!/^\d+$/.test(tokens.peek() ?? '')) return false;
  tokens.skip();
  return Number.isNaN(tokens.peekNumber());
}
