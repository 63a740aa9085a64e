/** Numbers from text or from binary data, so that one reader serves both forms of a format. */
import { malformed } from '../wording.js';
import type { Tokens } from './tokens.js';

export interface Scalar {
  size: number;
  get(view: DataView, at: number, littleEndian: boolean): number;
}

export const SCALARS = {
  int8: { size: 1, get: (view, at) => view.getInt8(at) },
  uint8: { size: 1, get: (view, at) => view.getUint8(at) },
  int16: { size: 2, get: (view, at, little) => view.getInt16(at, little) },
  uint16: { size: 2, get: (view, at, little) => view.getUint16(at, little) },
  int32: { size: 4, get: (view, at, little) => view.getInt32(at, little) },
  uint32: { size: 4, get: (view, at, little) => view.getUint32(at, little) },
  int64: {
    size: 8,
    get: (view, at, little) =>
      2 ** 32 * view.getInt32(little ? at + 4 : at, little) + view.getUint32(little ? at : at + 4, little),
  },
  float32: { size: 4, get: (view, at, little) => view.getFloat32(at, little) },
  float64: { size: 8, get: (view, at, little) => view.getFloat64(at, little) },
} satisfies Record<string, Scalar>;

/** C's names, as PLY and legacy VTK use them. No count or index reaches 2^63, so one 64-bit type serves. */
const ALIASES: Record<string, string> = {
  char: 'int8',
  uchar: 'uint8',
  short: 'int16',
  ushort: 'uint16',
  int: 'int32',
  uint: 'uint32',
  long: 'int64',
  ulong: 'int64',
  uint64: 'int64',
  float: 'float32',
  double: 'float64',
};

export function scalarNamed(name: string): Scalar | undefined {
  const key = Object.hasOwn(ALIASES, name) ? ALIASES[name] : name;
  return Object.hasOwn(SCALARS, key) ? SCALARS[key as keyof typeof SCALARS] : undefined;
}

export const LEAST_INTEGER = -(2 ** 31 - 1);

/** Text ignores the types. */
export interface Values {
  /** 0 in a binary file. */
  readonly line: number;
  readonly bytesLeft: number;
  number(type: Scalar, what: string): number;
  /** A number that may also be infinite or NaN. */
  anyNumber(type: Scalar, what: string): number;
  integer(type: Scalar, what: string, least?: number, most?: number): number;
  skip(type: Scalar): void;
  /** Refuses a count of things, of `width` values each, that the rest of the file cannot hold. */
  need(count: number, what: string, width: number, type: Scalar): void;
  fail(cause: string): never;
}

export class TextValues implements Values {
  constructor(private readonly tokens: Tokens) {}

  get line(): number {
    return this.tokens.line;
  }

  get bytesLeft(): number {
    return this.tokens.bytesLeft;
  }

  number(_: Scalar, what: string): number {
    return this.tokens.number(what);
  }

  anyNumber(_: Scalar, what: string): number {
    const { tokens } = this;
    const value = tokens.peekValue() ?? tokens.unexpected(what);
    tokens.skip();
    return value;
  }

  integer(_: Scalar, what: string, least?: number, most?: number): number {
    return this.tokens.integer(what, least, most);
  }

  skip(): void {
    if (this.tokens.done) this.tokens.unexpected('a value');
    this.tokens.skip();
  }

  need(count: number, what: string, width: number): void {
    if (2 * width * count - 1 > this.bytesLeft) this.fail(`the file is too short to hold ${count} ${what}`);
  }

  fail(cause: string): never {
    this.tokens.fail(cause, this.tokens.lastLine || 1);
  }
}

export class BinaryValues implements Values {
  readonly line = 0;
  private readonly view: DataView;
  /** Where the value just read starts. */
  private last: number;

  constructor(
    private readonly file: string,
    bytes: Uint8Array,
    public at: number,
    private readonly littleEndian: boolean,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.last = at;
  }

  get bytesLeft(): number {
    return this.view.byteLength - this.at;
  }

  number(type: Scalar, what: string): number {
    const value = this.anyNumber(type);
    return Number.isFinite(value) ? value : this.fail(`expected ${what}, but found ${value}`);
  }

  anyNumber(type: Scalar): number {
    this.skip(type);
    return type.get(this.view, this.last, this.littleEndian);
  }

  integer(type: Scalar, what: string, least = 0, most = -LEAST_INTEGER): number {
    const value = this.anyNumber(type);
    if (value >= least && value <= most && Number.isInteger(value)) return value;
    this.fail(`expected ${what} (from ${least} to ${most}), but found ${value}`);
  }

  skip(type: Scalar): void {
    this.last = this.at;
    this.at += type.size;
    if (this.bytesLeft < 0) this.fail('the file is cut short: it ends before all that its header promises');
  }

  need(count: number, what: string, width: number, type: Scalar): void {
    if (count * width * type.size > this.bytesLeft) this.fail(`the file is too short to hold ${count} ${what}`);
  }

  fail(cause: string): never {
    throw malformed(`${this.file}: byte ${this.last}`, cause);
  }
}

/** Reads a count, and checks it before anything is allocated. */
export function readCount(values: Values, type: Scalar, what: string, width: number, itemType = type): number {
  const count = values.integer(type, `the number of ${what}`);
  values.need(count, what, width, itemType);
  return count;
}
