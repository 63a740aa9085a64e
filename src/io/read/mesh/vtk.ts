/** VTK's legacy format, as text or binary, with the cell lists of version 5 or of those before it. */
import { joined } from '../../../mesh/conform/elements.js';
import type { Field, RawMesh } from '../../../mesh/mesh.js';
import { type Input, type Reading, repeat } from '../reading.js';
import { Tokens } from '../tokens.js';
import { BinaryValues, type Scalar, scalarNamed, SCALARS, TextValues } from '../values.js';
import { Collector } from './collector.js';
import { addCells, type Grid, Poly } from './vtk-grid.js';

/** The numbers of components of the attributes that have a name and a type. */
const COMPONENTS = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1 }),
);
const POLY_LISTS = new Map(Object.entries({ vertices: Poly.Vertex, lines: Poly.Line, polygons: Poly.Gon }));
const SINGLE_LISTS = ['points', 'cells', 'cell_types', ...POLY_LISTS.keys()];

export function readVtk({ path, bytes }: Input): Reading<RawMesh> {
  return new VtkReader(new Tokens(path, bytes, { comments: '' })).read();
}

class VtkReader {
  private readonly mesh: Collector;
  private readonly grid: Grid;
  private binary = false;
  /** Where the arrays that follow go, and how many tuples each has. */
  private arrays = new Map<string, Field>();
  private tuples = 0;

  constructor(private readonly tokens: Tokens) {
    this.mesh = new Collector(tokens.file, 0);
    const none = new Float64Array();
    this.grid = { connectivity: none, ends: none, types: none, cellData: new Map() };
  }

