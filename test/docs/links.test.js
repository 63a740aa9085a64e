import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { projectFile } from '../support/files.js';
import { DOCS, PAGES } from './pages.js';

const exists = (path) => existsSync(projectFile(path));

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = ({ prose }) =>
  [...prose.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** A page's links and pictures within the project, each as its path from the root and its anchor. */
const linksOf = ({ path, prose }) =>
  [...prose.replace(/`[^`]*`/g, '').matchAll(/\]\(([^)]*)\)|src="([^"]*)"/g)]
    .map(([, link, picture]) => (link ?? picture).split('#'))
    .filter(([target]) => !target.includes('://'))
    .map(([target, anchor]) => ({ to: target ? posix.join(posix.dirname(path), target) : path, anchor }));

test('every link leads to a file, and every anchor to a heading', () => {
  const anchors = new Map(PAGES.map((page) => [page.path, anchorsOf(page)]));
  const broken = PAGES.flatMap((page) =>
    linksOf(page)
      .filter(({ to, anchor }) => !exists(to) || (anchor && !anchors.get(to)?.includes(anchor)))
      .map(({ to, anchor = '' }) => `${page.path}: ${to}#${anchor}`),
  );
  assert.equal(broken, []);
});

test('the README lists every page, and every picture is shown', () => {
  const linked = (pages) => new Set(pages.flatMap(linksOf).map(({ to }) => to));
  const [listed, shown] = [linked(PAGES.slice(0, 1)), linked(PAGES)];
  const files = DOCS.filter((path) => posix.extname(path));
  assert.equal(
    files.filter((path) => !(path.endsWith('.md') ? listed : shown).has(path)),
    [],
  );
});

test('every path of the project that a page names exists', () => {
  const PATH = /(?<![\w/.-])(?:src|threads|test|bench|bin|docs|examples|\.ci)\/[\w/.-]*\w/g;
  // GRUMMP's programs name a geometry by its stem.
  const isThere = (named) => ['', '.bdry', '.smesh', '.stl'].some((suffix) => exists(named + suffix));
  const missing = PAGES.flatMap(({ path, text }) =>
    (text.match(PATH) ?? []).filter((named) => !isThere(named)).map((named) => `${path}: ${named}`),
  );
  assert.equal(missing, []);
});

test('every page that the code names exists', () => {
  const sources = ['src', 'threads', 'test', 'bench', 'bin', 'examples'].flatMap((folder) =>
    readdirSync(projectFile(folder), { recursive: true })
      .filter((name) => /\.(ts|m?js)$/.test(name))
      .map((name) => `${folder}/${name}`),
  );
  const missing = sources.flatMap((path) =>
    (readFileSync(projectFile(path), 'utf8').match(/\bdocs\/[\w/-]+\.md/g) ?? [])
      .filter((named) => !exists(named))
      .map((named) => `${path}: ${named}`),
  );
  assert.equal(missing, []);
});

test.run();
