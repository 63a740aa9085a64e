/** Rows of numbers, perhaps under a line of titles and a line of counts, as in .data and .points files. */
import { IntList } from '../../mesh/int-list.js';
import { roomFor } from '../../mesh/conform/elements.js';
import { excerpt, firstFew } from '../wording.js';
import { asText, type Input, pausesAt, type Reading } from './reading.js';
import { countWarnings } from './records.js';
import { lineAt } from './scanner.js';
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
const SPACE = 32;

/** What a spreadsheet leaves in a cell that failed. It must not pass for a comment. */
const FAILED_CELL = /^#(N\/A|DIV\/0!|VALUE!|REF!|NUM!|NAME\?)/;
/** The titles of the coordinates, also as ParaView writes them. */
const AXES = [/^(x|points[:_]0)$/, /^(y|points[:_]1)$/, /^(z|points[:_]2)$/];

/** Semicolons and quotes count as spaces. So do commas, unless some line looks like numbers with decimal commas. */
function tokensOf({ path, bytes }: Input): Tokens {
  const text = asText(bytes);
  const opening = text.toString('latin1', 0, OPENING_BYTES).replace(/[#!].*/g, '');
  const decimal = /\d,\d+(e[+-]?\d+)?["\t ;]+[+-]?\d|\d[ \t;]+[+-]?\d+,\d|"[+-]?\d+,\d/i.test(opening);
  for (const mark of Buffer.from(';"')) {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at)) text[at] = SPACE;
  }
  const tokens = new Tokens(path, text, { commas: !decimal });
  for (let at = text.indexOf('#'); at >= 0; at = text.indexOf('#', at + 1)) {
    const [failed] = FAILED_CELL.exec(text.toString('latin1', at, at + 8)) ?? [];
    if (failed) tokens.fail(`expected a number, but found ${failed}`, lineAt(text, at));
  }
  return tokens;
}

/** Skips the lines of words at the top, and returns the last of them. */
function readTitles(tokens: Tokens): string[] {
  let titles: string[] = [];
  while (!tokens.done && tokens.peekValue() === undefined && /^'?[\p{L}_%/]/u.test(tokens.peek()!)) {
    const ahead = tokens.fork();
    ahead.skip();
    // A row that starts with a stray word is an error, not a title.
    if (ahead.lineGoesOn && ahead.peekValue() !== undefined) break;
    titles = Array.from({ length: tokens.wordsOnLine }, () => tokens.word('a title'));
  }
  return titles;
}

/** Moves the columns that are titled as coordinates to the front. Returns the new order of the titles, if any. */
function frontCoordinates(numbers: Float64Array, titles: string[]): string[] | undefined {
  const axes = AXES.map((axis) => titles.findIndex((title) => axis.test(title)));
  const order = [...new Set([...axes.filter((column) => column >= 0), ...titles.keys()])];
  if (axes[0] < 0 || axes[1] < 0 || order.every((column, i) => column === i)) return undefined;
  for (let at = 0; at < numbers.length; at += order.length) {
    numbers.set(
      order.map((column) => numbers[at + column]),
      at,
    );
  }
  return order.map((column) => titles[column]);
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
  const titles = readTitles(tokens);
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
    numbers[length++] = tokens.peekValue() ?? tokens.unexpected('a number');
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
  numbers = numbers.subarray(0, length);
  const warnings = countWarnings(promised ?? rows, rows, 'points');
  const moved = titles.length === width && frontCoordinates(numbers, titles);
  if (moved)
    warnings.push(
      `by their titles, the columns are taken in the order ${firstFew(moved.map((title) => excerpt(title)))}`,
    );
  return {
    file: input.path,
    rows,
    width,
    numbers,
    valueCount,
    lineOf: (row) => lines.items[step * row],
    warnings: warnings.map((warning) => `${input.path}: ${warning}`),
  };
}
