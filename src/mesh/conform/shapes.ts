/** The kinds of element. Corners are written as digits, and a further node as the corners that it lies amid. */

/** VTK's cell types. */
export const enum Vtk {
  Vertex = 1,
  Line = 3,
  Triangle = 5,
  Quad = 9,
  Tetra = 10,
  Hexa = 12,
  Prism = 13,
  Pyramid = 14,
  Line3 = 21,
  Triangle6 = 22,
  Quad8 = 23,
  Tetra10 = 24,
  Hexa20 = 25,
  Prism15 = 26,
  Pyramid13 = 27,
  Quad9 = 28,
  Hexa27 = 29,
  Prism18 = 32,
}

export interface Shape {
  kind: Vtk;
  /** In the plural. */
  name: string;
  dimension: number;
  corners: number;
  /** The number of nodes. */
  size: number;
  /** For each node, its corners as sorted digits. */
  spans: string[];
  /** Each faces outwards. Side i of a simplex is opposite corner i. */
  sides: { shape: Shape; nodes: Uint8Array }[];
  /** The order of nodes that turns the element inside out. */
  mirror: Uint8Array;
}

/** By VTK cell type. */
export const SHAPES: Shape[] = [];

export const MOST_NODES = 27;

const words = (text: string): string[] => text.split(' ').filter(Boolean);

/** Where each of `wanted` is among `spans`, once its corner k is renamed `corners[k]`. */
function locate(spans: string[], wanted: string[], corners = '01234567'): number[] {
  const renamed = (span: string): string[] => [...span].map((k) => corners[+k]);
  return wanted.map((span) => spans.indexOf(renamed(span).sort().join('')));
}

/** A first-order shape, then its richer kinds, each with the nodes that it adds to the one before. */
function family(name: string, dimension: number, mirror: string, sides: string, ...members: [Vtk, string?][]): void {
  let spans = [...mirror].sort();
  for (const [kind, added = ''] of members) {
    spans = [...spans, ...words(added)];
    const sideOn = (corners: string): Shape['sides'][number] => {
      const shape = SHAPES.findLast(
        (side) =>
          side?.dimension === dimension - 1 &&
          side.corners === corners.length &&
          !locate(spans, side.spans, corners).includes(-1),
      )!;
      return { shape, nodes: Uint8Array.from(locate(spans, shape.spans, corners)) };
    };
    SHAPES[kind] = {
      kind,
      name: added ? `${spans.length}-node ${name}` : name,
      dimension,
      corners: mirror.length,
      size: spans.length,
      spans,
      sides: words(sides).map(sideOn),
      mirror: Uint8Array.from(locate(spans, spans, mirror)),
    };
  }
}

family('points', 0, '0', '', [Vtk.Vertex]);
family('lines', 1, '10', '', [Vtk.Line], [Vtk.Line3, '01']);
family('triangles', 2, '021', '12 20 01', [Vtk.Triangle], [Vtk.Triangle6, '01 12 02']);
family('quadrilaterals', 2, '0321', '01 12 23 30', [Vtk.Quad], [Vtk.Quad8, '01 12 23 03'], [Vtk.Quad9, '0123']);
family('tetrahedra', 3, '0213', '123 032 013 021', [Vtk.Tetra], [Vtk.Tetra10, '01 12 02 03 13 23']);
family('pyramids', 3, '03214', '0321 014 124 234 304', [Vtk.Pyramid], [Vtk.Pyramid13, '01 12 23 03 04 14 24 34']);
// prettier-ignore
family('prisms', 3, '021354', '021 345 0143 1254 2035',
  [Vtk.Prism], [Vtk.Prism15, '01 12 02 34 45 35 03 14 25'], [Vtk.Prism18, '0134 1245 0235']);
// prettier-ignore
family('hexahedra', 3, '03214765', '0321 4567 0154 1265 2376 3047',
  [Vtk.Hexa], [Vtk.Hexa20, '01 12 23 03 45 56 67 47 04 15 26 37'], [Vtk.Hexa27, '0347 1256 0145 2367 0123 4567 01234567']);

export const simplexOf = (dimension: number): Shape =>
  SHAPES[[Vtk.Vertex, Vtk.Line, Vtk.Triangle, Vtk.Tetra][dimension]];

export const firstOrderOf = ({ dimension, corners }: Shape): Shape =>
  SHAPES.find((shape) => shape?.dimension === dimension && shape.size === corners)!;

/** A file format's order of an element's nodes: its node k is our node `order[k]`. */
export interface Ordering {
  shape: Shape;
  order: Uint8Array;
}

/** @param spans The format's nodes after the corners, or all of them; by default they are in our order. */
export function ordering(kind: Vtk, spans = ''): Ordering {
  const shape = SHAPES[kind];
  const given = words(spans);
  const all = [...shape.spans.slice(0, shape.size - given.length), ...given];
  return { shape, order: Uint8Array.from(locate(shape.spans, all)) };
}
