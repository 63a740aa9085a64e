/** VTK's XML unstructured grid. Binary arrays are the mesh's own bytes, in this machine's order. */
import { endianness } from 'node:os';
import { deflateSync } from 'node:zlib';
import type { Elements } from '../../mesh/conform/elements.js';
import type { Mesh } from '../../mesh/mesh.js';
import { VTK_TYPES } from '../element-types.js';
import type { Chunks } from '../files.js';
import type { Writer } from '../mesh-formats.js';
import { blockNames, type Blocks, taggedBlocks } from './blocks.js';
import { rowsIn, vertexCountOf } from './rows.js';

type Part = Float64Array | Int32Array | Uint8Array;

interface DataArray {
  name: string;
  components?: number;
  parts: Part[];
  /** The header and the bytes, for appended data. */
  packed?: Uint8Array[];
}

/** A multiple of three, so that base64 pads only the last chunk. */
const CHUNK_BYTES = 3 << 18;

const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, '_').replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
const lengthOf = (parts: ArrayBufferView[]): number => parts.reduce((sum, part) => sum + part.byteLength, 0);
const header = (lengths: number[]): Uint8Array => bytesOf(BigUint64Array.from(lengths, BigInt));

export const vtuWriter = (encoding: 'raw' | 'zlib' | 'base64' | 'text'): Writer =>
  function* (mesh): Chunks {
    const blocks = taggedBlocks(mesh);
    const sections = sectionsOf(mesh, blocks);
    // Last array first: meshio rewrites raw offsets in place, and may confuse two unless it works backwards.
    const appended = encoding === 'raw' || encoding === 'zlib' ? Object.values(sections).flat().reverse() : [];
    const offsets = new Map<DataArray, number>();
    let offset = 0;
    for (const array of appended) {
      array.packed = encoding === 'zlib' ? yield* compressed(array.parts) : withLength(array.parts);
      offsets.set(array, offset);
      offset += lengthOf(array.packed);
    }

    const order = endianness() === 'LE' ? 'LittleEndian' : 'BigEndian';
    const compressor = encoding === 'zlib' ? ' compressor="vtkZLibDataCompressor"' : '';
    yield `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${order}" header_type="UInt64"${compressor}>
<UnstructuredGrid>
${tagNames(mesh, blocks)}<Piece NumberOfPoints="${vertexCountOf(mesh)}" NumberOfCells="${blocks.cells.count + blocks.faces.count}">\n`;
    for (const [section, arrays] of Object.entries(sections)) {
      yield `<${section}${section === 'CellData' ? ' Scalars="tag"' : ''}>\n`;
      for (const array of arrays) {
        const { name, components = 1, parts } = array;
        const type = parts[0] instanceof Float64Array ? 'Float64' : parts[0] instanceof Int32Array ? 'Int32' : 'UInt8';
        const width = components > 1 ? ` NumberOfComponents="${components}"` : '';
        const start = `<DataArray type="${type}" Name="${escaped(name)}"${width}`;
        if (offsets.has(array)) yield `${start} format="appended" offset="${offsets.get(array)}"/>\n`;
        else {
          yield `${start} format="${encoding === 'text' ? 'ascii' : 'binary'}">\n`;
          yield* encoding === 'text' ? asText(array) : asBase64(withLength(parts));
          yield '</DataArray>\n';
        }
      }
      yield `</${section}>\n`;
    }
    yield '</Piece>\n</UnstructuredGrid>\n';
    if (appended.length) {
      yield '<AppendedData encoding="raw">\n_';
      for (const { packed } of appended) yield* packed!;
      yield '\n</AppendedData>\n';
    }
    yield '</VTKFile>\n';
  };

function sectionsOf(mesh: Mesh, { cells, faces }: Blocks): Record<string, DataArray[]> {
  const fields = Object.entries(mesh.fields ?? {}).map(([name, { components, values }]) => {
    return { name, components, parts: [values instanceof Float64Array ? values : Float64Array.from(values)] };
  });
  const kinds = (list: Elements): Uint8Array =>
    list.layout?.kinds ?? new Uint8Array(list.count).fill(list.shape(0).kind);
  return {
    Points: [{ name: 'Points', components: 3, parts: [spatialPoints(mesh)] }],
    Cells: [
      { name: 'connectivity', parts: [inVtkOrder(cells), faces.nodes] },
      { name: 'offsets', parts: [ends(cells, 0), ends(faces, cells.nodes.length)] },
      { name: 'types', parts: [kinds(cells), kinds(faces)] },
    ],
    ...(fields.length > 0 && { PointData: fields }),
    CellData: [{ name: 'tag', parts: [cells.tags, faces.tags] }],
  };
}

