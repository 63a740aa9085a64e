/** How a scene travels inside a page: a JSON header, and typed arrays in a form that compresses well. */
import { Elements } from '../mesh/conform/elements.js';
import { inSlices, type Work } from '../mesh/conform/slices.js';
import type { Scene } from './scene.js';

/** A scene, and how its page opens. */
export interface PageData {
  scene: Scene;
  choice: string;
  window?: number[];
  cut?: { axis: 'x' | 'y' | 'z'; at?: number };
}

const TYPES = { Uint8Array, Int32Array, Float64Array };

type Packable = Uint8Array | Int32Array | Float64Array;

/** Stands for an array in the header. */
interface Reference {
  packed: keyof typeof TYPES;
  at: number;
  length: number;
}

const bytesOf = (array: Packable): Uint8Array => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/**
 * Each integer becomes its step from the one before, with the sign in the lowest bit. Then the first bytes of all
 * items go together, then the second, and so on, which leaves long runs of zeros and of equal exponents.
 */
export function* pack(data: PageData): Work<{ header: string; bytes: Uint8Array }> {
  const arrays: [Packable, number][] = [];
  let total = 0;
  const header = JSON.stringify(data, (key, value) => {
    // An `Elements` is made anew from its arrays.
    if (value instanceof Elements) return { ...value, simplex: undefined };
    if (!ArrayBuffer.isView(value)) return value;
    const array = value as Packable;
    const reference = { packed: array[Symbol.toStringTag], at: total, length: array.length };
    arrays.push([array, total]);
    total += array.byteLength;
    return reference satisfies Reference;
  });
  const bytes = new Uint8Array(total);
  for (const [array, at] of arrays) {
    const { length, BYTES_PER_ELEMENT: width } = array;
    const steps = array instanceof Int32Array ? new Int32Array(length) : undefined;
    const source = bytesOf(steps ?? array);
    yield* inSlices(length, (from, to) => {
      for (let i = from; i < to; i++) {
        if (steps) {
          const step = array[i] - (i ? array[i - 1] : 0);
          steps[i] = (step << 1) ^ (step >> 31);
        }
        for (let k = 0; k < width; k++) bytes[at + k * length + i] = source[width * i + k];
      }
    });
  }
  return { header, bytes };
}

export function unpack(header: string, bytes: Uint8Array): PageData {
  const arrayOf = ({ packed, at, length }: Reference): Packable => {
    const array = new TYPES[packed](length);
    const target = bytesOf(array);
    const width = array.BYTES_PER_ELEMENT;
    for (let k = 0; k < width; k++) {
      for (let i = 0; i < length; i++) target[width * i + k] = bytes[at + k * length + i];
    }
    if (array instanceof Int32Array) {
      for (let i = 0; i < length; i++) array[i] = (i ? array[i - 1] : 0) + ((array[i] >>> 1) ^ -(array[i] & 1));
    }
    return array;
  };
  return JSON.parse(header, (key, value) => {
    if (value?.nodes) return new Elements(value.dimension, value.nodes, value.tags, value.layout);
    return value?.packed ? arrayOf(value) : value;
  });
}
