/** VTK's XML unstructured grid. Arrays are binary in base64, so the file stays well-formed XML. */
import { endianness } from 'node:os';
import type { Mesh } from '../../mesh/mesh.js';
import type { Chunks } from '../files.js';
import { type Block, taggedBlocks } from './blocks.js';

/** VTK's cell type, by the number of corners. */
const CELL_TYPE = [0, 1, 3, 5, 10];
/** A multiple of three, so that base64 pads only the last chunk. */
const CHUNK_BYTES = 3 << 18;

export function* vtuChunks(mesh: Mesh): Chunks {
  const { cells, faces } = taggedBlocks(mesh);
  const points = spatialPoints(mesh);
  yield `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${endianness() === 'LE' ? 'Little' : 'Big'}Endian" header_type="UInt64">
<UnstructuredGrid>
<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${cells.tags.length + faces.tags.length}">
<Points>\n`;
  yield* dataArray('type="Float64" Name="Points" NumberOfComponents="3"', [points]);
  yield '</Points>\n<Cells>\n';
  yield* dataArray('type="Int32" Name="connectivity"', [cells.vertices, faces.vertices]);
  yield* dataArray('type="Int32" Name="offsets"', [ends(cells, 0), ends(faces, cells.vertices.length)]);
  const types = [cells, faces].map(({ corners, tags }) => new Uint8Array(tags.length).fill(CELL_TYPE[corners]));
  yield* dataArray('type="UInt8" Name="types"', types);
  yield '</Cells>\n<CellData Scalars="tag">\n';
  yield* dataArray('type="Int32" Name="tag"', [cells.tags, faces.tags]);
  yield '</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}

function spatialPoints({ dimension, points }: Mesh): Float64Array {
  if (dimension === 3) return points;
  const spatial = new Float64Array(1.5 * points.length);
  for (let i = 0; i < points.length; i++) spatial[i + (i >> 1)] = points[i];
  return spatial;
}

/** Where each cell's vertices end in the connectivity. */
function ends({ corners, tags }: Block, start: number): Int32Array {
  return tags.map((_, i) => start + corners * (i + 1));
}

/** The byte count and then the parts, as one run of base64. */
function* dataArray(attributes: string, parts: ArrayBufferView[]): Chunks {
  yield `<DataArray ${attributes} format="binary">\n`;
  const header = BigUint64Array.of(BigInt(parts.reduce((sum, part) => sum + part.byteLength, 0)));
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  for (const { buffer, byteOffset, byteLength } of [header, ...parts]) {
    for (let at = 0; at < byteLength;) {
      const length = Math.min(byteLength - at, CHUNK_BYTES - filled);
      chunk.set(new Uint8Array(buffer, byteOffset + at, length), filled);
      at += length;
      filled = (filled + length) % CHUNK_BYTES;
      if (filled === 0) yield chunk.toString('base64');
    }
  }
  yield `${chunk.toString('base64', 0, filled)}\n</DataArray>\n`;
}
