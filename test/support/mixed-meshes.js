/** Meshes of every kind of cell, and a form of a mesh that does not depend on its numbering. */
import { grid, itemsOf, keyOf } from './grids.js';

/** By VTK type: its second-order type, and the edges in the order of their nodes. */
const QUADRATIC = {
  5: [22, '01 12 20'],
  9: [23, '01 12 23 30'],
  10: [24, '01 12 20 03 13 23'],
  12: [25, '01 12 23 30 45 56 67 74 04 15 26 37'],
  13: [26, '01 12 20 34 45 53 03 14 25'],
  14: [27, '01 12 23 30 04 14 24 34'],
};

/** Three unit boxes in a row: a quadrilateral and triangles; or prisms, a hexahedron and pyramids round a centre. */
function mixedCells(dimension) {
  const corners = ['000', '100', '110', '010', '001', '101', '111', '011'].map((digits) => [...digits].map(Number));
  const cell = (kind, x, picks) => ({
    kind,
    region: x + 1,
    nodes: [...picks].map((k) => (corners[k] ?? [0.5, 0.5, 0.5]).map((c, i) => (i ? c : c + x)).slice(0, dimension)),
  });
  if (dimension === 2) return [cell(9, 0, '0123'), cell(5, 1, '012'), cell(5, 1, '023'), cell(9, 2, '0123')];
  const pyramids = ['01238', '76548', '45108', '56218', '67328', '74038'].map((picks) => cell(14, 2, picks));
  return [cell(13, 0, '012456'), cell(13, 0, '023467'), cell(12, 1, '01234567'), ...pyramids];
}

function simplexCells(dimension) {
  const mesh = grid(dimension, 2);
  const points = itemsOf(mesh.points, dimension);
  return itemsOf(mesh.cells, dimension + 1).map((cell, i) => {
    return { kind: dimension === 2 ? 5 : 10, region: mesh.regions[i], nodes: cell.map((v) => points[v]) };
  });
}

/** A mesh of points, cells, layout and regions alone. */
export function rawMesh({ dimension, mixed, secondOrder }) {
  const cells = (mixed ? mixedCells : simplexCells)(dimension).map(({ kind, region, nodes }) => {
    if (!secondOrder) return { kind, region, nodes };
    const middles = QUADRATIC[kind][1].split(' ').map(([a, b]) => nodes[a].map((x, k) => (x + nodes[b][k]) / 2));
    return { kind: QUADRATIC[kind][0], region, nodes: [...nodes, ...middles] };
  });
  const keys = [...new Set(cells.flatMap(({ nodes }) => nodes.map(String)))];
  const offsets = cells.reduce((ends, { nodes }) => [...ends, ends.at(-1) + nodes.length], [0]);
  return {
    dimension,
    points: keys.flatMap((key) => key.split(',').map(Number)),
    cells: cells.flatMap(({ nodes }) => nodes.map((node) => keys.indexOf(String(node)))),
    layout: { kinds: Uint8Array.from(cells, ({ kind }) => kind), offsets: Int32Array.from(offsets) },
    regions: cells.map(({ region }) => region),
  };
}

/** The nodes of each cell or face. */
export const nodeLists = (flat, count, layout) =>
  layout
    ? Array.from(layout.kinds, (_, i) => [...flat.subarray(layout.offsets[i], layout.offsets[i + 1])])
    : itemsOf(flat, flat.length / count || 1);

/** Sorted lines, each of a tag and the places of the nodes. */
export function canonical(mesh) {
  const places = itemsOf(mesh.points, mesh.dimension).map(String);
  const lines = (flat, tags, layout) =>
    nodeLists(flat, tags.length, layout)
      .map(
        (nodes, i) =>
          `${tags[i]}: ${nodes
            .map((v) => places[v])
            .sort()
            .join(' ')}`,
      )
      .sort();
  const faces = ({ faces, tags, layout }) => lines(faces, tags, layout);
  return {
    cells: lines(mesh.cells, mesh.regions, mesh.layout),
    boundary: faces(mesh.boundary),
    interfaces: faces(mesh.interfaces),
  };
}

/** How many simplices have each face. */
export function faceCounts({ dimension, cells }) {
  const counts = new Map();
  for (const cell of itemsOf(cells, dimension + 1)) {
    for (const key of cell.map((_, k) => keyOf(cell.toSpliced(k, 1)))) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}
