import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { projectFile } from './support/files.js';

const SOURCES = ['src', 'threads'].flatMap((root) =>
  readdirSync(projectFile(root), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => `${root}/${file.replaceAll(sep, '/')}`),
);

const IMPORTS = SOURCES.flatMap((from) =>
  [...readFileSync(projectFile(from), 'utf8').matchAll(/(?:im|ex)port( type)?\b[^;]*?'(\.[^']*)\.js'/g)].map(
    ([, typeOnly, path]) => ({ from, to: `${posix.join(posix.dirname(from), path)}.ts`, typeOnly }),
  ),
);

/** A cycle among the edges, as its nodes in order; or undefined. */
function cycleIn(edges) {
  const done = new Set();
  const visit = (node, path) => {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    if (done.has(node)) return undefined;
    for (const [from, to] of edges) {
      const cycle = from === node && to !== node && visit(to, [...path, node]);
      if (cycle) return cycle;
    }
    done.add(node);
  };
  return edges.map(([from]) => visit(from, [])).find(Boolean);
}

test('the search finds a cycle', () => {
  assert.equal(cycleIn(['ab', 'bc', 'cd', 'db'].map((edge) => [...edge])), [...'bcdb']);
});

test('no module loads itself through others', () => {
  assert.ok(IMPORTS.length > SOURCES.length);
  assert.equal(cycleIn(IMPORTS.filter(({ typeOnly }) => !typeOnly).map(({ from, to }) => [from, to])), undefined);
});

test('imports between folders run one way, those of types too', () => {
  const folderOf = (file) => file.match(/^threads|^src\/[^/]+/)[0];
  assert.equal(cycleIn(IMPORTS.map(({ from, to }) => [folderOf(from), folderOf(to)])), undefined);
});

test("imports between the pipeline's folders run one way", () => {
  const folderOf = (file) => file.match(/^src\/pipeline\/[^/]+\//)?.[0];
  const edges = IMPORTS.map(({ from, to }) => [folderOf(from), folderOf(to)]).filter((ends) => ends.every(Boolean));
  assert.ok(edges.length > 0);
  assert.equal(cycleIn(edges), undefined);
});

test.run();
