/** A counting sort on a whole team: each piece counts its entries by bucket, then copies them to places set aside. */
import { sharedInts } from './shared.js';
import type { Task, Team } from './team.js';

const PIECE_WORDS = 1 << 17;
const PIECES_PER_THREAD = 4;

export const piecesFor = (words: number, team: Team): number =>
  Math.max(Math.min(Math.floor(words / PIECE_WORDS), PIECES_PER_THREAD * team.size), 1);

/** Turns the counts of each piece, bucket by bucket, into its first places. Returns where each bucket starts. */
export function setAside(places: Int32Array, buckets: number): Int32Array {
  const starts = sharedInts(buckets + 1);
  for (let bucket = 0, end = 0; bucket < buckets; starts[++bucket] = end) {
    for (let at = bucket; at < places.length; at += buckets) {
      const count = places[at];
      places[at] = end;
      end += count;
    }
  }
  return starts;
}

/** Bucket b has the positions `entries[starts[b]]` up to `entries[starts[b + 1]]`, whose keys `>> shift` are b. */
export interface Buckets {
  keys: Int32Array;
  shift: number;
  starts: Int32Array;
  entries: Int32Array;
}

interface Filing extends Pick<Buckets, 'keys' | 'shift'> {
  pieces: number;
  places: Int32Array;
  entries?: Int32Array;
}

export function intoBuckets(team: Team, keys: Int32Array, keyCount: number, shift: number): Buckets {
  const buckets = Math.ceil(keyCount / 2 ** shift);
  const pieces = piecesFor(keys.length, team);
  const filing = { keys, shift, pieces, places: sharedInts(pieces * buckets) };
  team.map(fileTask, filing, pieces);
  const starts = setAside(filing.places, buckets);
  const entries = sharedInts(keys.length);
  team.map(fileTask, { ...filing, entries }, pieces);
  return { keys, shift, starts, entries };
}

export const fileTask: Task<Filing, void> = {
  name: 'file by key',
  start:
    ({ keys, shift, pieces, places, entries }) =>
    (piece) => {
      const buckets = places.length / pieces;
      const [from, to] = [piece, piece + 1].map((i) => Math.floor((i * keys.length) / pieces));
      const next = places.slice(piece * buckets, (piece + 1) * buckets);
      if (entries) file(keys, from, to, shift, next, entries);
      else count(keys, from, to, shift, next);
      places.set(next, piece * buckets);
    },
};

function count(keys: Int32Array, from: number, to: number, shift: number, counts: Int32Array): void {
  for (let i = from; i < to; i++) counts[keys[i] >> shift]++;
}

function file(keys: Int32Array, from: number, to: number, shift: number, next: Int32Array, entries: Int32Array): void {
  for (let i = from; i < to; i++) entries[next[keys[i] >> shift]++] = i;
}
