/** The handles of a mesh's entities, and the sets and data that hang on them. */
import { MeshloomError, refuseOption } from '../errors.js';
import { shown } from '../arguments/forms.js';
import { ascending, keyOf, partsOf, type Simplex } from './simplices.js';
import type { Store } from './store.js';

/** A face is what lies between two cells: a triangle in 3D, and the same as an edge in 2D. */
export type EntityKind = 'vertex' | 'edge' | 'face' | 'cell';

/** Vertices and cells are numbers. An edge or a face is the list of its vertices, in any order. */
export type EntityHandle<K extends EntityKind> = K extends 'vertex' | 'cell' ? number : readonly number[];

type AnyHandle = EntityHandle<EntityKind>;

export function sizeOf({ dimension }: Store, kind: EntityKind): number {
  const size = [1, 2, dimension, dimension + 1][['vertex', 'edge', 'face', 'cell'].indexOf(kind)];
  if (size) return size;
  refuseOption(`a kind must be 'vertex', 'edge', 'face' or 'cell', not ${shown(kind)}`);
}

/** A part of a mesh's `faces` is a typed array, and names a face as well as a plain one does. */
const plain = (handle: AnyHandle): AnyHandle => (handle instanceof Int32Array ? [...handle] : handle);

export function exists(store: Store, kind: EntityKind, handle: AnyHandle): boolean {
  const size = sizeOf(store, kind);
  if (kind === 'cell') return Number.isInteger(handle) && store.isLive(handle as number);
  const simplex = kind === 'vertex' ? [handle] : plain(handle);
  if (!Array.isArray(simplex) || simplex.length !== size || new Set(simplex).size !== size) return false;
  return simplex.every(Number.isInteger) && store.cellsAt(simplex as Simplex).length > 0;
}

/** The vertices of an entity, which must exist. */
export function verticesOf(store: Store, kind: EntityKind, given: AnyHandle): Simplex {
  const handle = plain(given);
  if (!exists(store, kind, handle)) {
    const name = Array.isArray(handle) ? `[${handle.slice(0, 9).map(shown).join(', ')}]` : shown(handle);
    throw new MeshloomError('NO_SUCH_ENTITY', `the mesh has no ${kind} ${name}`);
  }
  return typeof handle !== 'number' ? handle : kind === 'cell' ? store.cornersOf(handle) : [handle];
}

/** Values on entities of one kind. An entity that leaves the mesh leaves the map. */
export interface EntityMap<K extends EntityKind, Value> extends Iterable<[EntityHandle<K>, Value]> {
  readonly kind: K;
  readonly size: number;
  has(entity: EntityHandle<K>): boolean;
  get(entity: EntityHandle<K>): Value | undefined;
  set(entity: EntityHandle<K>, value: Value): this;
  delete(entity: EntityHandle<K>): boolean;
  clear(): void;
}

/** Entities of one kind. An entity that leaves the mesh leaves the set. */
export interface EntitySet<K extends EntityKind> extends Iterable<EntityHandle<K>> {
  readonly kind: K;
  readonly size: number;
  has(entity: EntityHandle<K>): boolean;
  add(entity: EntityHandle<K>): this;
  delete(entity: EntityHandle<K>): boolean;
  clear(): void;
}

abstract class Collection<K extends EntityKind, Value> {
  protected readonly entries = new Map<string | number, [EntityHandle<K>, Value]>();

  constructor(
    private readonly store: Store,
    readonly kind: K,
  ) {
    sizeOf(store, kind);
  }

  get size(): number {
    return this.entries.size;
  }

  has(entity: EntityHandle<K>): boolean {
    return this.entries.has(keyFor(entity));
  }

  delete(entity: EntityHandle<K>): boolean {
    return this.entries.delete(keyFor(entity));
  }

  clear(): void {
    this.entries.clear();
  }

  /** Drops what went with these cells. */
  prune(cells: number[]): void {
    if (!this.size) return;
    const { store, kind } = this;
    const parts = (cell: number): AnyHandle[] =>
      kind === 'cell'
        ? [cell]
        : kind === 'vertex'
          ? store.cornersOf(cell)
          : partsOf(store.cornersOf(cell), sizeOf(store, kind));
    for (const entity of cells.flatMap(parts) as EntityHandle<K>[]) {
      if (this.has(entity) && !exists(store, kind, entity)) this.delete(entity);
    }
  }

  protected put(entity: EntityHandle<K>, value: Value): this {
    const vertices = verticesOf(this.store, this.kind, entity);
    const kept = typeof entity === 'number' ? entity : Object.freeze(ascending(vertices));
    this.entries.set(keyFor(entity), [kept as EntityHandle<K>, value]);
    return this;
  }
}

/** What is no handle gets a key that no entity has. */
function keyFor(given: AnyHandle): string | number {
  const entity = plain(given);
  if (typeof entity === 'number') return entity;
  return Array.isArray(entity) && entity.every(Number.isInteger) ? keyOf(entity) : '';
}

export class NamedSet<K extends EntityKind> extends Collection<K, true> implements EntitySet<K> {
  add(entity: EntityHandle<K>): this {
    return this.put(entity, true);
  }

  *[Symbol.iterator](): Iterator<EntityHandle<K>> {
    for (const [entity] of this.entries.values()) yield entity;
  }
}

export class NamedData<K extends EntityKind, Value> extends Collection<K, Value> implements EntityMap<K, Value> {
  get(entity: EntityHandle<K>): Value | undefined {
    return this.entries.get(keyFor(entity))?.[1];
  }

  set(entity: EntityHandle<K>, value: Value): this {
    return this.put(entity, value);
  }

  *[Symbol.iterator](): Iterator<[EntityHandle<K>, Value]> {
    for (const [entity, value] of this.entries.values()) yield [entity, value];
  }
}
