/** The mesh in an Abaqus or CalculiX input file. */
import { roomFor } from '../../../mesh/conform/elements.js';
import { type Ordering, ordering, Vtk } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { ABAQUS_TYPES } from '../../element-types.js';
import { excerpt } from '../../wording.js';
import { type Input, pausesAt, type Reading } from '../reading.js';
import { Tokens } from '../tokens.js';
import { assemble, type Block, type Group } from './abaqus-deck.js';
import { Collector } from './collector.js';

const MOST_MEMBERS_PER_BYTE = 8;

/** Those of a keyword, by name in upper case. */
type Options = Map<string, string>;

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

class AbaqusReader {
  private readonly mesh: Collector;
  private nodeNumbers = new Int32Array();
  private points = new Float64Array();
  private nodeCount = 0;
  private readonly blocks: Block[] = [];
  /** By name in lower case. */
  private readonly sets = new Map<string, Group>();
  private readonly surfaces = new Map<string, Group>();
  /** The members that ranges and sets of sets may still add. */
  private allowance: number;

  constructor(private readonly tokens: Tokens) {
    this.mesh = new Collector(tokens.file, 1);
    this.allowance = MOST_MEMBERS_PER_BYTE * tokens.bytes.length;
  }

  *read(): Reading<RawMesh> {
    const { tokens, mesh, blocks } = this;
    const seen = new Set<string>();
    if (this.seesData()) tokens.unexpected('a keyword such as *NODE');
    while (!tokens.done) {
      const [keyword, options] = this.readKeyword();
      if (/^(PART|INSTANCE)$/.test(keyword) && seen.has(keyword))
        this.refuse('an assembly of several parts is not read');
      seen.add(keyword);
      this.reportUnread(keyword, options);
      yield* this.readData(keyword, options);
    }
    mesh.points = this.points.slice(0, 3 * this.nodeCount);
    const nodeNumbers = this.nodeNumbers.subarray(0, this.nodeCount);
    return yield* assemble(
      { nodeNumbers, blocks, sets: [...this.sets.values()], surfaces: [...this.surfaces.values()] },
      mesh,
    );
  }

  private refuse(cause: string): never {
    this.tokens.fail(cause, this.tokens.lastLine);
  }

  /** Refuses what would add nodes or elements unseen, and warns of what might. */
  private reportUnread(keyword: string, options: Options): void {
    if (/^(NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY)$/.test(keyword)) this.refuse(`*${keyword} is not read`);
    if (/^(INSTANCE|SYSTEM)$/.test(keyword) && this.seesData()) {
      this.mesh.note(`the change of coordinates in *${keyword} is not applied`);
    }
    if (options.has('INPUT')) this.mesh.note(`the included file ${excerpt(options.get('INPUT')!)} is not read`);
  }

  private readData(keyword: string, options: Options): Reading {
    const set = options.get('ELSET');
    if (keyword === 'NODE') return this.lines(() => this.readNode());
    if (keyword === 'ELEMENT') {
      const name = options.get('TYPE')?.toUpperCase() ?? this.refuse('*ELEMENT needs a TYPE');
      return this.readBlock(typeNamed(name) ?? this.refuse(`elements of type ${excerpt(name)} are not read`), set);
    }
    if (keyword === 'ELSET') {
      const group = groupIn(this.sets, set ?? this.refuse('*ELSET needs a name'));
      return this.lines(() => (options.has('GENERATE') ? this.readRange(group) : this.readMembers(group)));
    }
    if (keyword === 'SURFACE' && /^element$/i.test(options.get('TYPE') ?? 'element')) {
      const group = groupIn(this.surfaces, options.get('NAME') ?? this.refuse('*SURFACE needs a name'));
      return this.lines(() => this.readFaces(group));
    }
    if (keyword.endsWith('SECTION') && set) groupIn(this.sets, set).hasSection = true;
    return this.lines(() => this.tokens.takeLine());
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

  private readKeyword(): [string, Options] {
    const { tokens } = this;
    const lines = [tokens.takeLine()];
    while (lines.at(-1)!.endsWith(',') && /^[a-z]/.test(tokens.peek() ?? '')) lines.push(tokens.takeLine());
    const [keyword, ...options] = lines.join('').slice(1).split(',');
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
    const block: Block = { type, rows: new Int32Array(), count: 0 };
    const width = 1 + type.shape.size;
    yield* this.lines(() => {
      const at = width * block.count++;
      block.rows = roomFor(block.rows, at + width);
      for (let k = 0; k < width; k++) block.rows[at + k] = tokens.integer('the number of an element or a node');
      if (tokens.lineGoesOn) tokens.unexpected(`the end of an element of ${type.shape.size} nodes`);
      group?.elements.push(block.rows[at]);
    });
    this.blocks.push(block);
  }

  private readRange(group: Group): void {
    const { tokens } = this;
    const first = tokens.integer('the first element');
    const last = tokens.integer('the last element', first);
    const step = tokens.lineGoesOn ? tokens.integer('the step', 1) : 1;
    this.admit((last - first) / step, group);
    for (let number = first; number <= last; number += step) group.elements.push(number);
  }

  /** Ranges and sets of sets could otherwise make a small file ask for any amount of memory. */
  private admit(members: number, { elements }: Group): void {
    this.allowance -= members;
    if (this.allowance < 0 || elements.length + members > this.tokens.bytes.length) {
      this.refuse('the sets have more elements than the file can hold');
    }
  }

  /** One element, or a set of them, perhaps after the name of an instance and a dot. */
  private readMembers(group: Group): Group | undefined {
    const { tokens } = this;
    const { elements } = group;
    const word = Number.isNaN(tokens.peekNumber()) ? tokens.peek()!.replaceAll('"', '') : undefined;
    if (word === undefined) return void elements.push(tokens.integer('the number of an element'));
    const local = word.slice(word.indexOf('.') + 1);
    const set = this.sets.get(word) ?? this.sets.get(local);
    const members =
      set?.elements ?? (/^\d{1,10}$/.test(local) ? [+local] : tokens.unexpected('an element, or a set of them'));
    tokens.skip();
    this.admit(members.length, group);
    for (let i = 0, count = members.length; i < count; i++) elements.push(members[i]);
    return set;
  }

  private readFaces(surface: Group): void {
    const set = this.readMembers(surface);
    if (set) set.inSurface = true;
    // Side 0 is the element itself, as for SPOS on a shell.
    const side = Number(/^s(\d)$/.exec(this.tokens.lineGoesOn ? this.tokens.word('') : '')?.[1] ?? 0);
    while (surface.sides.length < surface.elements.length) surface.sides.push(side);
    this.tokens.skipLine();
  }
}

function groupIn(groups: Map<string, Group>, name: string): Group {
  const group = groups.get(name.toLowerCase()) ?? { name, elements: [], sides: [] };
  groups.set(name.toLowerCase(), group);
  return group;
}
