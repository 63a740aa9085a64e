/** Gmsh's MSH 2 and 4.1, as text or binary. */
import type { Ordering } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { GMSH_TYPES } from '../../element-types.js';
import { type Input, pausesAt, type Reading, repeat } from '../reading.js';
import { Tokens } from '../tokens.js';
import { BinaryValues, LEAST_INTEGER, readCount, type Scalar, SCALARS, TextValues, type Values } from '../values.js';
import { Collector } from './collector.js';
import { type EntityLink, linksBetweenTags } from './gmsh-links.js';
import { Numbering } from './numbering.js';

const { int32, int64, float64 } = SCALARS;

export function readGmsh({ path, bytes }: Input): Reading<RawMesh> {
  return new GmshReader(new Tokens(path, bytes, { comments: '' })).read();
}

const unquoted = (text: string): string => /"(.*)"/.exec(text)?.[1] ?? text;

/** While the file is read, an element in no physical group has minus its entity as its tag. */
class GmshReader {
  private readonly mesh: Collector;
  private version = 0;
  /** Undefined in a text file. */
  private littleEndian?: boolean;
  /** The type of counts and node numbers. */
  private size: Scalar = int32;
  private numbering = new Numbering(new Int32Array());
  /** The physical groups of each entity, by dimension. */
  private readonly groups = [0, 1, 2, 3].map(() => new Map<number, number[]>());
  private inSeveralGroups = 0;
  private readonly links: EntityLink[] = [];

  constructor(private readonly tokens: Tokens) {
    this.mesh = new Collector(tokens.file, 1);
  }

  *read(): Reading<RawMesh> {
    const { tokens, mesh } = this;
    while (!tokens.done) {
      const section = /^\$\w+$/.test(tokens.peek()!) ? tokens.word('').slice(1) : tokens.unexpected('a section');
      if (!this.version && section !== 'meshformat' && section !== 'comments') this.refuseVersion('1');
      if (section === 'meshformat') this.readFormat();
      else if (section === 'physicalnames') this.readNames();
      else if (section === 'entities') yield* this.body((values) => this.readEntities(values, false));
      else if (section === 'partitionedentities') yield* this.body((values) => this.readEntities(values, true));
      else if (section === 'nodes' && this.version === 2) yield* this.readNodes2();
      else if (section === 'nodes') yield* this.body((values) => this.readNodes4(values));
      else if (section === 'elements' && this.version === 2) yield* this.readElements2();
      else if (section === 'elements') yield* this.body((values) => this.readElements4(values));
      else if (section === 'periodic' && this.version === 2) yield* this.readLinks(new TextValues(tokens));
      else if (section === 'periodic') yield* this.body((values) => this.readLinks(values));
      else if (section === 'nodedata') yield* this.readField();
      else yield* this.skipSection(section);
      tokens.expect(`$end${section}`);
    }
    if (this.inSeveralGroups) {
      mesh.warnings.push(`elements that are in several physical groups, and keep the first: ${this.inSeveralGroups}`);
    }
    let grouped = false;
    const raw = mesh.toMesh((cells, faces) => {
      grouped = [cells, faces].some(({ tags }) => tags.some((tag) => tag > 0));
      if (!grouped && cells.tags[0])
        mesh.warnings.push('the file has no physical groups, so its entities are the tags');
      for (const { tags } of [cells, faces]) tags.forEach((tag, i) => (tags[i] = grouped ? Math.max(tag, 0) : -tag));
    });
    const tagOf = (entity: number): number =>
      grouped ? (this.groups[raw.dimension - 1].get(entity)?.[0] ?? 0) : entity;
    const periodic = linksBetweenTags(this.links, raw.dimension, tagOf, mesh.warnings);
    return periodic.length ? { ...raw, periodic } : raw;
  }

  private refuseVersion(version: string): never {
    this.tokens.fail(`version ${version} of the MSH format is not read; save the mesh as 2.2 or 4.1`);
  }

  private readFormat(): void {
    const { tokens } = this;
    const version = tokens.number('the version');
    this.version = Math.floor(version);
    if (this.version !== 2 && version !== 4.1) this.refuseVersion(String(version));
    const binary = tokens.integer('the file type', 0, 1);
    if (tokens.integer('the data size') === 8 && this.version === 4) this.size = int64;
    if (!binary) return;
    const at = tokens.nextLineOffset;
    const one = tokens.bytes.toString('hex', at, at + 4);
    if (one !== '01000000' && one !== '00000001')
      tokens.fail('expected the binary integer 1 that gives the byte order');
    this.littleEndian = one === '01000000';
    tokens.seek(at + 4);
  }

