import type { Mesh } from '../mesh.js';
import { conformMesh } from './conform.js';
import { cellsOf, ElementList, type Elements, facesOf } from './elements.js';
import { firstOrderOf } from './shapes.js';

function cornersOnly(elements: Elements): Elements {
  const linear = new Map([...elements.census().keys()].map((shape) => [shape, firstOrderOf(shape)]));
  const list = new ElementList(elements.dimension);
  elements.tags.forEach((tag, i) => list.add(linear.get(elements.shape(i))!, tag, elements.nodes, elements.start(i)));
  return list.finish();
}

/** The same mesh without the nodes that are no cell's corners. */
export function firstOrder(mesh: Mesh): Mesh {
  const { nodes, layout } = cornersOnly(cellsOf(mesh));
  const [boundary, interfaces] = [mesh.boundary, mesh.interfaces].map((faces) =>
    cornersOnly(facesOf(mesh, faces)).toFaces(),
  );
  return { ...conformMesh({ ...mesh, cells: nodes, layout, boundary, interfaces }), source: mesh.source };
}
