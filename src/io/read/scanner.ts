import { LOWER_CASE, parseDecimal } from './decimal.js';
import { asText } from './reading.js';

const [LF, CR, SPACE, HASH, COMMA, SLASH, BACKSLASH] = Buffer.from('\n\r #,/\\');
/** A no-break space is C2 A0 in UTF-8, and A0 in the Western code pages. */
const [NO_BREAK_LEAD, NO_BREAK] = [0xc2, 0xa0];
/** No word or name is longer; the bound keeps a file without spaces from becoming one huge string. */
const LONGEST_WORD = 4096;
/** As C, Fortran, Python and Windows print them. */
const NOT_A_NUMBER = /^[+-]?([qs]?nan[qs]?(\(\w*\))?|1\.#(ind|[qs]nan)\d*)$/;
const INFINITE = /^[+-]?(inf(inity)?|1\.#inf\d*)$/;

export interface Syntax {
  /** Up to two characters that start a comment, each before the comma in ASCII. */
  comments?: string;
  /** Whether commas separate words. */
  commas?: boolean;
}

/** A cursor over the words of a text file, which are compared in lower case. */
export class Scanner {
  readonly bytes: Buffer;
  /** The line of the next word, or that of the last word at the end. */
  line = 1;
  /** The line of the word just read. */
  lastLine = 0;
  /** Whether the next word is on the line of the word just read. A backslash at its end continues a line. */
  lineGoesOn = false;
  private lastEnd = 0;
  private start = 0;
  private end = 0;
  private comments = true;
  private readonly commentMarks: number[];
  private commas: 'none' | 'trailing' | 'all';

  constructor(bytes: Buffer, { comments = '#!', commas }: Syntax = {}) {
    this.bytes = asText(bytes);
    this.commentMarks = [comments.charCodeAt(0) || -1, comments.charCodeAt(1) || -1];
    this.commas = commas ? 'all' : 'none';
    this.rewind();
  }

  get done(): boolean {
    return this.start >= this.bytes.length;
  }

  get bytesLeft(): number {
    return this.bytes.length - this.start;
  }

  /** The bytes after the next word. */
  protected get bytesBeyond(): number {
    return this.bytes.length - this.end;
  }

  /** The number of words from the next one to the end of its line. */
  get wordsOnLine(): number {
    if (this.done) return 0;
    const ahead = this.fork();
    let count = 1;
    for (ahead.skip(); ahead.lineGoesOn; ahead.skip()) count++;
    return count;
  }

  /** Where the line after the word just read starts, in `bytes`. */
  get nextLineOffset(): number {
    const end = this.endOfLine(this.lastEnd);
    // Binary data may start with a line feed, so a lone CR is told from CRLF by the first line.
    const first = this.endOfLine(0);
    return end + (this.bytes[end] === CR && this.bytes[end + 1] === LF && this.bytes[first + 1] === LF ? 2 : 1);
  }

  /** A second cursor at the same place, for looking ahead. */
  fork(): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this);
  }

  /**
   * Starts again, with commas as separators. One between digits separates only if the first record has a comma too,
   * so that a decimal comma is refused rather than read as two numbers.
   */
  allowCommas(): void {
    const record = this.bytes.toString('latin1', this.start, this.endOfLine(this.start, LONGEST_WORD));
    this.commas = /^[^#!]*\d,/.test(record) ? 'all' : 'trailing';
    this.rewind();
  }

  peek(): string | undefined {
    return this.peekAsWritten()?.toLowerCase();
  }

  peekAsWritten(): string | undefined {
    return this.done ? undefined : this.text(this.start, this.end);
  }

  /** The value of the next word, or NaN. */
  peekNumber(): number {
    return this.end - this.start > LONGEST_WORD ? NaN : parseDecimal(this.bytes, this.start, this.end);
  }

  /** As `peekNumber`, but the word may also name an infinity or NaN. Undefined if it is no number. */
  peekValue(): number | undefined {
    const value = this.peekNumber();
    if (!Number.isNaN(value)) return value;
    const word = this.peek() ?? '';
    if (INFINITE.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
    return NOT_A_NUMBER.test(word) ? NaN : undefined;
  }

  /** The number before the first slash of a word such as `7/2/5`, or NaN. The word is not taken. */
  peekBeforeSlash(): number {
    let end = this.start;
    while (end < this.end && this.bytes[end] !== SLASH) end++;
    return end - this.start > LONGEST_WORD ? NaN : parseDecimal(this.bytes, this.start, end);
  }

  /** The first of the given words that is still to come. */
  find(...words: string[]): string | undefined {
    for (const ahead = this.fork(); !ahead.done; ahead.skip()) {
      for (const word of words) if (ahead.sees(word)) return word;
    }
    return undefined;
  }

  sees(word: string): boolean {
    if (this.end - this.start !== word.length) return false;
    for (let k = 0; k < word.length; k++) {
      if ((this.bytes[this.start + k] | LOWER_CASE) !== (word.charCodeAt(k) | LOWER_CASE)) return false;
    }
    return true;
  }

  /** Takes the next word if it is the given one. */
  accept(word: string): boolean {
    if (!this.sees(word)) return false;
    this.skip();
    return true;
  }

  /** Takes the next word, and finds the one after it. */
  skip(): void {
    const { bytes } = this;
    let at = (this.lastEnd = this.end);
    let line = (this.lastLine = this.line);
    let goesOn = true;
    let continued = false;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === SPACE) continue;
      if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        line++;
        goesOn &&= continued;
        continued = false;
      } else if (this.opensComment(byte)) at = this.endOfLine(at) - 1;
      else if (byte === BACKSLASH && bytes[at + 1] <= SPACE) continued = true;
      else if (!this.separates(at)) break;
    }
    this.start = at;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > COMMA && byte < NO_BREAK && byte !== BACKSLASH) continue;
      // Windows prints 1.#INF and 1.#QNAN, which must not pass for 1 and a comment.
      if (byte === HASH && /^\.#(INF|IND|[QS]NAN)/i.test(bytes.toString('latin1', at - 1, at + 5))) continue;
      if (this.opensComment(byte) || (byte === BACKSLASH && bytes[at + 1] <= SPACE) || this.separates(at)) break;
    }
    this.end = at;
    this.lineGoesOn = goesOn && !this.done;
    if (!this.done) this.line = line;
  }

  skipLine(): void {
    while (this.lineGoesOn) this.skip();
  }

  /** Takes the next word and all after it on its line, as written. */
  takeLine(): string {
    const end = this.endOfLine(this.start);
    const text = this.text(this.start, end).trim();
    this.end = end;
    this.skip();
    return text;
  }

  /** Goes on at a later offset in `bytes`, as after binary data. */
  seek(offset: number): void {
    const passed = this.bytes.subarray(this.lastEnd, offset);
    this.line = this.lastLine || 1;
    for (let at = passed.indexOf(LF); at >= 0; at = passed.indexOf(LF, at + 1)) this.line++;
    this.end = offset;
    this.skip();
  }

  /** Takes the rest of the line of the word just read, as it is written, or up to where `stop` holds. */
  restOfLine(stop?: (cursor: this) => boolean): string {
    const from = this.lastEnd;
    // A name may hold # and !.
    this.rescan(false);
    while (this.lineGoesOn && !stop?.(this)) this.skip();
    this.rescan(true);
    const text = this.text(from, this.lineGoesOn ? this.start : this.endOfLine(this.lastEnd));
    return text.replace(/\s[#!](\s.*)?$/, '').trim();
  }

  private rewind(): void {
    this.end = 0;
    this.line = 1;
    this.skip();
    this.lineGoesOn = false;
  }

  /** Finds the next word again, with or without comments. */
  private rescan(comments: boolean): void {
    this.comments = comments;
    this.end = this.lastEnd;
    this.line = this.lastLine;
    this.skip();
  }

  private opensComment(byte: number): boolean {
    return (byte === this.commentMarks[0] || byte === this.commentMarks[1]) && this.comments;
  }

  private separates(at: number): boolean {
    const { bytes } = this;
    const byte = bytes[at];
    if (byte === COMMA) return this.commas === 'all' || (this.commas === 'trailing' && !(bytes[at + 1] > COMMA));
    // After the other leads of UTF-8, A0 is part of a letter such as a with a grave accent.
    if (byte === NO_BREAK) return !(bytes[at - 1] > NO_BREAK_LEAD);
    return byte <= SPACE || (byte === NO_BREAK_LEAD && bytes[at + 1] === NO_BREAK);
  }

  private endOfLine(from: number, longest = Infinity): number {
    const { bytes } = this;
    const last = Math.min(bytes.length, from + longest);
    let at = from;
    while (at < last && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  private text(from: number, to: number): string {
    return decoded(this.bytes, from, Math.min(to, from + LONGEST_WORD));
  }
}

/** Bytes that are not UTF-8 are taken as Latin-1. */
export function decoded(bytes: Buffer, from: number, to: number): string {
  const text = bytes.toString('utf8', from, to);
  return text.includes('\ufffd') ? bytes.toString('latin1', from, to) : text;
}

/** The line that an offset is on. */
export function lineAt(bytes: Buffer, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++;
  return line;
}