  /** Reads the part of a section that is binary in a binary file. */
  private *body(read: (values: Values) => Reading): Reading {
    const { tokens, littleEndian } = this;
    if (littleEndian === undefined) return yield* read(new TextValues(tokens));
    const values = new BinaryValues(tokens.file, tokens.bytes, tokens.nextLineOffset, littleEndian);
    yield* read(values);
    tokens.seek(values.at);
  }

  private *skipSection(section: string): Reading {
    const { tokens } = this;
    const warning = 'data on elements is not kept';
    if (/^element.*data$/.test(section) && !this.mesh.warnings.includes(warning)) this.mesh.warnings.push(warning);
    for (let word = 0; !tokens.done && !tokens.sees(`$end${section}`); word++) {
      if (pausesAt(word)) yield;
      tokens.skip();
    }
  }

  private readNames(): void {
    const { tokens, mesh } = this;
    for (let left = tokens.count('physical names', 0, 2); left > 0; left--) {
      const line = tokens.line;
      // Version 2.0 gives no dimension.
      const [, dimension, tag, name] =
        /^(?:([0-3])\s+)?(\d+)\s+(.+)$/.exec(tokens.takeLine()) ??
        tokens.fail('expected a dimension, a number and a name', line);
      for (const names of dimension ? [mesh.names[+dimension]] : mesh.names) names[+tag] = unquoted(name);
    }
  }

