/** Columns of numbers as spreadsheets and data libraries save them. */
import { asText, type Input } from './reading.js';
import { lineAt } from './scanner.js';
import { Tokens } from './tokens.js';

const OPENING_BYTES = 1 << 14;
const SPACE = 32;

/** What a spreadsheet leaves in a cell that failed. It must not pass for a comment. */
const FAILED_CELL = /^#(N\/A|DIV\/0!|VALUE!|REF!|NUM!|NAME\?)/;
/** The titles of the coordinates, also as ParaView writes them. */
export const AXES = [/^(x|points[:_]0)$/, /^(y|points[:_]1)$/, /^(z|points[:_]2)$/];

/** Semicolons and quotes count as spaces. So do commas, unless some line looks like numbers with decimal commas. */
export function cellsIn({ path, bytes }: Input): Tokens {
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
export function readTitles(tokens: Tokens): string[] {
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
