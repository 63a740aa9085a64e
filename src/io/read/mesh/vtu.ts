/** VTK's XML unstructured grid. */
import { joined } from '../../../mesh/conform/elements.js';
import type { Field, RawMesh } from '../../../mesh/mesh.js';
import { excerpt, malformed, quoted } from '../../wording.js';
import { asText, type Input, type Reading, repeat } from '../reading.js';
import { lineAt, Scanner } from '../scanner.js';
import { type Scalar, scalarNamed, SCALARS } from '../values.js';
import { Collector } from './collector.js';
import { addCells, type Grid } from './vtk-grid.js';
import { base64Bytes, BEST_RATIO, type Fail, type Packing, rawBytes, type Take, unpack } from './vtu-bytes.js';
import { childrenOf, parseXml, type XmlNode } from './xml.js';

interface Piece extends Grid {
  width: 2 | 3;
  points: Float64Array;
  pointData: Map<string, Field>;
}

export function readVtu({ path, bytes }: Input): Reading<RawMesh> {
  return new VtuReader(path, asText(bytes)).read();
}

/** A writer may let a few equal arrays share their appended data. */
const MOST_SHARING = 8;

const typeOf = (array: XmlNode): Scalar | undefined => scalarNamed(array.attributes.get('type')?.toLowerCase() ?? '');
const nameOf = (array: XmlNode): string => array.attributes.get('Name') ?? 'unnamed';
const arraysIn = (node: XmlNode, section: string): XmlNode[] => childrenOf(childrenOf(node, section)[0], 'DataArray');

class VtuReader {
  private readonly mesh: Collector;
  private readonly root: XmlNode;
  private readonly packing: Packing;
  /** The bytes that arrays may still unpack to. Those that share appended data could ask for any amount. */
  private allowance: number;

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
    this.allowance = (this.packing.compressor ? BEST_RATIO : MOST_SHARING) * bytes.length;
  }

  *read(): Reading<RawMesh> {
    const { mesh, root } = this;
    const [grid] = childrenOf(root, 'UnstructuredGrid');
    const found = root.children.length ? `<${excerpt(root.children[0].name)}>` : 'nothing';
    if (!grid) this.fail(root, `expected <UnstructuredGrid>, but found ${found}`);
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

  private fail(node: XmlNode, cause: string): never {
    throw malformed(`${this.mesh.file}:${lineAt(this.bytes, node.offset)}`, cause);
  }

  private whole(node: XmlNode, attribute: string, fallback = ''): number {
    const text = node.attributes.get(attribute)?.trim() || fallback;
    return /^\d{1,15}$/.test(text)
      ? Number(text)
      : this.fail(node, `<${node.name}> needs a whole number as ${attribute}`);
  }

  private *readPiece(piece: XmlNode): Reading<Piece> {
    const [pointCount, cellCount] = [this.whole(piece, 'NumberOfPoints'), this.whole(piece, 'NumberOfCells')];
    const cells = (name: string): XmlNode =>
      arraysIn(piece, 'Cells').find((array) => nameOf(array).toLowerCase() === name) ??
      this.fail(piece, `<Cells> has no array named ${name}`);
    const [coordinates = this.fail(piece, 'a piece has no <Points>')] = arraysIn(piece, 'Points');
    const width = coordinates.attributes.get('NumberOfComponents') === '2' ? 2 : 3;
    const points = yield* this.numbers(coordinates, width * pointCount);
    const ends = yield* this.numbers(cells('offsets'), cellCount);
    return {
      width,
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
      else this.mesh.note(`the array ${quoted(nameOf(array))} does not hold numbers, and is not kept`);
    }
    return fields;
  }

  private numbers(array: XmlNode, count: number): Reading<Float64Array> {
    const fail: Fail = (cause) => this.fail(array, `the array ${quoted(nameOf(array))} ${cause}`);
    const type = typeOf(array) ?? fail('has no type of number');
    const isText = (array.attributes.get('format') ?? 'ascii') === 'ascii';
    return isText ? this.textNumbers(array, count, fail) : this.binaryNumbers(array, count, type, fail);
  }

  private *textNumbers(array: XmlNode, count: number, fail: Fail): Reading<Float64Array> {
    if (2 * count - 1 > array.end - array.start) fail(`is too short to hold ${count} numbers`);
    const words = new Scanner(this.bytes.subarray(array.start, array.end), { comments: '' });
    const refuseWord = (): never => {
      const line = lineAt(this.bytes, array.start) + words.line - 1;
      throw malformed(`${this.mesh.file}:${line}`, `expected a number, but found ${quoted(words.peekAsWritten()!)}`);
    };
    const numbers = new Float64Array(count);
    yield* repeat(count, (i) => {
      if (words.done) fail(`holds ${i} numbers, not ${count}`);
      numbers[i] = words.peekValue() ?? refuseWord();
      words.skip();
    });
    return numbers;
  }

  private *binaryNumbers(array: XmlNode, count: number, type: Scalar, fail: Fail): Reading<Float64Array> {
    const { packing } = this;
    const bytes = yield* unpack(this.sourceOf(array, fail), packing, fail);
    if ((this.allowance -= bytes.length) < 0) fail('overlaps others: together they hold more than the file can');
    if (bytes.length < count * type.size) fail(`holds ${Math.floor(bytes.length / type.size)} numbers, not ${count}`);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const numbers = new Float64Array(count);
    yield* repeat(count, (i) => (numbers[i] = type.get(view, i * type.size, packing.littleEndian)));
    return numbers;
  }

  private sourceOf(array: XmlNode, fail: Fail): Take {
    const { bytes } = this;
    if (array.attributes.get('format') !== 'appended') return base64Bytes(bytes.subarray(array.start, array.end), fail);
    const [appended = fail('is appended, but there is no <AppendedData>')] = childrenOf(this.root, 'AppendedData');
    const mark = bytes.indexOf('_', appended.start);
    if (mark < 0) fail('is appended, but <AppendedData> does not start with _');
    const content = bytes.subarray(mark + 1 + this.whole(array, 'offset'));
    return (appended.attributes.get('encoding') === 'raw' ? rawBytes : base64Bytes)(content, fail);
  }

  /** The points that pieces share stay repeated here. Conforming the mesh joins them. */
  private *join(pieces: Piece[]): Reading {
    const { mesh } = this;
    mesh.width = pieces[0].width;
    if (pieces.some(({ width }) => width !== mesh.width)) mesh.fail('the pieces differ in the components of <Points>');
    mesh.points = joined(pieces.map(({ points }) => points));
    for (const [name, { components }] of pieces[0].pointData) {
      const parts = pieces.map(({ pointData }) => pointData.get(name));
      if (parts.some((part) => part?.components !== components))
        mesh.fail(`the pieces differ in the array ${quoted(name)}`);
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
