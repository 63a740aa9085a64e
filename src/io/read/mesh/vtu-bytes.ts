/** The bytes of a binary array in a .vtu file: raw or in base64, whole or in compressed blocks. */
import { inflateSync } from 'node:zlib';
import { inSlices } from '../../../mesh/conform/slices.js';
import { excerpt } from '../../wording.js';
import type { Reading } from '../reading.js';
import type { Scalar } from '../values.js';

export interface Packing {
  /** The type of the lengths before the data. */
  header: Scalar;
  littleEndian: boolean;
  compressor?: string;
}

export type Fail = (cause: string) => never;

/** Gives the next bytes of an array. */
export type Take = (count: number) => Reading<Buffer>;

const CUT_SHORT = 'is cut short';
/** Neither zlib nor LZ4 packs tighter. */
export const BEST_RATIO = 1032;
const [NOT_BASE64, PADDING, SPACE] = [-1, '='.charCodeAt(0), ' '.charCodeAt(0)];
const SEXTETS = new Int8Array(256).fill(NOT_BASE64);
Buffer.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/').forEach(
  (code, i) => (SEXTETS[code] = i),
);

export function rawBytes(bytes: Buffer, fail: Fail): Take {
  let at = 0;
  return function* (count) {
    yield;
    return at + count <= bytes.length ? bytes.subarray(at, (at += count)) : fail(CUT_SHORT);
  };
}

/** Writers encode the header and the data as one run or as two, so padding may come anywhere. */
export function base64Bytes(text: Buffer, fail: Fail): Take {
  const state = { at: 0, bits: 0, held: 0 };
  const decode = (bytes: Buffer, from: number, to: number): void => {
    let { at, bits, held } = state;
    while (from < to) {
      if (at === text.length) fail(CUT_SHORT);
      const code = text[at++];
      if (SEXTETS[code] !== NOT_BASE64) {
        bits = (bits << 6) | SEXTETS[code];
        held += 6;
        if (held >= 8) bytes[from++] = bits >> (held -= 8);
      } else if (code === PADDING) held = 0;
      else if (code > SPACE) fail('is cut short, or is not in base64');
    }
    Object.assign(state, { at, bits, held });
  };
  return function* (count) {
    const bytes = Buffer.allocUnsafe(count <= text.length - state.at + 1 ? count : fail(CUT_SHORT));
    yield* inSlices(count, (from, to) => decode(bytes, from, to));
    return bytes;
  };
}

export function* unpack(take: Take, { header, littleEndian, compressor }: Packing, fail: Fail): Reading<Buffer> {
  function* lengths(count: number): Reading<number[]> {
    const bytes = yield* take(count * header.size);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const values = Array.from({ length: count }, (_, i) => header.get(view, i * header.size, littleEndian));
    return values.every((value) => value >= 0) ? values : fail('has a damaged header');
  }
  if (!compressor) return yield* take((yield* lengths(1))[0]);
  if (!/zlib|lz4/i.test(compressor))
    fail(`is packed by ${excerpt(compressor)}; save it with zlib, LZ4 or no compression`);
  const [count, usual, last] = yield* lengths(3);
  const blocks: Buffer[] = [];
  let total = 0;
  for (const [i, length] of (yield* lengths(count)).entries()) {
    const size = (i === count - 1 && last) || usual;
    const packed = yield* take(length);
    total += size;
    if (size > BEST_RATIO * length) fail('has a damaged header');
    if (total >= 2 ** 31) fail('unpacks to 2 GiB or more, which is too much to read');
    const block = /lz4/i.test(compressor) ? expandLz4(packed, size) : inflated(packed, size);
    blocks.push(block?.length === size ? block : fail('has damaged compressed data'));
  }
  return Buffer.concat(blocks);
}

function inflated(packed: Buffer, size: number): Buffer | undefined {
  try {
    return inflateSync(packed, { maxOutputLength: size || 1 });
  } catch {
    return undefined;
  }
}

/** An LZ4 block alternates literal bytes with copies of earlier output. A token holds the lengths of both. */
function expandLz4(packed: Buffer, size: number): Buffer | undefined {
  const bytes = Buffer.allocUnsafe(size);
  let [from, to] = [0, 0];
  const extended = (length: number): number => {
    for (let more = length === 15; more && from < packed.length; more = packed[from++] === 255) length += packed[from];
    return length;
  };
  while (from < packed.length) {
    const token = packed[from++];
    const literals = extended(token >> 4);
    if (from + literals > packed.length || to + literals > size) return undefined;
    for (const end = to + literals; to < end;) bytes[to++] = packed[from++];
    if (from === packed.length) break;
    const distance = packed[from++] | (packed[from++] << 8);
    const end = to + extended(token & 15) + 4;
    if (distance === 0 || distance > to || end > size) return undefined;
    for (; to < end; to++) bytes[to] = bytes[to - distance];
  }
  return bytes.subarray(0, to);
}
