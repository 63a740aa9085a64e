import { Item } from './items.js';
import { sharedDoubles, sharedInts } from './shared.js';

/** Items sorted into the leaves of a k-d tree, whose boxes tile all of space. */
export interface Partition {
  items: Int32Array;
  /** Part i has the words from `starts[i]` up to `starts[i + 1]`. */
  starts: Int32Array;
  /** Low x, y, z (inclusive), then high x, y, z (exclusive), for each part. */
  boxes: Float64Array;
}

/** Node n has the children 2n and 2n + 1; the root is 1. */
interface Tree {
  axes: Uint8Array;
  cuts: Float32Array;
}

const SAMPLES_PER_PART = 16;

/** The share of the items below a cut, by round: the borders move, so an item that met one does not meet it again. */
const SHARES = [0.5, 0.42, 0.57, 0.46, 0.61, 0.38, 0.53];

const floatsOf = (words: Int32Array): Float32Array => new Float32Array(words.buffer, words.byteOffset, words.length);

/** Cuts the items of `lists` into `parts` (a power of two) compact parts of like size, keeping their order. */
export function partition(lists: Int32Array[], parts: number, round: number): Partition {
  const words = lists.reduce((sum, list) => sum + list.length, 0);
  const tree: Tree = { axes: new Uint8Array(parts), cuts: new Float32Array(parts) };
  const boxes = sharedDoubles(6 * parts);

  const grow = (node: number, sample: number[][], box: number[]): void => {
    if (node >= parts) return boxes.set(box, 6 * (node - parts));
    const axis = longestAxis(sample);
    sample.sort((a, b) => a[axis] - b[axis]);
    const share = SHARES[(round + node) % SHARES.length];
    const cut = sample.length ? sample[Math.floor(share * sample.length)][axis] : box[axis];
    const below = sample.findIndex((point) => point[axis] >= cut);
    tree.axes[node] = axis;
    tree.cuts[node] = cut;
    grow(2 * node, sample.slice(0, below), box.with(3 + axis, cut));
    grow(2 * node + 1, sample.slice(below), box.with(axis, cut));
  };
  const everywhere = [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity];
  grow(1, samplePositions(lists, Math.ceil(words / Item.Words / (parts * SAMPLES_PER_PART))), everywhere);

  const starts = sharedInts(parts + 1);
  const leaves = lists.map((list) => classify(floatsOf(list), tree, starts));
  for (let part = 0; part < parts; part++) starts[part + 1] += starts[part];
  const items = sharedInts(words);
  const next = Int32Array.from(starts);
  lists.forEach((list, i) => scatter(list, leaves[i], next, items));
  return { items, starts, boxes };
}

/** Makes each list a part. */
export function asParts(lists: Int32Array[]): Omit<Partition, 'boxes'> {
  const starts = sharedInts(lists.length + 1);
  lists.forEach((list, part) => (starts[part + 1] = starts[part] + list.length));
  const items = sharedInts(starts[lists.length]);
  lists.forEach((list, part) => items.set(list, starts[part]));
  return { items, starts };
}

function samplePositions(lists: Int32Array[], every: number): number[][] {
  const sample: number[][] = [];
  let at: number = Item.Position;
  for (const list of lists) {
    const floats = floatsOf(list);
    for (; at < list.length; at += every * Item.Words) sample.push([floats[at], floats[at + 1], floats[at + 2]]);
    at -= list.length;
  }
  return sample;
}

function longestAxis(sample: number[][]): number {
  const extents = [0, 1, 2].map((axis) => {
    let low = Infinity;
    let high = -Infinity;
    for (const point of sample) {
      low = Math.min(low, point[axis]);
      high = Math.max(high, point[axis]);
    }
    return high - low;
  });
  return extents.indexOf(Math.max(...extents));
}

/** Finds each item's leaf, and adds its words to `counts[leaf + 1]`. */
function classify(floats: Float32Array, { axes, cuts }: Tree, counts: Int32Array): Int32Array {
  const parts = axes.length;
  const leaves = new Int32Array(floats.length / Item.Words);
  for (let i = 0, node = 1, at: number = Item.Position; i < leaves.length; i++, at += Item.Words) {
    // The cells of one insertion follow each other, and share a position.
    const last = at - Item.Words;
    if (
      i > 0 &&
      (floats[at] !== floats[last] || floats[at + 1] !== floats[last + 1] || floats[at + 2] !== floats[last + 2])
    )
      node = 1;
    while (node < parts) node = 2 * node + (floats[at + axes[node]] >= cuts[node] ? 1 : 0);
    leaves[i] = node - parts;
    counts[node - parts + 1] += Item.Words;
  }
  return leaves;
}

/** Copies each run of items with the same leaf at once. */
function scatter(list: Int32Array, leaves: Int32Array, next: Int32Array, items: Int32Array): void {
  for (let first = 0, end = 0; first < leaves.length; first = end) {
    const leaf = leaves[first];
    while (end < leaves.length && leaves[end] === leaf) end++;
    let to = next[leaf];
    for (let from = first * Item.Words; from < end * Item.Words; from++) items[to++] = list[from];
    next[leaf] = to;
  }
}
