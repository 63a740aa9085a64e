import { malformed, quoted } from '../wording.js';
import { Scanner, type Syntax } from './scanner.js';

const LARGEST_INTEGER = 2 ** 31 - 1;

/** A file's words, taken as what a format expects. A refusal names the line, and says `what` was expected. */
export class Tokens extends Scanner {
  constructor(
    readonly file: string,
    bytes: Buffer,
    syntax?: Syntax,
  ) {
    super(bytes, syntax);
  }

  expect(word: string): void {
    if (!this.accept(word)) this.unexpected(word);
  }

  oneOf<Word extends string>(choices: readonly Word[]): Word {
    for (const choice of choices) if (this.accept(choice)) return choice;
    return this.unexpected(choices.length > 1 ? `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}` : choices[0]);
  }

  word(what: string): string {
    return this.wordAsWritten(what).toLowerCase();
  }

  wordAsWritten(what: string): string {
    const word = this.peekAsWritten() ?? this.unexpected(what);
    this.skip();
    return word;
  }

  number(what: string): number {
    const value = this.peekNumber();
    if (!Number.isFinite(value)) this.unexpected(what);
    this.skip();
    return value;
  }

  integer(what: string, least = 0, most = LARGEST_INTEGER): number {
    const value = this.peekNumber();
    if (!(Number.isInteger(value) && value >= least && value <= most)) {
      this.unexpected(`${what} (${rangeMissedBy(value, least, most)})`);
    }
    this.skip();
    return value | 0;
  }

  /** A count of things of at least `words` words each. One that the file cannot hold is refused before any allocation. */
  count(what: string, least = 0, words = 1): number {
    const count = this.peekNumber();
    if (2 * words * count > this.bytesBeyond) this.fail(`the file is too short to hold ${count} ${what}`);
    return this.integer(`the number of ${what}`, least);
  }

  /** Refuses a line that ends before `what`. */
  needOnLine(what: string): void {
    if (!this.lineGoesOn) this.fail(`expected ${what}, but the ${this.done ? 'file' : 'line'} ends`, this.lastLine);
  }

  unexpected(expected: string): never {
    const word = this.peekAsWritten() ?? this.fail(`expected ${expected}, but the file ends`);
    const hint = /^[+-]?\d+,\d/.test(word) ? '; use a decimal point, and spaces between numbers' : '';
    this.fail(`expected ${expected}, but found ${quoted(word)}${hint}`);
  }

  fail(cause: string, line = this.line): never {
    throw malformed(`${this.file}:${line}`, cause);
  }
}

/** The limits of a 32-bit integer are named only to a value beyond them. */
function rangeMissedBy(value: number, least: number, most: number): string {
  if (most < least) return 'of which there are none';
  if (most < LARGEST_INTEGER) return `from ${least} to ${most}`;
  if (value > most) return `at most ${most}`;
  return least > -LARGEST_INTEGER || value < least ? `a whole number of at least ${least}` : 'a whole number';
}
