/** What the geometries of both dimensions have in common: lists, tags and seeds, which a program may have got wrong. */
import type { Geometry } from './geometry.js';

export const isList = (value: unknown): boolean => Array.isArray(value) || ArrayBuffer.isView(value);
export const isTag = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value === (value | 0);

const isPlace = (value: unknown, dimension: number): boolean =>
  Array.isArray(value) && value.length === dimension && Array.from(value).every(Number.isFinite);

export const arePlaces = (value: unknown, dimension: number): boolean =>
  Array.isArray(value) && Array.from(value).every((place) => isPlace(place, dimension));

/** What is wrong with the hole points and the region seeds, if anything. */
export function seedsFault({ dimension, holes = [], regionSeeds = [] }: Geometry): string | undefined {
  const coordinates = `${dimension === 2 ? 'two' : 'three'} finite coordinates`;
  if (!arePlaces(holes, dimension)) return `holes must list points of ${coordinates}`;
  if (!Array.isArray(regionSeeds)) return 'regionSeeds must be a list';
  for (const [i, seed] of regionSeeds.entries()) {
    if (!isPlace(seed?.point, dimension)) return `region seed ${i} needs a point of ${coordinates}`;
    if (!isTag(seed.region) || seed.region === 0) return `region seed ${i} needs a region from 1 to 2147483647`;
    const limit = seed.maxCellSize ?? Infinity;
    if (typeof limit !== 'number' || !(limit > 0)) return `region seed ${i} needs a positive maxCellSize`;
  }
}

/** The least positive integers that are not taken, in order. */
export function* unusedTags(taken: Iterable<number | undefined>): Generator<number, never> {
  const used = new Set(taken);
  for (let tag = 1; ; tag++) if (!used.has(tag)) yield tag;
}