  private *readEntities(values: Values, partitioned: boolean): Reading {
    const integer = (): number => values.integer(int32, 'a tag', LEAST_INTEGER);
    const list = (width = 1): number[] =>
      Array.from({ length: width * readCount(values, this.size, 'tags', width, int32) }, integer);
    if (partitioned) {
      values.skip(this.size);
      list(2);
    }
    const counts = this.groups.map(() => readCount(values, this.size, 'entities', 5, int32));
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

  private *readNodes2(): Reading {
    const count = this.tokens.count('nodes', 0, 4);
    const [numbers, points] = [new Int32Array(count), new Float64Array(3 * count)];
    yield* this.body((values) =>
      repeat(count, (v) => {
        numbers[v] = values.integer(int32, 'the number of a node');
        for (let k = 0; k < 3; k++) points[3 * v + k] = values.number(float64, 'a coordinate');
      }),
    );
    this.keepNodes(numbers, points);
  }

  /** The header of a section of version 4: its numbers of blocks and of things. */
  private readCounts(values: Values, what: string): number[] {
    const counts = ['blocks', what].map((name) => readCount(values, this.size, name, 2));
    values.skip(this.size);
    values.skip(this.size);
    return counts;
  }

  private *readNodes4(values: Values): Reading {
    const [blocks, count] = this.readCounts(values, 'nodes');
    const [numbers, points] = [new Int32Array(count), new Float64Array(3 * count)];
    let first = 0;
    for (let block = 0; block < blocks; block++) {
      const dimension = values.integer(int32, 'a dimension', 0, 3);
      values.skip(int32);
      const parameters = dimension * values.integer(int32, 'whether there are parameters', 0, 1);
      const length = values.integer(this.size, 'the number of nodes in a block', 0, count - first);
      yield* repeat(length, (i) => (numbers[first + i] = values.integer(this.size, 'the number of a node')));
      yield* repeat(length, (i) => {
        for (let k = 0; k < 3; k++) points[3 * (first + i) + k] = values.number(float64, 'a coordinate');
        for (let k = 0; k < parameters; k++) values.skip(float64);
      });
      first += length;
    }
    if (first < count) values.fail(`the header promises ${count} nodes, but the blocks hold ${first}`);
    this.keepNodes(numbers, points);
  }

  private keepNodes(numbers: Int32Array, points: Float64Array): void {
    if (this.mesh.points.length) this.tokens.fail('the file has a second list of nodes');
    this.mesh.points = points;
    this.numbering = new Numbering(numbers);
    if (this.numbering.repeated !== undefined) this.mesh.fail(`two nodes have the number ${this.numbering.repeated}`);
  }

  private readType(values: Values): Ordering {
    const type = values.integer(int32, 'an element type');
    return GMSH_TYPES.byCode.get(type) ?? values.fail(`elements of type ${type} are not read`);
  }

  private readNode(values: Values, type: Scalar): number {
    const number = values.integer(type, 'the number of a node');
    const index = this.numbering.indexOf(number);
    return index < 0 ? values.fail(`there is no node ${number}`) : index;
  }

  /** Reads an element's nodes over those of the one before. Returns whether they are the same. */
  private readNodesOf(values: Values, { order }: Ordering): boolean {
    const { nodes } = this.mesh;
    let same = true;
    for (let k = 0; k < order.length; k++) {
      const node = this.readNode(values, this.size);
      same &&= nodes[order[k]] === node;
      nodes[order[k]] = node;
    }
    return same;
  }

  private readElements2(): Reading {
    const count = this.tokens.count('elements', 0, 4);
    const binary = this.littleEndian !== undefined;
    let type: Ordering, lastType: Ordering;
    let [leftInBlock, tagCount, lastGroup, lastEntity] = [0, 0, 0, 0];
    return this.body((values) =>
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
        else this.mesh.add(type.shape, group || -entity);
        const groups = this.groups[type.shape.dimension];
        if ((entity !== lastEntity || type !== lastType) && !groups.has(entity)) groups.set(entity, [group]);
        lastEntity = entity;
        lastType = type;
        lastGroup = group;
      }),
    );
  }

  private *readElements4(values: Values): Reading {
    const [blocks] = this.readCounts(values, 'elements');
    for (let block = 0; block < blocks; block++) {
      const dimension = values.integer(int32, 'a dimension', 0, 3);
      const entity = values.integer(int32, 'an entity');
      const type = this.readType(values);
      const count = readCount(values, this.size, 'elements', 1 + type.shape.size);
      const [tag = -entity, ...others] = this.groups[dimension].get(entity) ?? [];
      if (others.length) this.inSeveralGroups += count;
      yield* repeat(count, () => {
        values.skip(this.size);
        this.readNodesOf(values, type);
        this.mesh.add(type.shape, tag);
      });
    }
  }

  private *readLinks(values: Values): Reading {
    const { tokens, size } = this;
    for (let left = readCount(values, size, 'periodic links', 2); left > 0; left--) {
      const dimension = values.integer(int32, 'a dimension', 0, 3);
      const entities = [0, 1].map(() => Math.abs(values.integer(int32, 'an entity', LEAST_INTEGER))).reverse();
      const length = this.version === 2 ? 16 * +tokens.accept('affine') : readCount(values, size, 'matrix entries', 1);
      const matrix = Array.from({ length }, () => values.number(float64, 'an entry of a matrix'));
      const count = readCount(values, size, 'pairs of nodes', 2);
      const samples: number[][][] = [];
      yield* repeat(count, (i) => {
        // Gmsh also lists nodes that it did not save.
        const nodes = [0, 1].map(() => this.numbering.indexOf(values.integer(size, 'the number of a node')));
        if (length === 16 || nodes.some((v) => v < 0) || (samples.length && i + 1 < count)) return;
        samples.push(nodes.reverse().map((v) => [...this.mesh.points.subarray(3 * v, 3 * v + 3)]));
      });
      this.links.push({ dimension, entities, samples, transform: length === 16 ? matrix : undefined });
    }
  }

  private *readField(): Reading {
    const { tokens, mesh } = this;
    const list = <Item>(what: string, least: number, read: () => Item): Item[] =>
      Array.from({ length: tokens.count(what, least) }, read);
    const [name = 'field'] = list('string tags', 0, () => unquoted(tokens.takeLine()));
    list('real tags', 0, () => tokens.number('a real tag'));
    const [, components, count] = list('integer tags', 3, () => tokens.integer('an integer tag'));
    if (components < 1 || components * mesh.pointCount > 9 * tokens.bytes.length) {
      tokens.fail(`a field cannot have ${components} components here`, tokens.lastLine);
    }
    const known = mesh.fields.get(name);
    const warning = `the field ${JSON.stringify(name)} is given more than once, and keeps its last values`;
    if (known && !mesh.warnings.includes(warning)) mesh.warnings.push(warning);
    const data =
      known?.components === components ? known.values : new Float64Array(components * mesh.pointCount).fill(NaN);
    mesh.fields.set(name, { components, values: data });
    yield* this.body((values) =>
      repeat(count, () => {
        const at = components * this.readNode(values, int32);
        for (let k = 0; k < components; k++) data[at + k] = values.anyNumber(float64, 'a value');
      }),
    );
  }
}
