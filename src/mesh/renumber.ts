/** Renumbers a mesh that is no longer in the database, as `extract` does on the way out of it. */
import { rowsOf } from '../geometry/rows.js';
import { cuthillMcKee } from './cuthill-mckee.js';
import { Database } from './database.js';
import { numbersOf } from './extract.js';
import { Cell, Link } from './layout.js';
import { connect, load, wallsBySide } from './load.js';
import type { Faces, Mesh } from './mesh.js';
import type { Storage } from './storage.js';

/** Each outer face, and then each inner one, is a feature of its own. */
function loadByFaces(mesh: Mesh): Storage {
  const adjacency = connect(mesh);
  return load(mesh.dimension, { ...mesh, neighbours: adjacency.across, walls: wallsBySide(adjacency, (face) => face) });
}

/** The same simplices with their vertices in reverse Cuthill-McKee order, and their cells and faces in step. */
export function renumber(mesh: Mesh): Mesh {
  const { dimension } = mesh;
  const storage = loadByFaces(mesh);
  const ordering = cuthillMcKee(storage);
  const vertices = ordering.vertices.map((vertex) => vertex - 1);
  const cells = ordering.cells.map((cell) => cell >> Cell.Shift);
  const database = new Database(storage);
  const faces = Int32Array.from(
    new Set(ordering.walls.map((wall) => database.wallOf(wall & Link.Cell, wall & Link.Face))),
  );

  const numbers = numbersOf(vertices, mesh.points.length / dimension);
  const renamed = (list: Int32Array): Int32Array => list.map((vertex) => numbers[vertex]);
  const reordered = (old: Faces, first: number): Faces => {
    const order = faces.map((face) => face - first).filter((face) => face >= 0 && face < old.tags.length);
    return { faces: renamed(rowsOf(old.faces, dimension, order)), tags: rowsOf(old.tags, 1, order) };
  };
  return {
    ...mesh,
    points: rowsOf(mesh.points, dimension, vertices),
    cells: renamed(rowsOf(mesh.cells, dimension + 1, cells)),
    regions: rowsOf(mesh.regions, 1, cells),
    boundary: reordered(mesh.boundary, 0),
    interfaces: reordered(mesh.interfaces, mesh.boundary.tags.length),
    ...(mesh.periodic && { periodic: mesh.periodic.map((link) => ({ ...link, pairs: renamed(link.pairs) })) }),
  };
}
