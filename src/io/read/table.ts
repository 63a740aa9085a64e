/** Rows of numbers, perhaps under a line of titles and a line of counts, as in .data and .points files. */
import { IntList } from '../../mesh/int-list.js';
import { roomFor } from '../../mesh/conform/elements.js';
import { type Input, pausesAt, type Reading } from './reading.js';
import { countWarnings } from './records.js';
import { Tokens } from './tokens.js';

export interface Table {
  file: string;
  rows: number;
  /** The numbers in a row; 0 if there is no row. */
  width: number;
  numbers: Float64Array;
  /** The number of values in each row after the coordinates, if the line of counts gives it. */
  valueCount?: number;
  /** The line on which a row starts. */
  lineOf(row: number): number;
  warnings: string[];
}

const OPENING_BYTES = 1 << 14;
/** As C, Fortran, Python and Windows print them. */
const NOT_A_NUMBER = /^[+-]?(nan(\(\w*\))?|1\.#(ind|[qs]nan)\d*)$/;
const INFINITE = /^[+-]?(inf(inity)?|1\.#inf\d*)$/;

/** A comma separates, unless some line looks like numbers with decimal commas. */
function tokensOf({ path, bytes }: Input): Tokens {
  const text = new Tokens(path, bytes).bytes;
  const opening = text.toString('latin1', 0, OPENING_BYTES).replace(/[#!].*/g, '');
  const decimal = /\d,\d+(e[+-]?\d+)?[ \t;]+[+-]?\d|\d[ \t;]+[+-]?\d+,\d/i.test(opening);
  return new Tokens(path, text, { commas: !decimal });
}

/** The next word as a number, which may be NaN or infinite; undefined if it is none. */
function peekValue(tokens: Tokens): number | undefined {
  const value = tokens.peekNumber();
  if (!Number.isNaN(value)) return value;
  const word = tokens.peek() ?? '';
  if (INFINITE.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  return NOT_A_NUMBER.test(word) ? NaN : undefined;
}

/** A row has at least two numbers, and one with values three. So a line of counts is shorter than the next. */
function readCounts(tokens: Tokens): { promised?: number; valueCount?: number } {
  const words = tokens.wordsOnLine;
  const ahead = tokens.fork();
  for (let i = 0; i < words; i++) ahead.skip();
  if (words !== 1 && !(words === 2 && ahead.wordsOnLine > 2)) return {};
  const promised = tokens.integer('the number of points');
  return { promised, valueCount: words === 2 ? tokens.integer('the number of values for each point') : undefined };
}

export function* readTable(input: Input): Reading<Table> {
  const tokens = tokensOf(input);
  while (!tokens.done && peekValue(tokens) === undefined && /^["']?[\p{L}_%/]/u.test(tokens.peek()!)) {
    const ahead = tokens.fork();
    ahead.skip();
    // A row that starts with a stray word is an error, not a title.
    if (ahead.lineGoesOn && peekValue(ahead) !== undefined) break;
    tokens.skip();
    tokens.skipLine();
  }
  if (tokens.done) tokens.unexpected('rows of numbers');
  const { promised, valueCount } = readCounts(tokens);

  let numbers = new Float64Array(1024);
  let length = 0;
  // For each line: where it starts in `numbers`, and its number in the file.
  const starts = new IntList();
  const lines = new IntList();
  for (; !tokens.done; tokens.skip()) {
    if (pausesAt(length)) yield;
    if (!tokens.lineGoesOn) {
      starts.push(length);
      lines.push(tokens.line);
    }
    numbers = roomFor(numbers, length + 1);
    numbers[length++] = peekValue(tokens) ?? tokens.unexpected('a number');
  }
  const lineCount = starts.length;
  starts.push(length);

  // Fortran wraps long rows, each in the same way.
  const linesPerRow = promised && valueCount && lineCount % promised === 0 ? lineCount / promised : 1;
  const step = [2, 3].includes(starts.items[linesPerRow] - valueCount!) ? linesPerRow || 1 : 1;
  const rows = lineCount / step;
  const width = rows && starts.items[step];
  for (let line = 0; line < lineCount; line += step) {
    const found = starts.items[line + step] - starts.items[line];
    if (found !== width)
      tokens.fail(`expected ${width} numbers, as in the first row, but found ${found}`, lines.items[line]);
  }
  if (rows < (promised ?? 0)) tokens.fail(`the header promises ${promised} points, but the file ends after ${rows}`);
  return {
    file: input.path,
    rows,
    width,
    numbers: numbers.subarray(0, length),
    valueCount,
    lineOf: (row) => lines.items[step * row],
    warnings: countWarnings(promised ?? rows, rows, 'points').map((warning) => `${input.path}: ${warning}`),
  };
}
