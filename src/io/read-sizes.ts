import type { Sizes } from '../geometry/sizes.js';
import { finish, loadInput, pausesAt, type Reading } from './read/reading.js';
import { AXES, cellsIn, readTitles } from './read/spreadsheet.js';
import type { Tokens } from './read/tokens.js';
import { quoted } from './wording.js';

const FORMS = "'index size', 'x y size' or 'x y z size'";

/**
 * Reads rows of `index size`, `x y size` or `x y z size`. An index counts the vertices of the input's own file from 0,
 * including any that reading it dropped or joined.
 */
export async function readSizes(path: string, { signal }: { signal?: AbortSignal } = {}): Promise<Sizes> {
  return finish(readRows(cellsIn(await loadInput(path, signal))), signal);
}

/** Titles must agree with what the columns are taken for. */
function skipTitles(tokens: Tokens): void {
  const titles = readTitles(tokens);
  if (!titles.length || tokens.done) return;
  const width = tokens.wordsOnLine;
  const places = width === 2 ? [/^(i|id|index|node|vertex)$/] : AXES.slice(0, width - 1);
  if (titles.length === width && places.every((place, k) => place.test(titles[k]))) return;
  tokens.fail(
    `expected the titles ${FORMS} over ${countOf(width)}, but found ${quoted(titles.join(' '))}`,
    tokens.lastLine,
  );
}

function* readRows(tokens: Tokens): Reading<Sizes> {
  skipTitles(tokens);
  const width = tokens.wordsOnLine;
  if (width < 2 || width > 4) tokens.fail(`expected rows of ${FORMS}, but found ${countOf(width)}`);
  const [places, values, lines]: number[][] = [[], [], []];
  while (!tokens.done) {
    if (pausesAt(lines.length)) yield;
    lines.push(tokens.line);
    for (let k = 1; k < width; k++) {
      places.push(width === 2 ? tokens.integer('a vertex index') : tokens.number('a coordinate'));
      tokens.needOnLine(`${countOf(width)} as on line ${lines[0]}`);
    }
    if (!(tokens.peekNumber() > 0)) tokens.unexpected('a positive size');
    values.push(tokens.number('a positive size'));
    if (tokens.lineGoesOn) tokens.fail(`expected ${countOf(width)} as on line ${lines[0]}, but the line goes on`);
  }
  const rows = { values: Float64Array.from(values), source: { file: tokens.file, lines: Int32Array.from(lines) } };
  return width === 2 ? { vertices: Int32Array.from(places), ...rows } : { points: Float64Array.from(places), ...rows };
}

const countOf = (columns: number): string => (columns === 1 ? 'one column' : `${columns || 'no'} columns`);
