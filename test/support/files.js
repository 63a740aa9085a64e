import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as assert from 'uvu/assert';

const root = mkdtempSync(join(tmpdir(), 'meshloom-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

export const projectFile = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A new folder with the given files, which is removed on exit. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(root, 'case-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export async function rejects(promise, code, message = /./) {
  const error = await promise.then(
    () => assert.unreachable(`should fail with ${code}`),
    (failure) => failure,
  );
  assert.is(error.code, code, error.message);
  assert.match(error.message, message);
}

export const SQUARE = '4 4\n0 0\n1 0\n1 1\n0 1\npolyline r 1 b 7 5 0 1 2 3 0\n';
export const TETRAHEDRON = 'poly 4 4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 1 2 5\n3 0 3 1\n3 0 2 3\n3 1 3 2\n';
