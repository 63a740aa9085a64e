/** The mesh in an Abaqus or CalculiX input file. Element sets give regions, and surfaces give boundary tags. */
import { roomFor } from '../../../mesh/conform/elements.js';
import { type Ordering, ordering, Vtk } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { ABAQUS_TYPES, abaqusSides } from '../../element-types.js';
import { type GroupKind, tagsByName } from '../../group-names.js';
import { type Input, pausesAt, type Reading, repeat } from '../reading.js';
import { Tokens } from '../tokens.js';
import { Collector } from './collector.js';
import { Numbering } from './numbering.js';

export function readAbaqus({ path, bytes }: Input): Reading<RawMesh> {
  return new AbaqusReader(new Tokens(path, bytes, { comments: '', commas: true })).read();
}

/** The many names of elements differ in their physics; the family and the number of nodes give the shape. */
function typeNamed(name: string): Ordering | undefined {
  const solid = /^(?:D|DC|A|E|EM|Q|F)?C?3D(\d+)/.exec(name);
  const sheet = /^(?:CP[ES]G?|CG?AX|D?C2D|DCAX|AC2D|ACAX|D?S|M3D|R3D|SFM3D)(\d)/.exec(name) ?? /^STRI(\d)/.exec(name);
  const line = /^(?:T[23]D|R2D)(\d)/.exec(name)?.[1] ?? { 1: '2', 2: '3' }[/^B[23]([12])/.exec(name)?.[1] ?? ''];
  if (sheet?.[1] === '9') return ordering(Vtk.Quad9);
  if (/^(MASS|SPRING1|DASHPOT1|DCOUP3D)$/.test(name)) return ordering(Vtk.Vertex);
  return ABAQUS_TYPES.byCode.get(solid ? `C3D${solid[1]}` : sheet ? `CPS${sheet[1]}` : `T2D${line}`);
}

/** A named list of element numbers; in a surface, each comes with a side. */
interface Group {
  name: string;
  elements: number[];
  sides: number[];
}

/** A run of elements of one type. Each is its number and then those of its nodes. */
interface Block {
  type: Ordering;
  rows: Int32Array;
  first: number;
  count: number;
}

class AbaqusReader {
  private readonly mesh: Collector;
  private nodeNumbers = new Int32Array();
  private points = new Float64Array();
  private nodeCount = 0;
  private elementCount = 0;
  private readonly blocks: Block[] = [];
  /** By name in lower case. */
  private readonly sets = new Map<string, Group>();
  private readonly surfaces = new Map<string, Group>();
  private readonly inSections = new Set<Group>();
  private readonly inSurfaces = new Set<Group>();

  constructor(private readonly tokens: Tokens) {
    this.mesh = new Collector(tokens.file, 1);
  }

  *read(): Reading<RawMesh> {
    const { tokens } = this;
    const seen = new Set<string>();
    if (this.seesData()) tokens.unexpected('a keyword such as *NODE');
    while (!tokens.done) {
      const [keyword, options] = this.readKeyword();
      const refuse = (cause: string): never => tokens.fail(cause, tokens.lastLine);
      const set = options.get('ELSET');
      if (/^(PART|INSTANCE)$/.test(keyword) && seen.has(keyword)) refuse('an assembly of several parts is not read');
      if (/^(NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY)$/.test(keyword)) refuse(`*${keyword} is not read`);
      if (/^(INSTANCE|SYSTEM)$/.test(keyword) && this.seesData()) {
        this.mesh.warnings.push(`the change of coordinates in *${keyword} is not applied`);
      }
      if (options.has('INPUT')) this.mesh.warnings.push(`the included file ${options.get('INPUT')} is not read`);
      seen.add(keyword);
      if (keyword === 'NODE') yield* this.lines(() => this.readNode());
      else if (keyword === 'ELEMENT') {
        const name = options.get('TYPE')?.toUpperCase() ?? refuse('*ELEMENT needs a TYPE');
        yield* this.readBlock(typeNamed(name) ?? refuse(`elements of type ${name} are not read`), set);
      } else if (keyword === 'ELSET') {
        const group = groupIn(this.sets, set ?? refuse('*ELSET needs a name'));
        yield* this.lines(() => (options.has('GENERATE') ? this.readRange(group) : this.readMembers(group)));
      } else if (keyword === 'SURFACE' && /^element$/i.test(options.get('TYPE') ?? 'element')) {
        const group = groupIn(this.surfaces, options.get('NAME') ?? refuse('*SURFACE needs a name'));
        yield* this.lines(() => this.readFaces(group));
      } else {
        if (keyword.endsWith('SECTION') && set) this.inSections.add(groupIn(this.sets, set));
        yield* this.lines(() => tokens.takeLine());
      }
    }
    return yield* this.assemble();
  }

