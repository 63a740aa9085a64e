/** The elements of an MSH file, and the entities that give them their tags. */
import type { Ordering } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { GMSH_TYPES } from '../../element-types.js';
import { type Reading, repeat } from '../reading.js';
import { LEAST_INTEGER, readCount, SCALARS, type Values } from '../values.js';
import type { MshFile } from './gmsh-file.js';

const { int32, float64 } = SCALARS;

/** While the file is read, an element in no physical group has minus its entity as its tag. */
export class MshElements {
  /** The physical groups of each entity, by dimension. */
  private readonly groups = [0, 1, 2, 3].map(() => new Map<number, number[]>());
  private inSeveralGroups = 0;

  constructor(private readonly file: MshFile) {}

  *readEntities(values: Values, partitioned: boolean): Reading {
    const integer = (): number => values.integer(int32, 'a tag', LEAST_INTEGER);
    const list = (width = 1): number[] =>
      Array.from({ length: width * readCount(values, this.file.size, 'tags', width, int32) }, integer);
    if (partitioned) {
      values.skip(this.file.size);
      list(2);
    }
    const counts = this.groups.map(() => readCount(values, this.file.size, 'entities', 5, int32));
    for (const [dimension, count] of counts.entries()) {
      yield* repeat(count, () => {
        const entity = integer();
        const [parentDimension] = partitioned ? [integer(), integer(), list()] : [dimension];
        for (let k = dimension ? 6 : 3; k > 0; k--) values.skip(float64);
        const groups = list().map(Math.abs);
        // A cut between partitions inherits the groups of what it cuts.
        this.groups[dimension].set(entity, parentDimension === dimension ? groups : [0]);
        if (dimension) list();
      });
    }
  }

  readElements(): Reading {
    return this.file.version === 2 ? this.readElements2() : this.file.body((values) => this.readElements4(values));
  }

  /** The mesh, and the tag that each entity of faces has in it, or 0. */
  toMesh(): { raw: RawMesh; tagOf: (entity: number) => number } {
    const { mesh } = this.file;
    if (this.inSeveralGroups) {
      mesh.notes.push(`elements that are in several physical groups, and keep the first: ${this.inSeveralGroups}`);
    }
    let grouped = false;
    const raw = mesh.toMesh((cells, faces) => {
      grouped = [cells, faces].some(({ tags }) => tags.some((tag) => tag > 0));
      if (!grouped && cells.tags[0]) mesh.notes.push('the file has no physical groups, so its entities are the tags');
      for (const { tags } of [cells, faces]) tags.forEach((tag, i) => (tags[i] = grouped ? Math.max(tag, 0) : -tag));
    });
    const tagOf = (entity: number): number =>
      grouped ? (this.groups[raw.dimension - 1].get(entity)?.[0] ?? 0) : entity;
    return { raw, tagOf };
  }

  private readType(values: Values): Ordering {
    const type = values.integer(int32, 'an element type');
    return GMSH_TYPES.byCode.get(type) ?? values.fail(`elements of type ${type} are not read`);
  }

  /** Reads an element's nodes over those of the one before. Returns whether they are the same. */
  private readNodesOf(values: Values, { order }: Ordering): boolean {
    const { nodes } = this.file.mesh;
    let same = true;
    for (let k = 0; k < order.length; k++) {
      const node = this.file.readNode(values, this.file.size);
      same &&= nodes[order[k]] === node;
      nodes[order[k]] = node;
    }
    return same;
  }

  private readElements2(): Reading {
    const count = this.file.tokens.count('elements', 0, 4);
    const binary = this.file.isBinary;
    let type: Ordering, lastType: Ordering;
    let [leftInBlock, tagCount, lastGroup, lastEntity] = [0, 0, 0, 0];
    return this.file.body((values) =>
      repeat(count, () => {
        if (!binary) values.skip(int32);
        if (!binary || leftInBlock === 0) {
          type = this.readType(values);
          if (binary) leftInBlock = values.integer(int32, 'the number of elements in a block', 1, count);
          tagCount = values.integer(int32, 'the number of tags');
        }
        if (binary) values.skip(int32);
        leftInBlock--;
        const group = tagCount > 0 ? Math.abs(values.integer(int32, 'a physical group', LEAST_INTEGER)) : 0;
        const entity = tagCount > 1 ? Math.abs(values.integer(int32, 'an entity', LEAST_INTEGER)) : 0;
        for (let k = 2; k < tagCount; k++) values.skip(int32);
        // An element is written once for each of its groups.
        if (this.readNodesOf(values, type) && type === lastType && group !== lastGroup) this.inSeveralGroups++;
        else this.file.mesh.add(type.shape, group || -entity);
        const groups = this.groups[type.shape.dimension];
        if ((entity !== lastEntity || type !== lastType) && !groups.has(entity)) groups.set(entity, [group]);
        lastEntity = entity;
        lastType = type;
        lastGroup = group;
      }),
    );
  }

  private *readElements4(values: Values): Reading {
    const [blocks] = this.file.readCounts(values, 'elements');
    for (let block = 0; block < blocks; block++) {
      const dimension = values.integer(int32, 'a dimension', 0, 3);
      const entity = values.integer(int32, 'an entity');
      const type = this.readType(values);
      const count = readCount(values, this.file.size, 'elements', 1 + type.shape.size);
      const groups = this.groups[dimension].get(entity) ?? [];
      const tag = groups[0] ?? -entity;
      if (groups.length > 1) this.inSeveralGroups += count;
      yield* repeat(count, () => {
        values.skip(this.file.size);
        this.readNodesOf(values, type);
        this.file.mesh.add(type.shape, tag);
      });
    }
  }
}