  *read(): Reading<RawMesh> {
    const { tokens, mesh, grid } = this;
    const first = tokens.line;
    if (!/^#\s*vtk/i.test(tokens.takeLine())) tokens.fail('expected "# vtk DataFile Version"', first);
    // The title may be blank.
    if (tokens.line === first + 1) tokens.takeLine();
    this.binary = tokens.oneOf(['ascii', 'binary']) === 'binary';
    tokens.expect('dataset');
    tokens.oneOf(['unstructured_grid', 'polydata']);
    const lists = new Set<string>();
    while (!tokens.done) {
      const keyword = tokens.peek()!;
      if (lists.has(keyword)) tokens.fail(`the file has a second list of ${keyword.toUpperCase()}`);
      if (SINGLE_LISTS.includes(keyword)) lists.add(keyword);
      if (tokens.accept('points')) mesh.points = yield* this.array(tokens.integer('a count'), 'points', 3, this.type());
      else if (tokens.accept('cells')) yield* this.readCells();
      else if (tokens.accept('cell_types')) grid.types = yield* this.array(tokens.integer('a count'), 'cell types', 1);
      else if (POLY_LISTS.has(keyword)) {
        const type = POLY_LISTS.get(tokens.word(''))!;
        grid.types = joined([grid.types, new Float64Array(yield* this.readCells()).fill(type)]);
      } else if (keyword === 'point_data' || keyword === 'cell_data') {
        this.arrays = tokens.word('') === 'point_data' ? mesh.fields : grid.cellData;
        this.tuples = tokens.integer('a count');
      } else yield* this.readAttribute();
      this.skipMetadata();
    }
    yield* addCells(grid, mesh);
    return mesh.toMesh();
  }

  private type(): Scalar {
    const { tokens } = this;
    const name = tokens
      .peek()
      ?.replace(/^vtktype|^signed_/, '')
      .replace('unsigned_', 'u');
    const type = scalarNamed(name === 'vtkidtype' ? 'int' : (name ?? '')) ?? tokens.unexpected('a type of number');
    tokens.skip();
    return type;
  }

  /** Names keep their case, and have spaces written as %20. */
  private name(): string {
    const name = this.tokens.wordAsWritten('a name');
    return name.replace(/(%[\da-f]{2})+/gi, (codes) => Buffer.from(codes.replaceAll('%', ''), 'hex').toString());
  }

  private *array(count: number, what: string, width: number, type: Scalar = SCALARS.int32): Reading<Float64Array> {
    const { tokens } = this;
    const binary = this.binary && new BinaryValues(tokens.file, tokens.bytes, tokens.nextLineOffset, false);
    const values = binary || new TextValues(tokens);
    values.need(count, what, width, type);
    const array = new Float64Array(count * width);
    yield* repeat(array.length, (i) => (array[i] = values.anyNumber(type, 'a number')));
    if (binary) tokens.seek(binary.at);
    return array;
  }

  /** Appends a list of cells to the grid, and returns their number. */
  private *readCells(): Reading<number> {
    const { tokens, grid } = this;
    const [count, size] = [tokens.integer('the number of cells'), tokens.integer('the length of their list')];
    const line = tokens.lastLine;
    let ends: Float64Array, connectivity: Float64Array;
    if (tokens.accept('offsets')) {
      ends = (yield* this.array(count, 'offsets', 1, this.type())).subarray(1);
      this.skipMetadata();
      tokens.expect('connectivity');
      connectivity = yield* this.array(size, 'point indices', 1, this.type());
    } else {
      // Each cell starts with its number of points; closing up the list leaves the connectivity.
      const list = yield* this.array(size, 'point indices', 1);
      const misfit = (): never => tokens.fail(`the ${count} cells do not fill their list of ${size} numbers`, line);
      const found = (ends = new Float64Array(count > size ? misfit() : count));
      let [from, to] = [0, 0];
      yield* repeat(count, (cell) => {
        const length = list[from++];
        const end = from + length;
        if (!(Number.isInteger(length) && length >= 0 && end <= size)) misfit();
        while (from < end) list[to++] = list[from++];
        found[cell] = to;
      });
      connectivity = from < size ? misfit() : list.subarray(0, to);
    }
    const before = grid.connectivity.length;
    grid.ends = joined([grid.ends, before ? ends.map((end) => end + before) : ends]);
    grid.connectivity = joined([grid.connectivity, connectivity]);
    return ends.length;
  }

  private *readAttribute(): Reading {
    const { tokens } = this;
    const count = (): number => tokens.integer('the number of components', 1);
    if (COMPONENTS.has(tokens.peek()!)) {
      const components = COMPONENTS.get(tokens.word(''))!;
      return yield* this.keep(this.name(), components, this.tuples, this.type());
    }
    const kinds = ['scalars', 'field', 'texture_coordinates', 'color_scalars', 'lookup_table'] as const;
    const kind = kinds.find((word) => tokens.accept(word)) ?? tokens.unexpected('a keyword such as CELLS or SCALARS');
    const name = this.name();
    if (kind === 'scalars') {
      const type = this.type();
      const components = tokens.lineGoesOn ? count() : 1;
      if (tokens.accept('lookup_table')) tokens.skip();
      yield* this.keep(name, components, this.tuples, type);
    } else if (kind === 'field') {
      for (let left = tokens.count('arrays'); left > 0; left--) {
        if (tokens.accept('null_array')) continue;
        const [array, components, tuples] = [this.name(), count(), tokens.integer('the number of tuples')];
        if (tokens.accept('string')) this.skipStrings(components * tuples);
        else yield* this.keep(array, components, tuples, this.type());
        this.skipMetadata();
      }
    } else if (kind === 'texture_coordinates') yield* this.keep(name, count(), this.tuples, this.type());
    else yield* this.array(count(), 'colours', kind === 'lookup_table' ? 4 : this.tuples, SCALARS.uint8);
  }

  private *keep(name: string, components: number, tuples: number, type: Scalar): Reading {
    this.arrays.set(name, { components, values: yield* this.array(tuples, 'values', components, type) });
  }

  /** Text has a line for each string. In binary, the top two bits of its length tell how many bytes that takes. */
  private skipStrings(count: number): void {
    const { tokens } = this;
    const { bytes } = tokens;
    if (!this.binary) {
      for (const last = tokens.lastLine + count; !tokens.done && tokens.line <= last;) tokens.takeLine();
      return;
    }
    let at = tokens.nextLineOffset;
    for (let i = 0; i < count; i++) {
      const size = 8 >> (bytes[at] >> 6);
      if (size > 4 || at + size > bytes.length) tokens.fail('an array of strings is cut short', tokens.lastLine);
      at += size + (bytes.readUIntBE(at, size) % 2 ** (8 * size - 2));
    }
    tokens.seek(at);
  }

  /** A blank line ends it. */
  private skipMetadata(): void {
    const { tokens } = this;
    if (!tokens.accept('metadata')) return;
    while (!tokens.done && tokens.line === tokens.lastLine + 1) tokens.takeLine();
  }
}