/** Each name that the mesh gives is an array of the tag and the dimension of what has it. */
function tagNames(mesh: Mesh, blocks: Blocks): string {
  const given = { cells: mesh.names.regions, faces: mesh.names.boundaries };
  if (!Object.keys({ ...given.cells, ...given.faces }).length) return '';
  const names = blockNames(mesh, blocks, (name) => name);
  const arrays = (['faces', 'cells'] as const).flatMap((block) =>
    [...names[block]]
      .filter(([tag]) => given[block][tag])
      .map(([tag, name]) => {
        const attributes = `type="Int32" Name="${escaped(name)}" NumberOfTuples="2" format="ascii"`;
        return `<DataArray ${attributes}>${tag} ${blocks[block].dimension}</DataArray>\n`;
      }),
  );
  return `<FieldData>\n${arrays.join('')}</FieldData>\n`;
}

function spatialPoints({ dimension, points }: Mesh): Float64Array {
  if (dimension === 3) return points;
  const spatial = new Float64Array(1.5 * points.length);
  for (let i = 0; i < points.length; i++) spatial[i + (i >> 1)] = points[i];
  return spatial;
}

/** The nodes themselves, unless VTK orders some cell's differently. */
function inVtkOrder(cells: Elements): Int32Array {
  const differs = [...cells.census().keys()].some((shape) => VTK_TYPES.of(shape).order.some((node, k) => node !== k));
  if (!differs) return cells.nodes;
  const nodes = new Int32Array(cells.nodes.length);
  for (let cell = 0; cell < cells.count; cell++) {
    const { order } = VTK_TYPES.of(cells.shape(cell));
    for (let k = 0, at = cells.start(cell); k < order.length; k++) nodes[at + k] = cells.nodes[at + order[k]];
  }
  return nodes;
}

/** Where each element's nodes end in the connectivity. */
function ends(elements: Elements, start: number): Int32Array {
  const offsets = new Int32Array(elements.count);
  const given = elements.layout?.offsets;
  const size = elements.dimension + 1;
  for (let i = 0; i < offsets.length; i++) offsets[i] = start + (given ? given[i + 1] : size * (i + 1));
  return offsets;
}

const withLength = (parts: Part[]): Uint8Array[] => [header([lengthOf(parts)]), ...parts.map(bytesOf)];

/** The parts as one run of bytes, in full chunks and then the rest. Each is valid until the next. */
function* chunksOf(parts: Uint8Array[]): Generator<Buffer> {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  for (const part of parts) {
    for (let at = 0; at < part.length;) {
      const length = Math.min(part.length - at, CHUNK_BYTES - filled);
      chunk.set(part.subarray(at, (at += length)), filled);
      filled = (filled + length) % CHUNK_BYTES;
      if (filled === 0) yield chunk;
    }
  }
  if (filled) yield chunk.subarray(0, filled);
}

function* compressed(parts: Part[]): Generator<string, Uint8Array[]> {
  const blocks: Uint8Array[] = [];
  let last = 0;
  for (const chunk of chunksOf(parts.map(bytesOf))) {
    blocks.push(deflateSync(chunk, { level: 1 }));
    last = chunk.length;
    // An empty chunk gives the caller's event loop a turn.
    yield '';
  }
  return [header([blocks.length, CHUNK_BYTES, last, ...blocks.map(({ length }) => length)]), ...blocks];
}

function* asBase64(parts: Uint8Array[]): Chunks {
  for (const chunk of chunksOf(parts)) yield chunk.toString('base64');
  yield '\n';
}

function* asText({ components = 12, parts }: DataArray): Chunks {
  const rows = rowsIn('text');
  for (const part of parts) {
    const reals = part instanceof Float64Array;
    yield* rows(Math.ceil(part.length / components), (row, line) => {
      for (let i = components * line; i < Math.min(components * (line + 1), part.length); i++) {
        if (reals) row.real(part[i]);
        else row.integer(part[i]);
      }
    });
  }
}
