/** What each format calls an element, and how it orders the nodes. Readers and writers share these tables. */
import { type Ordering, ordering, type Shape, SHAPES, Vtk } from '../mesh/conform/shapes.js';

class ElementTypes<Code> {
  readonly byCode = new Map<Code, Ordering>();
  private readonly byShape = new Map<Shape, Ordering & { code: Code }>();

  constructor(rows: [code: Code, kind: Vtk, spans?: string][]) {
    for (const [code, kind, spans] of rows) {
      this.byCode.set(code, ordering(kind, spans));
      this.byShape.set(SHAPES[kind], { code, ...ordering(kind, spans) });
    }
  }

  has(shape: Shape): boolean {
    return this.byShape.has(shape);
  }

  of(shape: Shape): Ordering & { code: Code } {
    return this.byShape.get(shape)!;
  }
}

const GMSH_HEXA_EDGES = '01 03 04 12 15 23 26 37 45 47 56 67';
const GMSH_PRISM_EDGES = '01 02 03 12 14 25 34 35 45';

export const GMSH_TYPES = new ElementTypes([
  [1, Vtk.Line],
  [2, Vtk.Triangle],
  [3, Vtk.Quad],
  [4, Vtk.Tetra],
  [5, Vtk.Hexa],
  [6, Vtk.Prism],
  [7, Vtk.Pyramid],
  [8, Vtk.Line3],
  [9, Vtk.Triangle6],
  [10, Vtk.Quad9],
  [11, Vtk.Tetra10, '23 13'],
  [12, Vtk.Hexa27, `${GMSH_HEXA_EDGES} 0123 0145 0347 1256 2367 4567 01234567`],
  [13, Vtk.Prism18, `${GMSH_PRISM_EDGES} 0134 0235 1245`],
  [15, Vtk.Vertex],
  [16, Vtk.Quad8],
  [17, Vtk.Hexa20, GMSH_HEXA_EDGES],
  [18, Vtk.Prism15, GMSH_PRISM_EDGES],
  [19, Vtk.Pyramid13, '01 03 04 12 14 23 24 34'],
]);

/** VTK 9.1 and meshio find a prism of 6 or 15 nodes positive when its first triangle faces away from its second. */
export const VTK_TYPES = new ElementTypes(
  Object.values(SHAPES).map(({ kind, spans, mirror }) => {
    const turned = kind === Vtk.Prism || kind === Vtk.Prism15;
    return [kind, kind, turned ? Array.from(mirror, (k) => spans[k]).join(' ') : ''];
  }),
);

/** VTK's numbers, but a prism's first triangle faces away from its second. */
export const SU2_TYPES = new ElementTypes(
  SHAPES.filter(({ dimension, size, corners }) => dimension > 0 && size === corners).map(({ kind }) => {
    return [kind, kind, kind === Vtk.Prism ? '0 2 1 3 5 4' : ''];
  }),
);

/** Medit's keyword, and its number in a binary file. */
export const MEDIT_TYPES = new ElementTypes<[keyword: string, number: number]>([
  [['Edges', 5], Vtk.Line],
  [['Triangles', 6], Vtk.Triangle],
  [['Quadrilaterals', 7], Vtk.Quad],
  [['Tetrahedra', 8], Vtk.Tetra],
  [['Prisms', 9], Vtk.Prism],
  [['Hexahedra', 10], Vtk.Hexa],
  [['Pyramids', 49], Vtk.Pyramid],
  [['TrianglesP2', 24], Vtk.Triangle6],
  [['EdgesP2', 25], Vtk.Line3],
  [['QuadrilateralsQ2', 27], Vtk.Quad9],
  [['TetrahedraP2', 30], Vtk.Tetra10],
]);

export const enum Medit {
  Dimension = 3,
  Vertices = 4,
  End = 54,
}

/** By position among the header's counts, which is also the order of the lists. */
export const UGRID_TYPES = new ElementTypes([
  [1, Vtk.Triangle],
  [2, Vtk.Quad],
  [3, Vtk.Tetra],
  [4, Vtk.Pyramid, '1 0 4 2 3'],
  [5, Vtk.Prism],
  [6, Vtk.Hexa],
]);

/** Triangle's and TetGen's cells, by their number of nodes. */
export const ELE_TYPES = new ElementTypes([
  [3, Vtk.Triangle],
  [4, Vtk.Tetra],
  [6, Vtk.Triangle6, '12 02 01'],
  [10, Vtk.Tetra10, '23 03 01 12 13 02'],
]);

export const ABAQUS_TYPES = new ElementTypes([
  ['T2D2', Vtk.Line],
  ['T2D3', Vtk.Line3, '0 01 1'],
  ['CPS3', Vtk.Triangle],
  ['CPS4', Vtk.Quad],
  ['CPS6', Vtk.Triangle6],
  ['CPS8', Vtk.Quad8],
  ['C3D4', Vtk.Tetra],
  ['C3D5', Vtk.Pyramid],
  ['C3D6', Vtk.Prism],
  ['C3D8', Vtk.Hexa],
  ['C3D10', Vtk.Tetra10],
  ['C3D15', Vtk.Prism15],
  ['C3D20', Vtk.Hexa20],
]);

/** The n in Abaqus's name Sn for each side of a cell. */
export function abaqusSides({ dimension, corners, sides }: Shape): number[] {
  if (corners > dimension + 1) return sides.map((_, side) => side + 1);
  return dimension === 2 ? [2, 3, 1] : [3, 4, 2, 1];
}
