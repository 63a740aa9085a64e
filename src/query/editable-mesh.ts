import { MeshloomError, refuseOption } from '../errors.js';
import { rowOf } from '../geometry/rows.js';
import { conformMesh } from '../mesh/conform/conform.js';
import type { Mesh, RawMesh } from '../mesh/mesh.js';
import { withLinks } from '../mesh/periodic.js';
import { fitted, plainNumbers, shown, text } from '../arguments/forms.js';
import { givenMesh } from '../arguments/inputs.js';
import {
  type EntityMap,
  type EntitySet,
  exists,
  type EntityHandle,
  type EntityKind,
  NamedData,
  NamedSet,
  sizeOf,
  verticesOf,
} from './entities.js';
import { Finder, type PointLocation } from './finder.js';
import { ascending, distinct, partsOf, type Simplex } from './simplices.js';
import { Store } from './store.js';
import { planSwap } from './swaps.js';
import { insertVertex, moveVertex, removeVertex } from './vertex-edits.js';

/** The cells that an edit replaced, and those that fill their space now. */
export interface MeshEdit {
  removed: number[];
  added: number[];
}

/**
 * Queries and single edits on a mesh of triangles or tetrahedra. An edit keeps the cells positive, and every region
 * and tag in its shape; or it throws `INVALID_EDIT` and changes nothing. A number is never given out twice.
 */
export class EditableMesh {
  readonly dimension: 2 | 3;
  /** What had to be mended in the given mesh. Unless that dropped any, vertices and cells keep their indices. */
  readonly notes: string[];
  private readonly store: Store;
  private readonly counts: { vertex: number; cell: number };
  private readonly namedSets = new Map<string, NamedSet<EntityKind>>();
  private readonly namedData = new Map<string, NamedData<EntityKind, unknown>>();
  private finder?: Finder;

  /** Checks and mends a copy of the mesh, as `conformMesh` does. */
  constructor(raw: RawMesh) {
    const mesh = conformMesh(givenMesh(raw));
    if (mesh.layout) {
      throw new MeshloomError('UNSUPPORTED_MESH', 'an editable mesh needs 3-node triangles or 4-node tetrahedra alone');
    }
    this.dimension = mesh.dimension;
    this.notes = mesh.source?.notes ?? [];
    this.store = new Store({ ...mesh, points: mesh.points.slice() });
    this.counts = { vertex: this.store.vertexEnd, cell: this.store.cellEnd };
  }

  has<K extends EntityKind>(kind: K, entity: EntityHandle<K>): boolean {
    return exists(this.store, kind, entity);
  }

  /** Edges and faces are counted anew at each call. */
  count(kind: EntityKind): number {
    if (kind === 'vertex' || kind === 'cell') return this.counts[kind];
    let count = 0;
    for (const entities = this.all(kind); !entities.next().done;) count++;
    return count;
  }

  /** Vertices and cells come in rising order, which is their order in `toMesh`. Edits may be made meanwhile. */
  *all<K extends EntityKind>(kind: K): Generator<EntityHandle<K>, void> {
    const { store } = this;
    const size = sizeOf(store, kind);
    for (let i = 0, end = kind === 'cell' ? store.cellEnd : store.vertexEnd; i < end; i++) {
      const found = kind === 'vertex' || kind === 'cell' ? [i] : store.around([i], size).filter(([v]) => v === i);
      for (const entity of found as EntityHandle<K>[]) if (this.has(kind, entity)) yield entity;
    }
  }

  /**
   * The entities of another kind that are part of this one, or that it is part of. A cell's vertices come positively
   * oriented. Of its own kind: the vertices one edge away, and otherwise those that share all its vertices but one.
   */
  adjacent<K extends EntityKind, To extends EntityKind>(kind: K, entity: EntityHandle<K>, to: To): EntityHandle<To>[] {
    const { store } = this;
    const own = verticesOf(store, kind, entity);
    const size = sizeOf(store, to);
    const holding = (part: Simplex): EntityHandle<EntityKind>[] =>
      to === 'cell' ? store.cellsAt(part) : store.around(part, size);
    let found: EntityHandle<EntityKind>[];
    if (size > own.length) found = holding(own);
    else if (size < own.length) found = to === 'vertex' ? [...own] : distinct(partsOf(own, size));
    else if (to === 'vertex') found = ascending(store.around(own, 2).flat()).filter((v) => v !== entity);
    else {
      const self = to === 'cell' ? `${entity}` : `${ascending(own)}`;
      found = partsOf(own, size - 1)
        .flatMap(holding)
        .filter((other) => `${other}` !== self);
    }
    return found as EntityHandle<To>[];
  }

  position(vertex: number): number[] {
    verticesOf(this.store, 'vertex', vertex);
    return this.store.positionOf(vertex);
  }

  region(cell: number): number {
    verticesOf(this.store, 'cell', cell);
    return this.store.regionOf(cell);
  }

  /** The tag of a face on an outer or inner boundary, where 0 is an inner one with none. Undefined for other faces. */
  tag(face: EntityHandle<'face'>): number | undefined {
    return this.store.tagOf(verticesOf(this.store, 'face', face));
  }

