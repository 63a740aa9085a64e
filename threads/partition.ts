import { countOf, Item } from './items.js';
import { sharedDoubles, sharedInts } from './shared.js';
import { type Task, Team } from './team.js';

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

interface Sorting {
  tree: Tree;
  lists: Int32Array[];
  pieces: number;
  /** For each piece and leaf: first the words that it has, then where they go. */
  places: Int32Array;
  items?: Int32Array;
}

const SAMPLES_PER_PART = 16;
const PIECE_WORDS = 1 << 17;
const PIECES_PER_THREAD = 4;

/** The share of the items below a cut, by round: the borders move, so an item that met one does not meet it again. */
const SHARES = [0.5, 0.42, 0.57, 0.46, 0.61, 0.38, 0.53];

const floatsOf = (words: Int32Array): Float32Array => new Float32Array(words.buffer, words.byteOffset, words.length);

/** Cuts the items of `lists` into `parts` (a power of two) compact parts of like size, keeping their order. */
export function partition(lists: Int32Array[], parts: number, round: number, team = new Team()): Partition {
  const words = Item.Words * countOf(lists);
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

  // A counting sort: each piece counts its items by leaf, and then copies them to the places set aside for it.
  const pieces = Math.max(Math.min(Math.floor(words / PIECE_WORDS), PIECES_PER_THREAD * team.hired), 1);
  const sorting: Sorting = { tree, lists, pieces, places: sharedInts(pieces * parts) };
  team.map(sortTask, sorting, pieces);
  const starts = setAside(sorting.places, parts);
  const items = sharedInts(words);
  team.map(sortTask, { ...sorting, items }, pieces);
  return { items, starts, boxes };
}

/** Turns the counts of each piece, leaf by leaf, into its first places. Returns where each leaf starts. */
function setAside(places: Int32Array, leaves: number): Int32Array {
  const starts = sharedInts(leaves + 1);
  for (let leaf = 0, end = 0; leaf < leaves; starts[++leaf] = end) {
    for (let at = leaf; at < places.length; at += leaves) {
      const count = places[at];
      places[at] = end;
      end += count;
    }
  }
  return starts;
}

/** Each piece takes an equal stretch of the lists, laid end to end. */
export const sortTask: Task<Sorting, void> = {
  name: 'sort items',
  start({ tree, lists, pieces, places, items }) {
    const parts = tree.axes.length;
    const count = countOf(lists);
    return (piece) => {
      let [from, to] = [piece, piece + 1].map((i) => Item.Words * Math.floor((i * count) / pieces));
      const next = places.slice(piece * parts, (piece + 1) * parts);
      for (const list of lists) {
        if (to > 0 && from < list.length) distribute(list.subarray(Math.max(from, 0), to), tree, next, items);
        from -= list.length;
        to -= list.length;
      }
      places.set(next, piece * parts);
    };
  },
};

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

/** Moves each item's leaf's entry of `next` past it, and copies it there if there are `items` to copy to. */
function distribute(list: Int32Array, { axes, cuts }: Tree, next: Int32Array, items?: Int32Array): void {
  const floats = floatsOf(list);
  const parts = axes.length;
  for (let first = 0, end = 0; first < list.length; first = end) {
    const at = first + Item.Position;
    // The cells of one insertion follow each other, and share a position.
    do end += Item.Words;
    while (
      end < list.length &&
      list[end + Item.Position] === list[at] &&
      list[end + Item.Position + 1] === list[at + 1] &&
      list[end + Item.Position + 2] === list[at + 2]
    );
    let node = 1;
    while (node < parts) node = 2 * node + +(floats[at + axes[node]] >= cuts[node]);
    if (items) for (let from = first, to = next[node - parts]; from < end; from++) items[to++] = list[from];
    next[node - parts] += end - first;
  }
}
