/** VTK's XML unstructured grid. */
import { joined } from '../../../mesh/conform/elements.js';
import type { Field, RawMesh } from '../../../mesh/mesh.js';
import { type Input, type Reading, repeat } from '../reading.js';
import { Tokens } from '../tokens.js';
import { type Scalar, scalarNamed, SCALARS, TextValues } from '../values.js';
import { Collector } from './collector.js';
import { addCells, type Grid } from './vtk-grid.js';
import { base64Bytes, type Packing, rawBytes, unpack } from './vtu-bytes.js';
import { childrenOf, parseXml, type XmlNode } from './xml.js';

interface Piece extends Grid {
  points: Float64Array;
  pointData: Map<string, Field>;
}

export function readVtu({ path, bytes }: Input): Reading<RawMesh> {
  return new VtuReader(path, new Tokens(path, bytes).bytes).read();
}

const typeOf = (array: XmlNode): Scalar | undefined => scalarNamed(array.attributes.get('type')?.toLowerCase() ?? '');
const nameOf = (array: XmlNode): string => array.attributes.get('Name') ?? 'unnamed';
const arraysIn = (node: XmlNode, section: string): XmlNode[] => childrenOf(childrenOf(node, section)[0], 'DataArray');

class VtuReader {
  private readonly mesh: Collector;
  private readonly root: XmlNode;
  private readonly packing: Packing;

  constructor(
    path: string,
    private readonly bytes: Buffer,
  ) {
    this.mesh = new Collector(path, 0);
    this.root = childrenOf(parseXml(path, bytes, 'AppendedData'), 'VTKFile')[0] ?? this.mesh.fail('expected <VTKFile>');
    const { attributes } = this.root;
    this.packing = {
      header: attributes.get('header_type')?.endsWith('64') ? SCALARS.int64 : SCALARS.uint32,
      littleEndian: attributes.get('byte_order') !== 'BigEndian',
      compressor: attributes.get('compressor'),
    };
  }

  *read(): Reading<RawMesh> {
    const { mesh, root } = this;
    const [grid] = childrenOf(root, 'UnstructuredGrid');
    if (!grid) mesh.fail(`expected an UnstructuredGrid, but the file's type is ${root.attributes.get('type')}`);
    const pieces: Piece[] = [];
    for (const piece of childrenOf(grid, 'Piece')) {
      if (this.whole(piece, 'NumberOfCells')) pieces.push(yield* this.readPiece(piece));
    }
    if (pieces.length) yield* this.join(pieces);
    // A name is an array of two integers: the tag, and the dimension of what has it.
    for (const array of arraysIn(grid, 'FieldData')) {
      if (!/^Int/.test(array.attributes.get('type') ?? '') || array.attributes.get('NumberOfTuples') !== '2') continue;
      const [tag, dimension] = yield* this.numbers(array, 2);
      if (tag > 0 && mesh.names[dimension]) mesh.names[dimension][tag] = nameOf(array);
    }
    return mesh.toMesh();
  }

  private whole(node: XmlNode, attribute: string, fallback = ''): number {
    const text = node.attributes.get(attribute)?.trim() || fallback;
    return /^\d+$/.test(text) ? Number(text) : this.mesh.fail(`<${node.name}> needs a whole number as ${attribute}`);
  }

  private *readPiece(piece: XmlNode): Reading<Piece> {
    const [pointCount, cellCount] = [this.whole(piece, 'NumberOfPoints'), this.whole(piece, 'NumberOfCells')];
    const cells = (name: string): XmlNode =>
      arraysIn(piece, 'Cells').find((array) => nameOf(array).toLowerCase() === name) ??
      this.mesh.fail(`<Cells> has no array named ${name}`);
    const [coordinates = this.mesh.fail('a piece has no <Points>')] = arraysIn(piece, 'Points');
    this.mesh.width = coordinates.attributes.get('NumberOfComponents') === '2' ? 2 : 3;
    const points = yield* this.numbers(coordinates, this.mesh.width * pointCount);
    const ends = yield* this.numbers(cells('offsets'), cellCount);
    return {
      points,
      ends,
      connectivity: yield* this.numbers(cells('connectivity'), Math.max(ends[cellCount - 1] || 0, 0)),
      types: yield* this.numbers(cells('types'), cellCount),
      pointData: yield* this.fields(arraysIn(piece, 'PointData'), pointCount),
      cellData: yield* this.fields(arraysIn(piece, 'CellData'), cellCount),
    };
  }

  private *fields(arrays: XmlNode[], tuples: number): Reading<Map<string, Field>> {
    const fields = new Map<string, Field>();
    for (const array of arrays) {
      const components = this.whole(array, 'NumberOfComponents', '1');
      if (typeOf(array))
        fields.set(nameOf(array), { components, values: yield* this.numbers(array, components * tuples) });
      else this.mesh.warnings.push(`the array ${JSON.stringify(nameOf(array))} does not hold numbers, and is not kept`);
    }
    return fields;
  }

  private *numbers(array: XmlNode, count: number): Reading<Float64Array> {
    const { mesh, packing } = this;
    const fail = (cause: string): never => mesh.fail(`the array ${JSON.stringify(nameOf(array))} ${cause}`);
    const type = typeOf(array) ?? fail('has no type of number');
    const format = array.attributes.get('format') ?? 'ascii';
    let content = this.bytes.subarray(array.start, array.end);
    if (format === 'ascii') {
      if (2 * count - 1 > content.length) fail(`is too short to hold ${count} numbers`);
      const tokens = new Tokens(mesh.file, this.bytes.subarray(0, array.end), { comments: '' });
      tokens.seek(array.start);
      const [values, numbers] = [new TextValues(tokens), new Float64Array(count)];
      yield* repeat(count, (i) => {
        numbers[i] = tokens.done ? fail(`holds ${i} numbers, not ${count}`) : values.anyNumber(type, 'a number');
      });
      return numbers;
    }
    let source = base64Bytes;
    if (format === 'appended') {
      const [appended = fail('is appended, but there is no <AppendedData>')] = childrenOf(this.root, 'AppendedData');
      content = this.bytes.subarray(this.bytes.indexOf('_', appended.start) + 1 + this.whole(array, 'offset'));
      if (appended.attributes.get('encoding') === 'raw') source = rawBytes;
    }
    const bytes = yield* unpack(source(content, fail), packing, fail);
    if (bytes.length < count * type.size) fail(`holds ${Math.floor(bytes.length / type.size)} numbers, not ${count}`);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const numbers = new Float64Array(count);
    yield* repeat(count, (i) => (numbers[i] = type.get(view, i * type.size, packing.littleEndian)));
    return numbers;
  }

  /** The points that pieces share stay repeated here. Conforming the mesh joins them. */
  private *join(pieces: Piece[]): Reading {
    const { mesh } = this;
    mesh.points = joined(pieces.map(({ points }) => points));
    for (const [name, { components }] of pieces[0].pointData) {
      const parts = pieces.map(({ pointData }) => pointData.get(name));
      if (parts.some((part) => part?.components !== components)) mesh.fail(`the pieces differ in the array ${name}`);
      mesh.fields.set(name, { components, values: joined(parts.map((part) => part!.values)) });
    }
    let first = 0;
    for (const piece of pieces) {
      const count = piece.points.length / mesh.width;
      yield* addCells(piece, mesh, first, count);
      first += count;
    }
  }
}
