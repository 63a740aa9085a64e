/** What every mesh reader fills: points, and elements of any dimension. Those of the highest are the cells. */
import { MeshloomError } from '../../../errors.js';
import { ElementList, type Elements } from '../../../mesh/conform/elements.js';
import { MOST_NODES, type Ordering, type Shape } from '../../../mesh/conform/shapes.js';
import type { Field, RawMesh } from '../../../mesh/mesh.js';
import { malformed, quoted } from '../../wording.js';
import { type Reading, repeat } from '../reading.js';
import type { Scalar, Values } from '../values.js';
import { Numbering } from './numbering.js';

/** Heights within this share of the extent are rounding, as left by a rotation into the plane. */
const LEVEL = 2 ** -44;
const MOST_NOTES = 20;

export class Collector {
  points: Float64Array = new Float64Array();
  /** The number of coordinates of a point. */
  width: 2 | 3 = 3;
  /** The element being read. */
  readonly nodes = new Int32Array(MOST_NODES);
  /** By dimension, then by tag. */
  readonly names: Record<number, string>[] = [{}, {}, {}, {}];
  readonly fields = new Map<string, Field>();
  readonly notes: string[] = [];
  private readonly lists = [0, 1, 2, 3].map((dimension) => new ElementList(dimension));

  /** @param firstIndex The number that the file gives its first vertex. */
  constructor(
    readonly file: string,
    public firstIndex: number,
  ) {}

  get pointCount(): number {
    return this.points.length / this.width;
  }

  /** Reads the coordinates of `count` points. `after` takes what else the record of each holds. */
  readPoints(values: Values, type: Scalar, count: number, after?: () => void): Reading {
    const { width } = this;
    if (this.points.length) values.fail('the file has a second list of vertices');
    values.need(count, 'vertices', width, type);
    const points = (this.points = new Float64Array(width * count));
    return repeat(count, (v) => {
      for (let k = 0; k < width; k++) points[width * v + k] = values.number(type, 'a coordinate');
      after?.();
    });
  }

  /** Reads an element's vertex indices into `nodes`. */
  readNodes(values: Values, type: Scalar, { order }: Ordering): void {
    const { nodes, firstIndex } = this;
    const last = firstIndex + this.pointCount - 1;
    for (let k = 0; k < order.length; k++) {
      nodes[order[k]] = values.integer(type, 'a vertex index', firstIndex, last) - firstIndex;
    }
  }

  /** Adds the element in `nodes`. */
  add(shape: Shape, tag: number): void {
    this.lists[shape.dimension].add(shape, tag, this.nodes);
  }

  /** Refuses a number that two `things` have. */
  numbering(numbers: Int32Array, things: string): Numbering {
    const numbering = new Numbering(numbers);
    if (numbering.repeated !== undefined) this.fail(`two ${things} have the number ${numbering.repeated}`);
    return numbering;
  }

  /** For what a file may do any number of times: no note is repeated, and a flood of them is cut short. */
  note(text: string): void {
    const kept = this.notes.length < MOST_NOTES ? text : 'there are more notes, which are not shown';
    if (!this.notes.includes(kept)) this.notes.push(kept);
  }

  fail(cause: string): never {
    throw malformed(this.file, cause);
  }

  /** @param retag May change the tags of the cells and of the faces in place. */
  toMesh(retag?: (cells: Elements, faces: Elements) => void): RawMesh {
    const { lists, file, firstIndex, notes } = this;
    const dimension = lists[3].count ? 3 : 2;
    if (!lists[dimension].count) this.fail('the file holds no cells of two or three dimensions');
    if (dimension > this.width) this.fail('the cells are solid, but the vertices have two coordinates');
    for (const [name, { components, values }] of this.fields) {
      if (components > 0 && values.length === components * this.pointCount) continue;
      this.fail(
        `the field ${quoted(name)} has ${values.length} values, not ${components || 'some'} for each of ${this.pointCount} vertices`,
      );
    }
    const [cells, faces] = [lists[dimension].finish(), lists[dimension - 1].finish()];
    retag?.(cells, faces);
    const lesser = lists.slice(0, dimension - 1).reduce((sum, { count }) => sum + count, 0);
    if (lesser)
      notes.push(`elements that are ${dimension === 3 ? 'lines or ' : ''}points, and were dropped: ${lesser}`);
    return {
      dimension,
      points: dimension < this.width ? this.flatten(cells.nodes) : this.points,
      cells: cells.nodes,
      layout: cells.layout,
      regions: cells.tags,
      boundary: faces.toFaces(),
      names: { regions: this.names[dimension], boundaries: this.names[dimension - 1] },
      fields: Object.fromEntries(this.fields),
      source: { file, firstIndex, notes },
    };
  }

  private flatten(used: Int32Array): Float64Array {
    const { points } = this;
    const first = 3 * used[0];
    let [extent, height] = [0, 0];
    for (let i = 0; i < used.length; i++) {
      const at = 3 * used[i];
      extent = Math.max(extent, Math.abs(points[at] - points[first]), Math.abs(points[at + 1] - points[first + 1]));
      height = Math.max(height, Math.abs(points[at + 2] - points[first + 2]));
    }
    if (!(height <= LEVEL * extent)) {
      const cause = 'holds a surface in space, not a mesh: there are no solid cells, and z is not constant';
      throw new MeshloomError('INVALID_GEOMETRY', `${this.file}: ${cause}`);
    }
    const z = points[first + 2];
    if (Math.abs(z) > LEVEL * extent) this.notes.push(`the mesh lies in the plane z = ${z}, and was moved to z = 0`);
    const flat = new Float64Array(2 * this.pointCount);
    for (let i = 0; i < flat.length; i++) flat[i] = points[i + (i >> 1)];
    return flat;
  }
}
