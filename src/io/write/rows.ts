/** Rows of numbers as text. Digits go straight into bytes, several times faster than joining strings. */
import type { Chunks } from '../files.js';

const CHUNK_BYTES = 1 << 19;
const LONGEST_ROW = 1 << 10;

const enum Ascii {
  Newline = 10,
  Space = 32,
  Minus = 45,
  Zero = 48,
}

export class Row {
  readonly bytes = new Uint8Array(CHUNK_BYTES + LONGEST_ROW);
  length = 0;

  /** Any 32-bit integer but the least. */
  integer(value: number): void {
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
    bytes[end] = Ascii.Space;
    this.length = end + 1;
  }

  /** Item `index` of a flat array of `width` integers each, with `base` added to them. */
  integers(values: Int32Array, index: number, width: number, base = 0): void {
    for (let k = 0; k < width; k++) this.integer(values[width * index + k] + base);
  }

  /** Item `index` of a flat array, in the shortest digits that read back as the same doubles. */
  reals(values: Float64Array, index: number, width: number): void {
    for (let k = 0; k < width; k++) {
      const text = String(values[width * index + k]);
      for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
      this.bytes[this.length++] = Ascii.Space;
    }
  }
}

/** `count` lines, each of the numbers that `fill` puts into it. */
export function* rows(count: number, fill: (row: Row, index: number) => void): Chunks {
  const row = new Row();
  for (let index = 0; index < count;) {
    index = fillChunk(row, index, count, fill);
    yield row.bytes.subarray(0, row.length);
  }
}

function fillChunk(row: Row, index: number, count: number, fill: (row: Row, index: number) => void): number {
  for (row.length = 0; index < count && row.length < CHUNK_BYTES; index++) {
    fill(row, index);
    row.bytes[row.length - 1] = Ascii.Newline;
  }
  return index;
}
