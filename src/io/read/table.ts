/** Rows of numbers, perhaps under a line of titles and a line of counts, as in .data and .points files. */
import { IntList } from '../../mesh/int-list.js';
import { roomFor } from '../../mesh/conform/elements.js';
import { excerpt, firstFew } from '../wording.js';
import { type Input, pausesAt, type Reading } from './reading.js';
import { countNotes } from './records.js';
import { AXES, cellsIn, readTitles } from './spreadsheet.js';
import type { Tokens } from './tokens.js';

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
  notes: string[];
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

interface Counts {
  promised?: number;
  valueCount?: number;
}

/** A row has at least two numbers, and one with values three. So a line of counts is shorter than the next. */
function readCounts(tokens: Tokens): Counts {
  const words = tokens.wordsOnLine;
  const ahead = tokens.fork();
  for (let i = 0; i < words; i++) ahead.skip();
  if (words !== 1 && !(words === 2 && ahead.wordsOnLine > 2)) return {};
  const promised = tokens.integer('the number of points');
  return { promised, valueCount: words === 2 ? tokens.integer('the number of values for each point') : undefined };
}

/** All the numbers that are left; and for each line, its number in the file and where it starts among them. */
function* readNumbers(tokens: Tokens): Reading<{ numbers: Float64Array; starts: Int32Array; lines: Int32Array }> {
  let numbers = new Float64Array(1024);
  let length = 0;
  const [starts, lines] = [new IntList(), new IntList()];
  for (; !tokens.done; tokens.skip()) {
    if (pausesAt(length)) yield;
    if (!tokens.lineGoesOn) {
      starts.push(length);
      lines.push(tokens.line);
    }
    numbers = roomFor(numbers, length + 1);
    numbers[length++] = tokens.peekValue() ?? tokens.unexpected('a number');
  }
  starts.push(length);
  return { numbers: numbers.subarray(0, length), starts: starts.items, lines: lines.items.subarray(0, lines.length) };
}

/** Fortran wraps long rows, each in the same way. Only a line of counts can show that. */
function linesPerRow(starts: Int32Array, lineCount: number, { promised, valueCount }: Counts): number {
  if (!promised || !valueCount || !lineCount || lineCount % promised) return 1;
  const lines = lineCount / promised;
  return [2, 3].includes(starts[lines] - valueCount) ? lines : 1;
}

/** pandas and R put the numbers of the rows first, under no title. They must not pass for a coordinate. */
function dropRowNumbers(table: Table, titles: string[]): void {
  const { rows, width, numbers } = table;
  const namesAxes = AXES.slice(0, 2).every((axis) => titles.some((title) => axis.test(title)));
  if (!namesAxes || titles.length !== width - 1) return;
  for (let row = 0; row < rows; row++) {
    const [number, before] = [numbers[width * row], row ? numbers[width * (row - 1)] : -1];
    if (!Number.isInteger(number) || number <= before) return;
  }
  table.numbers = numbers.filter((_, i) => i % width);
  table.width--;
  table.notes.push('the first column has no title, and is taken for the numbers of the rows');
}

export function* readTable(input: Input): Reading<Table> {
  const tokens = cellsIn(input);
  const titles = readTitles(tokens);
  if (tokens.done) tokens.unexpected('rows of numbers');
  const counts = readCounts(tokens);
  const { numbers, starts, lines } = yield* readNumbers(tokens);

  const step = linesPerRow(starts, lines.length, counts);
  const rows = lines.length / step;
  const width = rows && starts[step];
  for (let line = 0; line < lines.length; line += step) {
    const found = starts[line + step] - starts[line];
    if (found !== width) tokens.fail(`expected ${width} numbers, as in the first row, but found ${found}`, lines[line]);
  }
  const { promised = rows, valueCount } = counts;
  if (rows < promised) tokens.fail(`the header promises ${promised} points, but the file ends after ${rows}`);

  const notes = countNotes(promised, rows, 'points');
  const table: Table = {
    file: input.path,
    rows,
    width,
    numbers,
    valueCount,
    lineOf: (row) => lines[step * row],
    notes,
  };
  dropRowNumbers(table, titles);
  const moved = titles.length === table.width && frontCoordinates(table.numbers, titles);
  if (moved)
    notes.push(`by their titles, the columns are taken in the order ${firstFew(moved.map((title) => excerpt(title)))}`);
  return { ...table, notes: notes.map((note) => `${input.path}: ${note}`) };
}