  /** The components of one of the mesh's fields at a vertex. */
  field(name: string, vertex: number): number[] {
    verticesOf(this.store, 'vertex', vertex);
    const field = this.store.fields.get(name);
    if (!field) refuseOption(`the mesh has no field named ${shown(name)}`);
    return rowOf(field.values, field.components, vertex);
  }

  /**
   * The cell that holds a point; undefined if the point is outside by more than rounding.
   * @param near A cell close to the point, which shortens the search where edits have added many cells.
   */
  locate(point: ArrayLike<number>, near?: number): PointLocation | undefined {
    if (near !== undefined) verticesOf(this.store, 'cell', near);
    return (this.finder ??= new Finder(this.store)).locate(this.coordinates(point), near);
  }

  /** The set of this name, which starts empty. */
  set<K extends EntityKind>(name: string, kind: K): EntitySet<K> {
    return named(this.namedSets, name, kind, () => new NamedSet(this.store, kind)) as NamedSet<K>;
  }

  /** The data of this name, which starts empty. */
  data<K extends EntityKind, Value = unknown>(name: string, kind: K): EntityMap<K, Value> {
    return named(this.namedData, name, kind, () => new NamedData(this.store, kind)) as NamedData<K, Value>;
  }

  /** The kinds of the sets and of the data, by their names. */
  collections(): { sets: Record<string, EntityKind>; data: Record<string, EntityKind> } {
    const [sets, data] = [this.namedSets, this.namedData].map((all) =>
      Object.fromEntries([...all].map(([name, { kind }]) => [name, kind])),
    );
    return { sets, data };
  }

  /** Splits the cell, the face or the edge that the point lies in. */
  insertVertex(point: ArrayLike<number>, near?: number): MeshEdit & { vertex: number } {
    const at = this.coordinates(point);
    const found = this.locate(at, near);
    const edit = this.edit(`insert a vertex at (${at.join(', ')})`, () =>
      found ? insertVertex(this.store, at, found.cell) : 'it lies outside the mesh',
    );
    this.counts.vertex++;
    return { vertex: this.store.vertexEnd - 1, ...edit };
  }

  /** A vertex on a boundary may move only where that is flat, or along a straight crease. */
  moveVertex(vertex: number, point: ArrayLike<number>): void {
    const at = this.coordinates(point);
    this.edit(`move ${this.describe(vertex)} to (${at.join(', ')})`, () => moveVertex(this.store, vertex, at));
  }

  removeVertex(vertex: number): MeshEdit {
    const edit = this.edit(`remove ${this.describe(vertex)}`, () => removeVertex(this.store, vertex));
    this.counts.vertex--;
    return edit;
  }

  /** Replaces the cells at an edge or a face with others that do not have it. */
  swap(entity: EntityHandle<'edge' | 'face'>): MeshEdit {
    const kind = entity?.length === 2 || this.dimension === 2 ? 'edge' : 'face';
    const simplex = verticesOf(this.store, kind, entity);
    return this.edit(`swap the ${kind} [${simplex.join(', ')}]`, () => {
      const plan = planSwap(this.store, simplex);
      return typeof plan === 'string' ? plan : void this.store.apply(plan);
    });
  }

  /**
   * A copy of the mesh as it stands, with its vertices and cells numbered from 0 without gaps. It has the periodic links
   * whose sides still match, and `source.notes` names the others.
   */
  toMesh(): Mesh {
    const notes: string[] = [];
    const mesh = withLinks(this.store.toMesh(), this.store.first.periodic, (tags) => {
      notes.push(`edits changed the sides ${tags}, which are no longer periodic`);
    });
    return notes.length ? { ...mesh, source: { file: '', notes } } : mesh;
  }

  private describe(vertex: number): string {
    const place = this.position(vertex).join(', ');
    return `vertex ${vertex} at (${place})`;
  }

  private coordinates(point: ArrayLike<number>): number[] {
    const at = fitted('point', plainNumbers, point, refuseOption);
    if (at.length === this.dimension && at.every(Number.isFinite)) return at;
    refuseOption(`a point must be ${this.dimension} finite numbers, not (${at.slice(0, 9).join(', ')})`);
  }

  /** @param attempt Returns the reason if it fails. */
  private edit(action: string, attempt: () => string | undefined): MeshEdit {
    const edit = this.store.atomically(() => {
      const reason = attempt();
      if (reason) throw new MeshloomError('INVALID_EDIT', `cannot ${action}: ${reason}`);
    });
    this.counts.cell += edit.added.length - edit.removed.length;
    for (const collection of [...this.namedSets.values(), ...this.namedData.values()]) collection.prune(edit.removed);
    return edit;
  }
}

function named<Item extends { kind: EntityKind }>(
  all: Map<string, Item>,
  name: string,
  kind: EntityKind,
  make: () => Item,
): Item {
  const item = all.get(fitted('name', text, name, refuseOption)) ?? make();
  if (item.kind !== kind) refuseOption(`${name} is of the kind ${item.kind}, not ${shown(kind)}`);
  all.set(name, item);
  return item;
}
