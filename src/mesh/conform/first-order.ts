/** Meshes with only some of their cells' nodes. */
import type { Mesh } from '../mesh.js';
import { conformMesh } from './conform.js';
import { cellsOf, ElementList, type Elements, facesOf } from './elements.js';
import { firstOrderOf, type Shape, SHAPES } from './shapes.js';

/** The nodes of a poorer kind come first among those of a richer one. */
function reduced(mesh: Mesh, poorer: (shape: Shape) => Shape): Mesh {
  const reduce = (elements: Elements): Elements => {
    const kinds = new Map([...elements.census().keys()].map((shape) => [shape, poorer(shape)]));
    const list = new ElementList(elements.dimension);
    elements.tags.forEach((tag, i) => list.add(kinds.get(elements.shape(i))!, tag, elements.nodes, elements.start(i)));
    return list.finish();
  };
  const { nodes, layout } = reduce(cellsOf(mesh));
  const [boundary, interfaces] = [mesh.boundary, mesh.interfaces].map((faces) =>
    reduce(facesOf(mesh, faces)).toFaces(),
  );
  return { ...conformMesh({ ...mesh, cells: nodes, layout, boundary, interfaces }), source: mesh.source };
}

const withoutCentres = (rich: Shape): Shape =>
  SHAPES.findLast(
    (shape) =>
      shape?.dimension === rich.dimension &&
      shape.corners === rich.corners &&
      shape.size <= rich.size &&
      shape.spans.every((span) => span.length <= 2),
  )!;

/** The same mesh without the nodes that are no cell's corners. */
export const firstOrder = (mesh: Mesh): Mesh => reduced(mesh, firstOrderOf);

/** The mesh with as many of its nodes as a format holds, which must be the corners at least. Adds a note. */
export function withNodesHeld(mesh: Mesh, holds: (shape: Shape) => boolean, notes: string[]): Mesh {
  const unheld = [...cellsOf(mesh).census().keys()].filter((shape) => !holds(shape));
  const keepsEdges = unheld.every((shape) => holds(withoutCentres(shape)));
  const written = keepsEdges ? 'corners and mid-edge nodes' : 'corners';
  notes.push(`the format has no ${unheld[0].name}, so only the ${written} of the cells are written`);
  return reduced(mesh, keepsEdges ? withoutCentres : firstOrderOf);
}
