/** The one table of mesh formats. Writers are loaded when first used, to keep the start short. */
import { type Shape, Vtk } from '../mesh/conform/shapes.js';
import type { Mesh } from '../mesh/mesh.js';
import { ABAQUS_TYPES, ELE_TYPES, GMSH_TYPES, MEDIT_TYPES, SU2_TYPES, UGRID_TYPES } from './element-types.js';
import type { Chunks } from './files.js';

/** What a format may be unable to hold. `numbers` are those of tags that have a name. */
export type Feature =
  'regions' | 'numbers' | 'names' | 'fields' | 'tagged inner faces' | 'untagged inner faces' | 'periodic links';

/** Gives a file's content, or that of several files by their suffixes. It may add to the notes. */
export type Writer = (mesh: Mesh, notes: string[]) => Chunks | Map<string, Chunks>;

/** A row of the table in read/mesh/readers.ts. One reader may serve several formats. */
export type ReaderName =
  | 'gmsh'
  | 'vtu'
  | 'vtk'
  | 'grummp'
  | 'medit'
  | 'meditBinary'
  | 'nodeEle'
  | 'su2'
  | 'ugrid'
  | 'ugridBinary'
  | 'abaqus'
  | 'freeFem'
  | 'vgrid';

export interface MeshFormat {
  /** The value of the `format` option. */
  name: string;
  title: string;
  /** Of the formats that share a suffix, the first that suits the mesh is written. */
  suffixes: string[];
  read?: ReaderName;
  write?: {
    load(): Promise<Writer>;
    /** The only dimension that the format holds. */
    dimension?: 2 | 3;
    /** The suffixes of its files, in the writer's order, if there are several. */
    files?(dimension: 2 | 3): string[];
    /** Whether it has this kind of cell. By default it has all. */
    holds?(shape: Shape): boolean;
    lacks: Feature[];
  };
}

const NUMBERS_ONLY: Feature[] = ['names', 'fields', 'untagged inner faces', 'periodic links'];

function gmsh(name: string, version: 2 | 4, binary: boolean): MeshFormat {
  return {
    name,
    title: `Gmsh ${version === 2 ? '2.2' : '4.1'}, ${binary ? 'binary' : 'text'}`,
    suffixes: ['.msh'],
    read: 'gmsh',
    write: {
      load: async () => (await import('./write/gmsh.js')).gmshWriter(version, binary),
      holds: (shape) => GMSH_TYPES.has(shape),
      lacks: ['untagged inner faces'],
    },
  };
}

function vtu(name: string, title: string, encoding: 'raw' | 'zlib' | 'base64' | 'text'): MeshFormat {
  return {
    name,
    title: `VTK XML, ${title}`,
    suffixes: ['.vtu'],
    read: 'vtu',
    write: {
      load: async () => (await import('./write/vtu.js')).vtuWriter(encoding),
      lacks: ['untagged inner faces', 'periodic links'],
    },
  };
}

function vtk(name: string, binary: boolean): MeshFormat {
  return {
    name,
    title: `Legacy VTK, ${binary ? 'binary' : 'text'}`,
    suffixes: ['.vtk'],
    read: 'vtk',
    write: {
      load: async () => (await import('./write/vtk.js')).vtkWriter(binary),
      lacks: ['names', 'untagged inner faces', 'periodic links'],
    },
  };
}

function grummp(suffix: string, dimension: 2 | 3, inner: boolean): MeshFormat {
  return {
    name: `grummp-${suffix}`,
    title: `GRUMMP ${dimension}D${inner ? ', with inner boundaries' : ''}`,
    suffixes: [`.${suffix}`],
    read: 'grummp',
    write: {
      load: async () => (await import('./template/write.js')).grummpWriter(inner),
      dimension,
      holds: ({ kind }) => kind === Vtk.Triangle || kind === Vtk.Quad || kind === Vtk.Tetra,
      lacks: inner
        ? ['names', 'fields', 'tagged inner faces', 'periodic links']
        : [...NUMBERS_ONLY, 'tagged inner faces'],
    },
  };
}

function medit(name: string, binary: boolean): MeshFormat {
  return {
    name,
    title: `Medit, ${binary ? 'binary' : 'text'}`,
    suffixes: [binary ? '.meshb' : '.mesh'],
    read: binary ? 'meditBinary' : 'medit',
    write: {
      load: async () => (await import('./write/medit.js')).meditWriter(binary),
      holds: (shape) => MEDIT_TYPES.has(shape),
      lacks: NUMBERS_ONLY,
    },
  };
}

