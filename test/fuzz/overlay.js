/** Serves this thread's reads of files without the disk or the thread pool, which would take most of a run's time. */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const contents = new Map();

fs.promises.stat = async (path) => (contents.has(path) ? { isFile: () => true } : fs.statSync(path));
fs.promises.readFile = async (path) => (contents.has(path) ? Buffer.from(contents.get(path)) : fs.readFileSync(path));
syncBuiltinESMExports();

/** Runs `body` while each path seems to have the content that it is paired with. */
export async function withFiles(files, body) {
  for (const [path, content] of files) contents.set(path, content);
  try {
    return await body();
  } finally {
    for (const [path] of files) contents.delete(path);
  }
}