  /** Skips comments, and tells whether a line of data is next. */
  private seesData(): boolean {
    const { tokens } = this;
    if (!Number.isNaN(tokens.peekNumber())) return true;
    while (tokens.peek()?.startsWith('**')) tokens.takeLine();
    return !tokens.done && !tokens.peek()!.startsWith('*');
  }

  private *lines(read: () => void): Reading {
    for (let line = 0; this.seesData(); line++) {
      if (pausesAt(line)) yield;
      read();
    }
  }

  private readKeyword(): [string, Map<string, string>] {
    let text = this.tokens.takeLine();
    while (text.endsWith(',') && /^[a-z]/.test(this.tokens.peek() ?? '')) text += this.tokens.takeLine();
    const [keyword, ...options] = text.slice(1).split(',');
    const pairs = options.map((option): [string, string] => {
      const [key, value = ''] = option.split('=');
      return [key.trim().toUpperCase(), value.trim().replaceAll('"', '')];
    });
    return [keyword.trim().toUpperCase(), new Map(pairs)];
  }

  private readNode(): void {
    const { tokens } = this;
    const v = this.nodeCount++;
    this.nodeNumbers = roomFor(this.nodeNumbers, v + 1);
    this.points = roomFor(this.points, 3 * v + 3);
    this.nodeNumbers[v] = tokens.integer('the number of a node');
    for (let k = 0; k < 3 && tokens.lineGoesOn; k++) this.points[3 * v + k] = tokens.number('a coordinate');
    tokens.skipLine();
  }

  private *readBlock(type: Ordering, set?: string): Reading {
    const { tokens } = this;
    const group = set === undefined ? undefined : groupIn(this.sets, set);
    const block: Block = { type, rows: new Int32Array(), first: this.elementCount, count: 0 };
    const width = 1 + type.shape.size;
    yield* this.lines(() => {
      const at = width * block.count++;
      block.rows = roomFor(block.rows, at + width);
      for (let k = 0; k < width; k++) block.rows[at + k] = tokens.integer('the number of an element or a node');
      if (tokens.lineGoesOn) tokens.unexpected(`the end of an element of ${type.shape.size} nodes`);
      group?.elements.push(block.rows[at]);
    });
    this.blocks.push(block);
    this.elementCount += block.count;
  }

  private readRange({ elements }: Group): void {
    const { tokens } = this;
    const first = tokens.integer('the first element');
    const last = tokens.integer('the last element', first);
    const step = tokens.lineGoesOn ? tokens.integer('the step', 1) : 1;
    this.checkSize(elements.length + (last - first) / step);
    for (let number = first; number <= last; number += step) elements.push(number);
  }

  /** Ranges and sets of sets could otherwise make a small file ask for any amount of memory. */
  private checkSize(members: number): void {
    const { tokens } = this;
    if (members > tokens.bytes.length) tokens.fail('the set has more elements than the file can hold', tokens.lastLine);
  }

  /** One element, or a set of them, perhaps after the name of an instance and a dot. */
  private readMembers({ elements }: Group): Group | undefined {
    const { tokens } = this;
    const word = Number.isNaN(tokens.peekNumber()) ? tokens.peek()!.replaceAll('"', '') : undefined;
    if (word === undefined) return void elements.push(tokens.integer('the number of an element'));
    const local = word.slice(word.indexOf('.') + 1);
    const set = this.sets.get(word) ?? this.sets.get(local);
    const members =
      set?.elements ?? (/^\d+$/.test(local) ? [+local] : tokens.unexpected('an element, or a set of them'));
    tokens.skip();
    this.checkSize(elements.length + members.length);
    for (let i = 0, count = members.length; i < count; i++) elements.push(members[i]);
    return set;
  }

