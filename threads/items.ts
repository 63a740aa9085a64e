import { sharedInts } from './shared.js';

/** An item is five 32-bit words: an id, a stamp that tells whether the id still means the same, and a position. */
export const enum Item {
  Id = 0,
  Stamp = 1,
  Position = 2,
  Words = 5,
}

const SHARED_WORDS = 2048;

/** A growable first-in, first-out list of items. Positions are float32, relative to the model's centre. */
export class ItemList {
  words = new Int32Array(Item.Words * 1024);
  floats = new Float32Array(this.words.buffer);
  /** The word offsets of the first item and of the end. */
  head = 0;
  tail = 0;

  push(id: number, stamp: number, x: number, y: number, z: number): void {
    if (this.tail === this.words.length) this.makeRoom(Item.Words);
    const { words, floats, tail } = this;
    words[tail + Item.Id] = id;
    words[tail + Item.Stamp] = stamp;
    floats[tail + Item.Position] = x;
    floats[tail + Item.Position + 1] = y;
    floats[tail + Item.Position + 2] = z;
    this.tail = tail + Item.Words;
  }

  /** Appends the item at word offset `at` of `source`. */
  copy(source: Int32Array, at: number): void {
    if (this.tail === this.words.length) this.makeRoom(Item.Words);
    for (let k = 0; k < Item.Words; k++) this.words[this.tail++] = source[at + k];
  }

  append(items: Int32Array): void {
    if (this.tail + items.length > this.words.length) this.makeRoom(items.length);
    this.words.set(items, this.tail);
    this.tail += items.length;
  }

  /** Empties the list into a new array. A long one is shared, so that it is not copied on its way between threads. */
  drain(): Int32Array {
    const length = this.tail - this.head;
    const items = length < SHARED_WORDS ? new Int32Array(length) : sharedInts(length);
    items.set(this.words.subarray(this.head, this.tail));
    this.head = this.tail = 0;
    return items;
  }

  private makeRoom(extra: number): void {
    const live = this.words.subarray(this.head, this.tail);
    if (2 * (live.length + extra) > this.words.length) {
      this.words = new Int32Array(4 * (live.length + extra));
      this.floats = new Float32Array(this.words.buffer);
    }
    this.words.set(live);
    this.head = 0;
    this.tail = live.length;
  }
}

/** The number of items in some lists. */
export const countOf = (lists: Int32Array[]): number => lists.reduce((sum, list) => sum + list.length, 0) / Item.Words;

/** Drops the items of a list that have ceased to exist, in place. */
export function keepCurrent(list: Int32Array, isCurrent: (id: number, stamp: number) => boolean): Int32Array {
  let end = 0;
  for (let at = 0; at < list.length; at += Item.Words) {
    if (!isCurrent(list[at + Item.Id], list[at + Item.Stamp])) continue;
    for (let k = 0; k < Item.Words; k++) list[end++] = list[at + k];
  }
  return list.subarray(0, end);
}

/** The items of some lists in the order of their ranks, which are given list by list. */
export function inOrder(lists: Int32Array[], ranks: number[][]): Int32Array {
  const sorted = Float64Array.from(ranks.flat()).sort();
  const taken = new Int32Array(sorted.length);
  const items = sharedInts(Item.Words * sorted.length);
  lists.forEach((list, i) =>
    ranks[i].forEach((rank, item) => {
      let low = 0;
      for (let high = sorted.length; low < high;) {
        const middle = (low + high) >>> 1;
        if (sorted[middle] < rank) low = middle + 1;
        else high = middle;
      }
      const to = Item.Words * (low + taken[low]++);
      for (let k = 0; k < Item.Words; k++) items[to + k] = list[Item.Words * item + k];
    }),
  );
  return items;
}
