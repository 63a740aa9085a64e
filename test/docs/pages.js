/** The README and the pages of the manual, each as its prose and its fenced blocks. */
import { readdirSync, readFileSync } from 'node:fs';
import { projectFile } from '../support/files.js';

const FENCE = /^ *```(\S*) ?(.*)\n([^]*?)^ *```$/gm;

function pageAt(path) {
  const text = readFileSync(projectFile(path), 'utf8');
  const blocks = [...text.matchAll(FENCE)].map(([, language, file, code]) => ({ language, file, code }));
  return { path, text, prose: text.replace(FENCE, ''), blocks };
}

export const DOCS = readdirSync(projectFile('docs'), { recursive: true }).map((name) => `docs/${name}`);

export const PAGES = ['README.md', ...DOCS.filter((path) => path.endsWith('.md')).sort()].map(pageAt);

/** All of a page's blocks in one language, as one program. */
export const programOf = ({ blocks }, wanted) =>
  blocks
    .filter(({ language }) => language === wanted)
    .map(({ code }) => code)
    .join('\n');
