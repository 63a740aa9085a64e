/** Names for tags, in formats that have named groups. */
import type { Elements } from '../mesh/conform/elements.js';

export type GroupKind = 'boundary' | 'region';

/** Abaqus reads at most 80 characters of a name; this leaves room to make one unique. */
const LONGEST_NAME = 64;

export function tagsOf({ tags }: Elements): number[] {
  const distinct = new Set<number>();
  for (let i = 0; i < tags.length; i++) if (i === 0 || tags[i] !== tags[i - 1]) distinct.add(tags[i]);
  return [...distinct].sort((a, b) => a - b);
}

/** Solvers split names at spaces and quotes, so each becomes one word that no other group has, in any case. */
export function groupNames(
  tags: number[],
  given: Record<number, string>,
  kind: GroupKind,
  taken: Set<string>,
  clean = (name: string): string => name.replace(/[^\p{L}\p{N}_.+-]+/gu, '_'),
): Map<number, string> {
  return new Map(
    tags.map((tag) => {
      let name = given[tag] ? clean(given[tag].slice(0, LONGEST_NAME)) : `${kind}_${tag}`;
      while (taken.has(name.toLowerCase())) name += `_${tag}`;
      taken.add(name.toLowerCase());
      return [tag, name];
    }),
  );
}

/** The tag that a name such as `boundary_7` or `7` stands for, or 0. */
export function numberIn(name: string, kind: GroupKind): number {
  const tag = Number(new RegExp(`^(?:${kind}_)?(\\d+)$`, 'i').exec(name)?.[1] ?? 0);
  return tag < 2 ** 31 ? tag : 0;
}

/** Tags for groups that have only names: the number in the name, or else the least that is free. Fills `named`. */
export function tagsByName(names: string[], kind: GroupKind, named: Record<number, string> = {}): number[] {
  const used = new Set(names.map((name) => numberIn(name, kind)));
  let spare = 0;
  return names.map((name) => {
    const stated = numberIn(name, kind);
    if (stated) return stated;
    do spare++;
    while (used.has(spare));
    named[spare] = name;
    return spare;
  });
}
