/** Rows of numbers, as text or binary. Digits go straight into bytes, several times faster than joining strings. */
import type { Elements } from '../../mesh/conform/elements.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Chunks } from '../files.js';

export type Encoding = 'text' | 'little-endian' | 'big-endian';

const CHUNK_BYTES = 1 << 19;
/** Room for a row's integers. Reals and words make their own, since a field may have any number of components. */
const LONGEST_ROW = 1 << 10;

const enum Ascii {
  Newline = 10,
  Space = 32,
  Comma = 44,
  Minus = 45,
  Zero = 48,
}

/** In binary an integer has 32 bits, a size 64, and a real is a double. */
export class Row {
  bytes = new Uint8Array(CHUNK_BYTES + LONGEST_ROW);
  length = 0;
  private view = new DataView(this.bytes.buffer);

  constructor(
    readonly text: boolean,
    private readonly littleEndian: boolean,
    private readonly separator: number,
  ) {}

  /** Any 32-bit integer but the least. */
  integer(value: number): void {
    if (!this.text) return this.view.setInt32((this.length += 4) - 4, value, this.littleEndian);
    const { bytes } = this;
    if (value < 0) bytes[this.length++] = Ascii.Minus;
    let rest = Math.abs(value) | 0;
    let end = this.length + 1;
    for (let power = 10; power <= rest; power *= 10) end++;
    for (let at = end - 1; at >= this.length; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = Ascii.Zero + rest - 10 * tens;
      rest = tens;
    }
    bytes[end] = this.separator;
    this.length = end + 1;
  }

  size(value: number): void {
    if (this.text) return this.integer(value);
    const high = Math.floor(value / 2 ** 32);
    this.integer(this.littleEndian ? value : high);
    this.integer(this.littleEndian ? high : value);
  }

  /** As text, in the shortest digits that read back as the same double. */
  real(value: number): void {
    if (this.text) return this.word(String(value));
    this.reserve(8);
    this.view.setFloat64((this.length += 8) - 8, value, this.littleEndian);
  }

  /** ASCII, in a text row. */
  word(text: string): void {
    this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
    this.bytes[this.length++] = this.separator;
  }

  /** Item `index` of a flat array of `width` reals each. */
  reals(values: Float64Array, index: number, width: number): void {
    for (let k = 0; k < width; k++) this.real(values[width * index + k]);
  }

  /** A vertex's three coordinates, also in 2D. */
  point({ dimension, points }: Mesh, v: number): void {
    this.reals(points, v, dimension);
    if (dimension === 2) this.real(0);
  }

  /** An element's nodes in a format's order, counted from `base`. */
  nodes(elements: Elements, index: number, order: Uint8Array, base: number): void {
    const at = elements.start(index);
    for (let k = 0; k < order.length; k++) this.integer(elements.nodes[at + order[k]] + base);
  }

  /** Starts a new line within a row, after the separator. */
  wrap(): void {
    this.bytes[this.length++] = Ascii.Newline;
  }

  private reserve(count: number): void {
    if (this.length + count + LONGEST_ROW / 2 < this.bytes.length) return;
    const full = this.bytes;
    this.bytes = new Uint8Array(2 * full.length);
    this.bytes.set(full);
    this.view = new DataView(this.bytes.buffer);
  }
}

type Fill = (row: Row, index: number) => void;

/** Gives `count` rows, each of the numbers that `fill` puts into it. Its calls share a buffer, so none may overlap. */
export type Rows = (count: number, fill: Fill) => Chunks;

export function rowsIn(encoding: Encoding | 'commas'): Rows {
  const text = encoding === 'text' || encoding === 'commas';
  const row = new Row(text, encoding === 'little-endian', encoding === 'commas' ? Ascii.Comma : Ascii.Space);
  return function* (count, fill) {
    for (let index = 0; index < count;) {
      index = fillChunk(row, index, count, fill);
      yield row.bytes.subarray(0, row.length);
    }
  };
}

function fillChunk(row: Row, index: number, count: number, fill: Fill): number {
  for (row.length = 0; index < count && row.length < CHUNK_BYTES; index++) {
    fill(row, index);
    if (row.text) row.bytes[row.length - 1] = Ascii.Newline;
  }
  return index;
}

export const vertexCountOf = ({ dimension, points }: Mesh): number => points.length / dimension;
