/** Gives first-order cells their second-order nodes, with every edge straight. */
import { cellsOf, Elements, facesOf } from '../mesh/conform/elements.js';
import { type Shape, SHAPES, Vtk } from '../mesh/conform/shapes.js';
import type { Field, Mesh } from '../mesh/mesh.js';

const RICHER: Partial<Record<Vtk, Vtk>> = {
  [Vtk.Line]: Vtk.Line3,
  [Vtk.Triangle]: Vtk.Triangle6,
  [Vtk.Quad]: Vtk.Quad8,
  [Vtk.Tetra]: Vtk.Tetra10,
  [Vtk.Pyramid]: Vtk.Pyramid13,
  [Vtk.Prism]: Vtk.Prism15,
  [Vtk.Hexa]: Vtk.Hexa20,
};

/** The two corners of each node on an edge, in the order of the nodes. By VTK cell type. */
export const EDGE_ENDS = SHAPES.map(({ spans }) =>
  Uint8Array.from(spans.filter(({ length }) => length === 2).join(''), Number),
);

/** The edges of a mesh, numbered by their lower vertex. */
class EdgeTable {
  readonly starts: Int32Array;
  /** The higher vertex of each edge. */
  readonly highs: Int32Array;

  constructor(cells: Elements, vertexCount: number) {
    const eachEdge = (visit: (low: number, high: number) => void): void => {
      for (let cell = 0; cell < cells.count; cell++) {
        const ends = EDGE_ENDS[RICHER[cells.shape(cell).kind]!];
        for (let i = 0, at = cells.start(cell); i < ends.length; i += 2) {
          const a = cells.nodes[at + ends[i]];
          const b = cells.nodes[at + ends[i + 1]];
          visit(Math.min(a, b), Math.max(a, b));
        }
      }
    };
    const ends = new Int32Array(vertexCount + 1);
    eachEdge((low) => ends[low + 1]++);
    for (let v = 0; v < vertexCount; v++) ends[v + 1] += ends[v];
    const highs = new Int32Array(ends[vertexCount]);
    eachEdge((low, high) => (highs[ends[low]++] = high));

    const starts = new Int32Array(vertexCount + 1);
    const seenFrom = new Int32Array(vertexCount).fill(-1);
    for (let v = 0, i = 0, count = 0; v < vertexCount; starts[++v] = count) {
      for (; i < ends[v]; i++) if (seenFrom[highs[i]] !== v) seenFrom[(highs[count++] = highs[i])] = v;
    }
    this.starts = starts;
    this.highs = highs.slice(0, starts[vertexCount]);
  }

  between(a: number, b: number): number {
    const high = Math.max(a, b);
    let edge = this.starts[Math.min(a, b)];
    while (this.highs[edge] !== high) edge++;
    return edge;
  }
}

/** The vertices keep their numbers. Then come the nodes on edges, and last the centres of a 2D mesh's quadrilaterals. */
export function elevate(mesh: Mesh): Mesh {
  const { dimension } = mesh;
  const vertexCount = mesh.points.length / dimension;
  const edges = new EdgeTable(cellsOf(mesh), vertexCount);
  const richerOf = ({ kind }: Shape): Shape => SHAPES[kind === Vtk.Quad && dimension === 2 ? Vtk.Quad9 : RICHER[kind]!];
  let count = vertexCount + edges.highs.length;
  const enrich = (plain: Elements): Elements => {
    if (!plain.count) return plain;
    const [kinds, offsets] = [new Uint8Array(plain.count), new Int32Array(plain.count + 1)];
    for (let i = 0; i < plain.count; i++) {
      const { kind, size } = richerOf(plain.shape(i));
      kinds[i] = kind;
      offsets[i + 1] = offsets[i] + size;
    }
    const nodes = new Int32Array(offsets[plain.count]);
    for (let i = 0; i < plain.count; i++) {
      const ends = EDGE_ENDS[kinds[i]];
      const at = offsets[i];
      let next = at;
      for (let k = plain.start(i), end = plain.start(i + 1); k < end; k++) nodes[next++] = plain.nodes[k];
      for (let k = 0; k < ends.length; k += 2) {
        nodes[next++] = vertexCount + edges.between(nodes[at + ends[k]], nodes[at + ends[k + 1]]);
      }
      if (next < offsets[i + 1]) nodes[next] = count++;
    }
    return new Elements(plain.dimension, nodes, plain.tags, { kinds, offsets });
  };
  const cells = enrich(cellsOf(mesh));
  const [boundary, interfaces] = [mesh.boundary, mesh.interfaces].map((faces) =>
    enrich(facesOf(mesh, faces)).toFaces(),
  );

  const spread = ({ components, values: given }: Field): Field => {
    const values = new Float64Array(components * count);
    values.set(given);
    for (let low = 0, edge = 0; low < vertexCount; low++) {
      for (; edge < edges.starts[low + 1]; edge++) {
        // prettier-ignore
        const middle = components * (vertexCount + edge), a = components * low, b = components * edges.highs[edge];
        for (let k = 0; k < components; k++) values[middle + k] = (values[a + k] + values[b + k]) / 2;
      }
    }
    fillCentres(cells, { components, values });
    return { components, values };
  };
  const { fields } = mesh;
  return {
    ...mesh,
    points: spread({ components: dimension, values: mesh.points }).values,
    cells: cells.nodes,
    layout: cells.layout,
    boundary,
    interfaces,
    ...(fields && { fields: Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, spread(field)])) }),
  };
}

/** Gives the centre of each 9-node quadrilateral the value that the 8-node one has there, so both are the same cell. */
export function fillCentres(cells: Elements, { components, values }: Field): void {
  for (let cell = 0; cell < cells.count; cell++) {
    if (cells.shape(cell).kind !== Vtk.Quad9) continue;
    for (let k = 0, at = cells.start(cell); k < components; k++) {
      const first = values[components * cells.nodes[at] + k];
      let sum = 0;
      for (let i = 1; i < 8; i++) sum += (i < 4 ? -0.25 : 0.5) * (values[components * cells.nodes[at + i] + k] - first);
      values[components * cells.nodes[at + 8] + k] = first + sum;
    }
  }
}
