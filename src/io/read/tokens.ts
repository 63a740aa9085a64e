import { MeshloomError } from '../../errors.js';

/** Decodes text as people save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const bigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0);
  const littleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0);
  return new TextDecoder(bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : 'utf-8').decode(bytes);
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/;

/** The words of a text file in lower case, with their lines. `#` and `!` start a comment. */
export class Tokens {
  private readonly words: string[] = [];
  private readonly lines: number[] = [];
  private at = 0;

  constructor(
    readonly file: string,
    text: string,
  ) {
    text.split(/\r\n|\r|\n/).forEach((line, index) => {
      const content = line.replace(/[#!].*/, '').toLowerCase();
      for (const word of content.split(/\s+/)) {
        if (!word || word === '\x1a') continue;
        this.words.push(word);
        this.lines.push(index + 1);
      }
    });
  }

  get done(): boolean {
    return this.at >= this.words.length;
  }

  /** The line of the next word, or the last line at the end. */
  get line(): number {
    return this.lines[Math.min(this.at, this.lines.length - 1)] ?? 1;
  }

  /** Whether the next word is on the line of the word just read. */
  get lineGoesOn(): boolean {
    return !this.done && this.lines[this.at] === this.lines[this.at - 1];
  }

  /** The number of words from the next one to the end of its line. */
  get wordsOnLine(): number {
    let end = this.at;
    while (end < this.words.length && this.lines[end] === this.lines[this.at]) end++;
    return end - this.at;
  }

  peek(): string | undefined {
    return this.words[this.at];
  }

  holds(...words: string[]): boolean {
    return words.some((word) => this.words.includes(word));
  }

  skipLine(): void {
    while (this.lineGoesOn) this.at++;
  }

  /** Takes the next word if it is the given one. */
  accept(word: string): boolean {
    if (this.peek() !== word) return false;
    this.at++;
    return true;
  }

  oneOf<Word extends string>(choices: readonly Word[]): Word {
    const expected = choices.length > 1 ? `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}` : choices[0];
    return this.take(expected, (word) => choices.find((choice) => choice === word));
  }

  word(what: string): string {
    return this.take(what, (word) => word);
  }

  number(what: string): number {
    return this.take(what, (word) => {
      const value = NUMBER.test(word) ? Number(word.replace('d', 'e')) : NaN;
      return Number.isFinite(value) ? value : undefined;
    });
  }

  integer(what: string, least = 0, most = 2 ** 31 - 1): number {
    const range = most === 2 ** 31 - 1 ? `a whole number of at least ${least}` : `from ${least} to ${most}`;
    return this.take(`${what} (${range})`, (word) => {
      const value = /^[+-]?\d+$/.test(word) ? Number(word) : NaN;
      return value >= least && value <= most ? value : undefined;
    });
  }

  /** A count of things that follow. One that the rest of the file cannot hold is refused before any allocation. */
  count(what: string, least = 0): number {
    const line = this.line;
    const count = this.integer(`the number of ${what}`, least);
    if (count > this.words.length - this.at) this.fail(`the file is too short to hold ${count} ${what}`, line);
    return count;
  }

  fail(cause: string, line = this.line): never {
    throw new MeshloomError('MALFORMED_FILE', `${this.file}:${line}: ${cause}`);
  }

  private take<T>(expected: string, parse: (word: string) => T | undefined): T {
    if (this.done) this.fail(`expected ${expected}, but the file ends`);
    const word = this.words[this.at];
    const value = parse(word) ?? this.fail(`expected ${expected}, but found ${JSON.stringify(word.slice(0, 40))}`);
    this.at++;
    return value;
  }
}
