import type { Geometry, TagNames } from '../geometry/geometry.js';
import type { Mesh } from '../mesh/mesh.js';

const GREATEST_TAG = 2 ** 31 - 1;

/** The first free tag from one on. After the greatest comes 1. */
export function freeTag(from: number, taken: Set<number>): number {
  let tag = from > GREATEST_TAG ? 1 : from;
  while (taken.has(tag)) tag = (tag % GREATEST_TAG) + 1;
  return tag;
}

/** Gives out the tags of the new faces. */
export class Tags {
  readonly names: TagNames['boundaries'];
  private readonly taken: Set<number>;
  private readonly given = new Map<object, Map<number, number>>();
  private next: number;

  /** @param first If given, figures count on from it, whatever tags they have. */
  constructor(
    { boundary, interfaces, names }: Mesh,
    private readonly first?: number,
  ) {
    this.names = { ...names.boundaries };
    this.taken = new Set([...boundary.tags, ...interfaces.tags, ...Object.keys(this.names).map(Number)]);
    this.next = first ?? [...this.taken].reduce((a, b) => Math.max(a, b), 0) + 1;
  }

  /** The tag for the part of a figure that has the tag `own` in its geometry, or 0. */
  of(figure: object, geometry?: Geometry, own = 0): number {
    if (this.first !== undefined) own = 0;
    const owner = own ? geometry! : figure;
    if (!this.given.has(owner)) this.given.set(owner, new Map());
    const known = this.given.get(owner)!;
    if (known.has(own)) return known.get(own)!;
    this.next = freeTag(this.next, this.first === undefined ? this.taken : new Set());
    const tag = own && !this.taken.has(own) ? own : this.next++;
    const name = geometry?.names?.boundaries?.[own];
    if (name !== undefined && !Object.values(this.names).includes(name)) this.names[tag] = name;
    this.taken.add(tag);
    known.set(own, tag);
    return tag;
  }
}
