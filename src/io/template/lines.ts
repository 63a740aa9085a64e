/** Matches the lines of a data file against those of a template. */
import { endOfDecimal, isDigit, LOWER_CASE, parseDecimal } from '../read/decimal.js';
import { malformed, quoted } from '../wording.js';
import type { Field, Statement } from './syntax.js';

const [LF, CR, SPACE, HASH, MINUS, POINT] = Buffer.from('\n\r #-.');
const [NO_BREAK_LEAD, NO_BREAK] = Buffer.from('\u00a0');
const LONGEST_NUMBER = 400;

const lowered = (byte: number): number => (byte >= 0x41 && byte <= 0x5a ? byte | LOWER_CASE : byte);

/** Text to be found in the data. */
class Literal {
  readonly exact: Buffer;
  /** Without spaces, and in lower case. */
  readonly loose: Uint8Array;
  readonly endsInSpace: boolean;

  constructor(readonly text: string) {
    this.exact = Buffer.from(text);
    this.loose = Buffer.from(text.replace(/\s/g, '')).map(lowered);
    this.endsInSpace = /\s$/.test(text);
  }
}

/** A statement, made ready for matching. */
export class Pattern {
  /** The text before each field, then that after the last. */
  readonly literals: Literal[];
  /** The numbers of the line that last matched. */
  readonly values: Float64Array;

  constructor(
    readonly fields: Field[],
    private readonly after: string,
  ) {
    this.literals = [...fields.map(({ before }) => before), after].map((text) => new Literal(text));
    this.values = new Float64Array(fields.length);
  }

  /** For fields that fill their widths with nothing between them, as Fortran writes them. */
  packed(): Pattern | undefined {
    const { fields, after } = this;
    if (fields.length < 2 || fields.some(({ width, before }) => !width || before.trim())) return undefined;
    return new Pattern(
      fields.map((field) => ({ ...field, before: '', tight: true })),
      after,
    );
  }
}

/** A cursor that stands at the start of a line. */
export class Lines {
  at = 0;
  line = 1;
  /** The characters that start a comment: those that start none of the template's own lines. */
  private readonly marks: number[];
  private readonly comments: Set<string>;
  /** Where the last match failed, and for want of what. */
  private miss = { at: 0, wanted: '' };

  constructor(
    readonly file: string,
    readonly bytes: Buffer,
    statements: Statement[],
  ) {
    const openings = statements.flatMap(({ comment, fields, after }) =>
      comment ? [] : (fields[0]?.before ?? after).trim()[0],
    );
    this.marks = [...'#!'].filter((mark) => !openings.includes(mark)).map((mark) => mark.charCodeAt(0));
    this.comments = new Set(statements.filter(({ comment }) => comment).map(({ after }) => after.trim()));
  }

  /** Passes over blank lines and comments. False at the end of the file. */
  findLine(): boolean {
    const { bytes } = this;
    while (this.at < bytes.length) {
      const start = this.afterSpaces(this.at);
      if (isDigit(bytes[start])) return true;
      if (!this.endsLine(start) && !(bytes[start] === HASH && this.comments.has(this.textFrom(start)))) return true;
      this.skipLine(start);
    }
    return false;
  }

  skipLine(from = this.at): void {
    const end = this.endOfLine(from);
    this.at = end + (this.bytes[end] === CR && this.bytes[end + 1] === LF ? 2 : 1);
    this.line++;
  }

  /** Takes the line if it matches. Spaces and case are free, except before a field that only its width ends. */
  match({ fields, literals, values }: Pattern): boolean {
    const { bytes } = this;
    let { at } = this;
    for (let k = 0; k < fields.length; k++) {
      const { tight, width, kind, name } = fields[k];
      const literal = literals[k];
      const after = tight ? this.afterExactly(literal, at) : this.after(literal, at);
      if (after < 0) return this.missed(at, quoted(literal.text.trim() || literal.text));
      const start = this.afterSpaces(after);
      let end: number;
      if (tight) {
        at = end = this.endOfLine(after, after + width);
        while (end > start && bytes[end - 1] <= SPACE) end--;
      } else {
        at = end = endOfDecimal(bytes, start, kind === 'real' || !literals[k + 1].loose.length);
        // 1.2.3 is not two numbers. Only Fortran's fields of a set width leave no room before a sign.
        const touches =
          literal.endsInSpace && k + literal.loose.length > 0 && start === after && isDigit(bytes[start - 1]);
        if (touches && !(width && bytes[start] === MINUS)) end = start;
      }
      values[k] = end - start > LONGEST_NUMBER ? NaN : parseDecimal(bytes, start, end);
      if (kind === 'real' ? !Number.isFinite(values[k]) : values[k] !== (values[k] | 0))
        return this.missed(start, `${kind === 'real' ? 'a number' : 'a whole number'} for ${name}`);
    }
    const last = literals[fields.length];
    const end = this.after(last, at);
    if (end < 0) return this.missed(at, quoted(last.text.trim()));
    if (!this.endsLine(this.afterSpaces(end)) || this.splitsNumber(end)) return this.missed(end, 'the end of the line');
    this.skipLine(end);
    return true;
  }

  /** Why the last match failed. */
  get complaint(): string {
    const { at, wanted } = this.miss;
    let start = this.afterSpaces(at);
    if (start === at && this.bytes[at] > SPACE) while (start > this.at && this.bytes[start - 1] > SPACE) start--;
    const found = this.textFrom(start);
    const hint = /^[+-]?\d+,\d/.test(found) ? '; use a decimal point' : '';
    return `expected ${wanted}, but ${found ? `found ${quoted(found)}${hint}` : 'the line ends'}`;
  }

  fail(cause: string, line = this.line): never {
    throw malformed(`${this.file}:${line}`, cause);
  }

  private missed(at: number, wanted: string): false {
    this.miss = { at, wanted };
    return false;
  }

  /** Windows prints 1.#INF, which must not pass for 1 and a comment. */
  private splitsNumber(at: number): boolean {
    return this.bytes[at - 1] === POINT && this.bytes[at] > SPACE;
  }

  private endsLine(at: number): boolean {
    const byte = this.bytes[at];
    return at >= this.bytes.length || byte === LF || byte === CR || this.marks.includes(byte);
  }

  /** Where a literal ends, or -1. */
  private after({ loose }: Literal, at: number): number {
    for (let k = 0; k < loose.length; k++) {
      at = this.afterSpaces(at);
      if (lowered(this.bytes[at++]) !== loose[k]) return -1;
    }
    return at;
  }

  private afterExactly({ exact }: Literal, at: number): number {
    for (let k = 0; k < exact.length; k++) if (this.bytes[at++] !== exact[k]) return -1;
    return at;
  }

  private afterSpaces(at: number): number {
    const { bytes } = this;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === NO_BREAK_LEAD && bytes[at + 1] === NO_BREAK) at++;
      else if ((byte > SPACE && (byte !== NO_BREAK || bytes[at - 1] > 0x7f)) || byte === LF || byte === CR) break;
    }
    return at;
  }

  private endOfLine(at: number, limit = Infinity): number {
    const { bytes } = this;
    const last = Math.min(limit, bytes.length);
    while (at < last && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  private textFrom(at: number): string {
    return this.bytes.toString('utf8', at, this.endOfLine(at, at + (1 << 14))).trim();
  }
}
