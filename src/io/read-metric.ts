import type { Metric } from '../geometry/sizes.js';
import { finish, loadInput, pausesAt, type Reading } from './read/reading.js';
import { cellsIn } from './read/spreadsheet.js';
import type { Tokens } from './read/tokens.js';

const ROW = "five columns, 'x y m11 m12 m22'";

/** Reads GRUMMP's `.metric` file: the dimension, which may be left out, and a row `x y m11 m12 m22` for each vertex. */
export async function readMetric(path: string, { signal }: { signal?: AbortSignal } = {}): Promise<Metric> {
  return finish(readRows(cellsIn(await loadInput(path, signal))), signal);
}

function* readRows(tokens: Tokens): Reading<Metric> {
  // GRUMMP takes 3 for 2 as well.
  if (tokens.wordsOnLine % 5 === 1) tokens.integer('the dimension', 2, 3);
  if (tokens.done) tokens.fail(`expected rows of ${ROW}, but the file ends`);
  const [points, values, lines]: number[][] = [[], [], []];
  while (!tokens.done) {
    if (pausesAt(lines.length)) yield;
    lines.push(tokens.line);
    for (let k = 0; k < 5; k++) {
      if (k) tokens.needOnLine(ROW);
      (k < 2 ? points : values).push(tokens.number(k < 2 ? 'a coordinate' : 'a component of the tensor'));
    }
    if (tokens.lineGoesOn) tokens.fail(`expected ${ROW}, but the line goes on`);
  }
  const source = { file: tokens.file, lines: Int32Array.from(lines) };
  return { points: Float64Array.from(points), values: Float64Array.from(values), source };
}
