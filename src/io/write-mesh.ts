import { extname } from 'node:path';
import { MeshloomError } from '../errors.js';
import type { Mesh } from '../mesh/mesh.js';
import { cannotWrite, type Chunks, writeWhole } from './files.js';
import { gmshChunks } from './write/gmsh.js';
import { grummpChunks } from './write/grummp.js';
import { vtuChunks } from './write/vtu.js';

interface MeshFormat {
  suffix: string;
  /** The only dimension that the format holds. */
  dimension?: 2 | 3;
  chunks(mesh: Mesh): Chunks;
}

const MESH_FORMATS: MeshFormat[] = [
  { suffix: '.msh', chunks: gmshChunks },
  { suffix: '.vtu', chunks: vtuChunks },
  { suffix: '.mesh', dimension: 2, chunks: (mesh) => grummpChunks(mesh, false) },
  { suffix: '.vmesh', dimension: 3, chunks: (mesh) => grummpChunks(mesh, false) },
  { suffix: '.grmesh', dimension: 2, chunks: (mesh) => grummpChunks(mesh, true) },
  { suffix: '.grvmesh', dimension: 3, chunks: (mesh) => grummpChunks(mesh, true) },
];

/** The format that a path's suffix names for a mesh of this dimension. */
export function meshFormat(path: string, dimension: 2 | 3): MeshFormat {
  const formats = MESH_FORMATS.filter((format) => (format.dimension ?? dimension) === dimension);
  const format = formats.find(({ suffix }) => suffix === extname(path).toLowerCase());
  if (format) return format;
  const known = formats.map(({ suffix }) => suffix).join(', ');
  throw new MeshloomError('UNKNOWN_FORMAT', `${path}: the suffix names no format for a ${dimension}D mesh (${known})`);
}

/** Writes a mesh in the format that the suffix names. The file appears whole or not at all. */
export async function writeMesh(path: string, mesh: Mesh, { signal }: { signal?: AbortSignal } = {}): Promise<void> {
  const flaw = flawOf(mesh);
  if (flaw) throw cannotWrite(path, flaw);
  await writeWhole(path, meshFormat(path, mesh.dimension).chunks(mesh), signal);
}

function flawOf(mesh: Mesh): string | undefined {
  if (!(mesh?.cells && mesh.points && mesh.regions && mesh.boundary && mesh.interfaces && mesh.names)) {
    return 'a mesh needs points, cells, regions, boundary, interfaces and names';
  }
  const { dimension, points, cells, regions, boundary, interfaces, layout, fields = {} } = mesh;
  if (layout || Object.keys(fields).length) return 'only first-order simplices without fields are supported';
  const consistent =
    points.length % dimension === 0 &&
    cells.length === (dimension + 1) * regions.length &&
    [boundary, interfaces].every(({ faces, tags }) => faces.length === dimension * tags.length);
  return consistent ? undefined : "the lengths of the mesh's arrays do not agree";
}