  private readFaces(surface: Group): void {
    const set = this.readMembers(surface);
    if (set) this.inSurfaces.add(set);
    // Side 0 is the element itself, as for SPOS on a shell.
    const side = Number(/^s(\d)$/.exec(this.tokens.lineGoesOn ? this.tokens.word('') : '')?.[1] ?? 0);
    while (surface.sides.length < surface.elements.length) surface.sides.push(side);
    this.tokens.skipLine();
  }

  private numbering(numbers: Int32Array, what: string): (number: number) => number {
    const numbering = new Numbering(numbers);
    if (numbering.repeated !== undefined) this.mesh.fail(`two ${what}s have the number ${numbering.repeated}`);
    return (number) => {
      const index = numbering.indexOf(number);
      return index < 0 ? this.mesh.fail(`there is no ${what} ${number}`) : index;
    };
  }

  private *assemble(): Reading<RawMesh> {
    const { mesh, blocks } = this;
    mesh.points = this.points.slice(0, 3 * this.nodeCount);
    const nodeIndex = this.numbering(this.nodeNumbers.subarray(0, this.nodeCount), 'node');
    const [numbers, blockOf, tags] = [0, 1, 2].map(() => new Int32Array(this.elementCount));
    for (const [b, { type, rows, first, count }] of blocks.entries()) {
      blockOf.fill(b, first, first + count);
      yield* repeat(count, (i) => (numbers[first + i] = rows[(1 + type.shape.size) * i]));
    }
    const elementIndex = this.numbering(numbers, 'element');
    const dimension = blocks.reduce((most, { type, count }) => Math.max(most, count && type.shape.dimension), 2);
    const shapeOf = (element: number): Ordering['shape'] => blocks[blockOf[element]].type.shape;
    const load = (element: number): void => {
      const { type, rows, first } = blocks[blockOf[element]];
      const at = (1 + type.shape.size) * (element - first) + 1;
      for (let k = 0; k < type.order.length; k++) mesh.nodes[type.order[k]] = nodeIndex(rows[at + k]);
    };

    // An element belongs to the last set that has it. A set that keeps no element gets no tag.
    const claim = (sets: Group[], wanted: number, kind: GroupKind, surfaces: Group[] = []): number[] => {
      const owners = new Int32Array(tags.length);
      sets.forEach(({ elements }, i) => {
        for (const number of elements) {
          const element = elementIndex(number);
          if (shapeOf(element).dimension === wanted) owners[element] = i + 1;
        }
      });
      const kept = [...new Set(owners)].filter(Boolean).sort((a, b) => a - b);
      const names = [...surfaces, ...kept.map((owner) => sets[owner - 1])].map(({ name }) => name);
      const given = tagsByName(names, kind, mesh.names[wanted]);
      const tagOf = new Map(kept.map((owner, i) => [owner, given[surfaces.length + i]]));
      owners.forEach((owner, element) => owner && (tags[element] = tagOf.get(owner)!));
      return given;
    };
    const rank = (set: Group): number => (this.inSections.has(set) ? 2 : /^(e_?)?all$/i.test(set.name) ? 0 : 1);
    const sets = [...this.sets.values()].filter((set) => rank(set) === 2 || !this.inSurfaces.has(set));
    sets.sort((a, b) => rank(a) - rank(b));
    const surfaces = [...this.surfaces.values()];
    claim(sets, dimension, 'region');
    const surfaceTags = claim(sets, dimension - 1, 'boundary', surfaces);

    for (const [s, { name, elements, sides }] of surfaces.entries()) {
      yield* repeat(elements.length, (i) => {
        const element = elementIndex(elements[i]);
        const shape = shapeOf(element);
        if (shape.dimension < dimension) return void (tags[element] = surfaceTags[s]);
        const side = shape.sides[abaqusSides(shape).indexOf(sides[i])];
        if (!side) mesh.fail(`the surface ${name} names no side that element ${elements[i]} has`);
        load(element);
        mesh.nodes.set(Array.from(side.nodes, (k) => mesh.nodes[k]));
        mesh.add(side.shape, surfaceTags[s]);
      });
    }
    yield* repeat(tags.length, (element) => {
      load(element);
      mesh.add(shapeOf(element), tags[element]);
    });
    return mesh.toMesh();
  }
}

function groupIn(groups: Map<string, Group>, name: string): Group {
  const group = groups.get(name.toLowerCase()) ?? { name, elements: [], sides: [] };
  groups.set(name.toLowerCase(), group);
  return group;
}