function ugrid(encoding: 'text' | 'big-endian' | 'little-endian', infix?: string): MeshFormat {
  return {
    name: infix ? `ugrid-${infix}` : 'ugrid',
    title: `UGRID, ${encoding}`,
    suffixes: [infix ? `.${infix}.ugrid` : '.ugrid'],
    read: infix ? 'ugridBinary' : 'ugrid',
    write: {
      load: async () => (await import('./write/ugrid.js')).ugridWriter(encoding),
      dimension: 3,
      holds: (shape) => UGRID_TYPES.has(shape),
      lacks: [...NUMBERS_ONLY, 'regions', 'tagged inner faces'],
    },
  };
}

function stl(name: string, binary: boolean): MeshFormat {
  return {
    name,
    title: `The outer boundary as STL, ${binary ? 'binary' : 'text'}`,
    suffixes: ['.stl'],
    write: {
      load: async () => (await import('./write/stl.js')).stlWriter(binary),
      dimension: 3,
      holds: ({ size, corners }) => size === corners,
      lacks: ['periodic links'],
    },
  };
}

export const MESH_FORMATS: MeshFormat[] = [
  gmsh('gmsh22', 2, false),
  gmsh('gmsh22-binary', 2, true),
  gmsh('gmsh41', 4, false),
  gmsh('gmsh41-binary', 4, true),
  vtu('vtu', 'raw appended data', 'raw'),
  vtu('vtu-zlib', 'compressed appended data', 'zlib'),
  vtu('vtu-base64', 'base64', 'base64'),
  vtu('vtu-text', 'text', 'text'),
  vtk('vtk', false),
  vtk('vtk-binary', true),
  grummp('mesh', 2, false),
  grummp('grmesh', 2, true),
  grummp('vmesh', 3, false),
  grummp('grvmesh', 3, true),
  medit('medit', false),
  medit('medit-binary', true),
  {
    name: 'node',
    title: 'Triangle and TetGen',
    suffixes: ['.node', '.ele'],
    read: 'nodeEle',
    write: {
      load: async () => (await import('./write/node-ele.js')).writeNodeEle,
      files: (dimension) => ['.node', '.ele', dimension === 2 ? '.edge' : '.face'],
      holds: (shape) => ELE_TYPES.has(shape),
      lacks: ['names', 'untagged inner faces', 'periodic links'],
    },
  },
  {
    name: 'su2',
    title: 'SU2',
    suffixes: ['.su2'],
    read: 'su2',
    write: {
      load: async () => (await import('./write/su2.js')).writeSu2,
      holds: (shape) => SU2_TYPES.has(shape),
      lacks: ['regions', 'numbers', 'fields', 'untagged inner faces', 'periodic links'],
    },
  },
  ugrid('big-endian', 'b8'),
  ugrid('little-endian', 'lb8'),
  ugrid('text'),
  {
    name: 'abaqus',
    title: 'Abaqus and CalculiX',
    suffixes: ['.inp'],
    read: 'abaqus',
    write: {
      load: async () => (await import('./write/abaqus.js')).writeAbaqus,
      holds: (shape) => ABAQUS_TYPES.has(shape),
      lacks: ['numbers', 'fields', 'untagged inner faces', 'periodic links'],
    },
  },
  stl('stl', false),
  stl('stl-binary', true),
  {
    name: 'freefem',
    title: 'FreeFEM',
    suffixes: ['.msh'],
    read: 'freeFem',
  },
  {
    name: 'vgrid',
    title: 'VGRID',
    suffixes: ['.cogsg'],
    read: 'vgrid',
  },
];

export const formatsNamedBy = (path: string): MeshFormat[] =>
  MESH_FORMATS.filter(({ suffixes }) => suffixes.some((suffix) => path.toLowerCase().endsWith(suffix)));

export const suffixList = (formats: MeshFormat[]): string =>
  [...new Set(formats.flatMap(({ suffixes }) => suffixes))].join(', ');

/** A row of the table, for help texts. */
export interface FormatSummary {
  name: string;
  title: string;
  suffixes: string[];
  reads: boolean;
  writes: boolean;
  /** What a written file cannot hold. */
  lacks: Feature[];
}

export function meshFormats(): FormatSummary[] {
  return MESH_FORMATS.map(({ name, title, suffixes, read, write }) => {
    return { name, title, suffixes: [...suffixes], reads: !!read, writes: !!write, lacks: [...(write?.lacks ?? [])] };
  });
}
