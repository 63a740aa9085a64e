/** The mesh readers, and how their files start. Each is loaded when first used, to keep the start short. */
import type { RawMesh } from '../../../mesh/mesh.js';
import type { ReaderName } from '../../mesh-formats.js';
import { finish, type Input, type Reading } from '../reading.js';

export interface MeshReader {
  /** Matches the start of a file. One that may match on any line must not run over blank lines to do so. */
  signature?: RegExp;
  read(input: Input): Promise<RawMesh>;
}

const lazily =
  (load: () => Promise<(input: Input) => Reading<RawMesh>>) =>
  async (input: Input): Promise<RawMesh> =>
    finish((await load())(input), input.signal);

const readMedit = lazily(async () => (await import('./medit.js')).readMedit);
const readUgrid = lazily(async () => (await import('./ugrid.js')).readUgrid);

export const READERS: Record<ReaderName, MeshReader> = {
  gmsh: {
    signature: /^\s*\$(MeshFormat|Comments|NOD)\b/i,
    read: lazily(async () => (await import('./gmsh.js')).readGmsh),
  },
  vtu: { signature: /^\s*<[^]*?\bVTKFile\b/, read: lazily(async () => (await import('./vtu.js')).readVtu) },
  vtk: { signature: /^\s*#\s*vtk/i, read: lazily(async () => (await import('./vtk.js')).readVtk) },
  grummp: {
    // Four or five counts. The second is over 3, so it is not the dimension in a .poly file.
    signature: /^\s*\d+[ \t]+(?![0-3]\s)\d+([ \t]+\d+){2,3}[ \t]*[\r\n]/,
    read: lazily(async () => (await import('./grummp.js')).readGrummp),
  },
  medit: { signature: /^[ \t]*MeshVersion/im, read: readMedit },
  meditBinary: {
    // Three small integers in either byte order: a one, the version, and the keyword for the dimension.
    // eslint-disable-next-line no-control-regex
    signature: /^\x01\0{3}[\x01-\x04]\0{3}\x03|^\0{3}\x01\0{3}[\x01-\x04]\0{3}\x03/,
    read: readMedit,
  },
  nodeEle: { read: async (input) => (await import('./node-ele.js')).readNodeEle(input) },
  su2: { signature: /^[ \t]*N(DIME|ZONE)\s*=/im, read: lazily(async () => (await import('./su2.js')).readSu2) },
  ugrid: { signature: /^\s*(\d+[ \t]+){6}\d+[ \t]*[\r\n]/, read: readUgrid },
  ugridBinary: { read: readUgrid },
  abaqus: {
    signature: /^[ \t]*\*(heading|node|part)\b/im,
    read: lazily(async () => (await import('./abaqus.js')).readAbaqus),
  },
  freeFem: {
    // Three counts. A periodic .bdry file has those too, but then a point of just two numbers.
    signature: /^\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n](?!\s*\S+[ \t]+\S+[ \t]*[\r\n#!])/,
    read: lazily(async () => (await import('./freefem.js')).readFreeFem),
  },
  vgrid: { read: async (input) => (await import('./vgrid.js')).readVgrid(input) },
};
