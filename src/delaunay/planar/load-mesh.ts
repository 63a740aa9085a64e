/** Puts a finished triangle mesh into shared storage, with its boundary as lines that vertices can slide on. */
import { markCorners } from '../../geometry/planar/corners.js';
import { CurveList, type CurveTable, Shape } from '../../geometry/planar/curves.js';
import { nextFace, previousFace } from '../../geometry/planar/linked-triangles.js';
import type { Piece } from '../../geometry/planar/pieces.js';
import { straightRuns } from '../../geometry/planar/runs.js';
import { matchFaces } from '../../mesh/conform/adjacency.js';
import { cellsOf, Elements } from '../../mesh/conform/elements.js';
import { atOnce } from '../../mesh/conform/slices.js';
import { NONE } from '../../mesh/layout.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Storage } from '../../mesh/storage.js';
import { CORNER, FREE, loadPlanar } from './load.js';

export interface LoadedMesh {
  storage: Storage;
  curves: CurveTable;
  /** The tag of each curve. */
  tags: number[];
}

/** @param mesh Conformed, and of triangles alone. */
export function loadTriangles(mesh: Mesh): LoadedMesh {
  const { points, cells, regions, boundary, interfaces } = mesh;
  const listed = new Elements(
    1,
    Int32Array.from([...boundary.faces, ...interfaces.faces]),
    Int32Array.from([...boundary.tags, ...interfaces.tags]),
  );
  const { across, owners } = atOnce(matchFaces(points.length / 2, cellsOf(mesh), listed));
  const ends = Array.from(owners).flatMap((face) => [cells[nextFace(face)], cells[previousFace(face)]]);

  const list = new CurveList();
  const pieces: Piece[] = [];
  const tags: number[] = [];
  /** For each curve, whether there are triangles on its left and its right. */
  const sides: { left: boolean; right: boolean }[] = [];
  const walls = new Int32Array(cells.length).fill(NONE);
  const curveOf = new Int32Array(points.length / 2).fill(FREE);
  const parameters = new Float64Array(curveOf.length);
  for (const { vertices, edges } of straightRuns(points, ends, listed.tags)) {
    const curve = pieces.length;
    const [start, end] = [vertices[0], vertices.at(-1)!];
    const [x, y] = points.subarray(2 * start);
    const [dx, dy] = [points[2 * end] - x, points[2 * end + 1] - y];
    list.add(Shape.Line, start, end, [x, y, dx, dy]);
    pieces.push({ curve, from: 0, to: 1, ends: [start, end] });
    tags.push(listed.tags[edges[0]]);
    const [inner, forward] = [across[owners[edges[0]]] !== NONE, ends[2 * edges[0]] === start];
    sides.push({ left: inner || forward, right: inner || !forward });
    for (const edge of edges)
      for (const face of [owners[edge], across[owners[edge]]]) if (face !== NONE) walls[face] = curve;
    for (const v of vertices) {
      curveOf[v] = v === start || v === end ? CORNER : curve;
      parameters[v] = ((points[2 * v] - x) * dx + (points[2 * v + 1] - y) * dy) / (dx * dx + dy * dy);
    }
  }
  const curves = list.share(curveOf.length);
  markCorners(curves, points, pieces, (curve, side) => sides[curve][side]);
  const storage = loadPlanar({ points, cells, neighbours: across, walls, regions }, curveOf, parameters);
  return { storage, curves: curves.table, tags };
}
