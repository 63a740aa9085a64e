/** One view of cells or faces, whether or not they have a layout. */
import { enlarged } from '../../../threads/shared.js';
import type { CellLayout, Faces, Mesh } from '../mesh.js';
import { type Shape, SHAPES, simplexOf } from './shapes.js';

export class Elements {
  readonly count: number;
  private readonly simplex: Shape;

  constructor(
    readonly dimension: number,
    readonly nodes: Int32Array,
    readonly tags: Int32Array,
    readonly layout?: CellLayout,
  ) {
    this.count = tags.length;
    this.simplex = simplexOf(dimension);
  }

  shape(i: number): Shape {
    return this.layout ? SHAPES[this.layout.kinds[i]] : this.simplex;
  }

  /** Where element i starts in `nodes`. */
  start(i: number): number {
    return this.layout ? this.layout.offsets[i] : i * this.simplex.size;
  }

  nodesOf(i: number): Int32Array {
    return this.nodes.subarray(this.start(i), this.start(i + 1));
  }

  /** How many there are of each shape that occurs. */
  census(): Map<Shape, number> {
    if (!this.layout) return new Map(this.count ? [[this.simplex, this.count]] : []);
    const counts = new Int32Array(SHAPES.length);
    for (let i = 0; i < this.count; i++) counts[this.layout.kinds[i]]++;
    return new Map(SHAPES.filter(({ kind }) => counts[kind]).map((shape) => [shape, counts[shape.kind]]));
  }

  toFaces(): Faces {
    return { faces: this.nodes, tags: this.tags, ...(this.layout && { layout: this.layout }) };
  }
}

export const cellsOf = ({ dimension, cells, regions, layout }: Mesh): Elements =>
  new Elements(dimension, cells, regions, layout);

export const facesOf = ({ dimension }: Mesh, { faces, tags, layout }: Faces): Elements =>
  new Elements(dimension - 1, faces, tags, layout);

/** `array`, or a longer copy if it cannot hold `length` items. */
export function roomFor<T extends Int32Array | Float64Array>(array: T, length: number): T {
  return length <= array.length ? array : enlarged(array, length);
}

/** The arrays end to end. If only one has items, it is not copied. */
export function joined<T extends Int32Array | Float64Array>(arrays: T[]): T {
  const length = arrays.reduce((sum, array) => sum + array.length, 0);
  const whole = arrays.find((array) => array.length === length);
  if (whole) return whole;
  const all = roomFor(arrays[0].subarray(0, 0) as T, length);
  arrays.reduce((at, array) => (all.set(array, at), at + array.length), 0);
  return all;
}

/** A growing list of elements of one dimension. */
export class ElementList {
  count = 0;
  private length = 0;
  private nodes = new Int32Array(64);
  private tags = new Int32Array(16);
  private kinds = new Int32Array(16);

  constructor(readonly dimension: number) {}

  /** Appends the element whose node k is `from[at + picks[k]]`, or `from[at + k]`. */
  add(shape: Shape, tag: number, from: ArrayLike<number>, at = 0, picks?: Uint8Array): void {
    if (this.length + shape.size > this.nodes.length) this.nodes = roomFor(this.nodes, this.length + shape.size);
    if (this.count === this.tags.length) {
      this.tags = roomFor(this.tags, this.count + 1);
      this.kinds = roomFor(this.kinds, this.count + 1);
    }
    for (let k = 0; k < shape.size; k++) this.nodes[this.length++] = from[at + (picks ? picks[k] : k)];
    this.kinds[this.count] = shape.kind;
    this.tags[this.count++] = tag;
  }

  /** The result has a layout only if it needs one. */
  finish(): Elements {
    const { dimension, count, length } = this;
    const [nodes, tags] = [this.nodes.slice(0, length), this.tags.slice(0, count)];
    // No shape has fewer nodes than the simplex.
    if (length === (dimension + 1) * count) return new Elements(dimension, nodes, tags);
    const kinds = new Uint8Array(this.kinds.subarray(0, count));
    const offsets = new Int32Array(count + 1);
    for (let i = 0; i < count; i++) offsets[i + 1] = offsets[i] + SHAPES[kinds[i]].size;
    return new Elements(dimension, nodes, tags, { kinds, offsets });
  }
}
