/** Puts a finished triangle mesh into shared storage, with its boundary as curves that vertices can slide on. */
import { sharedBytes } from '../../../threads/shared.js';
import { MeshloomError } from '../../errors.js';
import { markCorners } from '../../geometry/planar/corners.js';
import { Curve, CurveList, type Curves, type CurveTable } from '../../geometry/planar/curves.js';
import { nextFace, previousFace } from '../../geometry/planar/linked-triangles.js';
import { placeOf } from '../../geometry/planar/outline.js';
import { cutIntoPieces, type Piece, type Sketch } from '../../geometry/planar/pieces.js';
import { type CurvedRun, lineRuns, type Walls } from '../../geometry/planar/wall-curves.js';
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

/** The outer edges of a mesh, then those on its inner boundaries. */
export const wallsOf = ({ points, boundary, interfaces }: Mesh): Walls => ({
  points,
  ends: [...boundary.faces, ...interfaces.faces],
  tags: Int32Array.from([...boundary.tags, ...interfaces.tags]),
});

/**
 * @param mesh Conformed, and of triangles alone.
 * @param runs The curves of `wallsOf(mesh)`. By default the boundary keeps its shape exactly.
 */
export function loadTriangles(mesh: Mesh, runs?: CurvedRun[]): LoadedMesh {
  const { points, cells, regions } = mesh;
  const given = wallsOf(mesh);
  const listed = new Elements(1, Int32Array.from(given.ends), given.tags);
  const { across, owners } = atOnce(matchFaces(points.length / 2, cellsOf(mesh), listed));
  const ends = Array.from(owners).flatMap((face) => [cells[nextFace(face)], cells[previousFace(face)]]);
  runs ??= lineRuns({ ...given, ends });

  const list = new CurveList();
  /** For each curve, whether there are triangles on its left and its right. */
  const sides: { left: boolean; right: boolean }[] = [];
  const walls = new Int32Array(cells.length).fill(NONE);
  const curveOf = new Int32Array(points.length / 2).fill(FREE);
  const parameters = new Float64Array(curveOf.length);
  runs.forEach((run, curve) => {
    const { vertices, edges } = run;
    const [start, end] = [vertices[0], vertices.at(-1)!];
    list.add(run.shape, start, end, run.coefficients);
    const [inner, forward] = [across[owners[edges[0]]] !== NONE, ends[2 * edges[0]] === start];
    sides.push({ left: inner || forward, right: inner || !forward });
    for (const edge of edges)
      for (const face of [owners[edge], across[owners[edge]]]) if (face !== NONE) walls[face] = curve;
    vertices.forEach((v, i) => {
      curveOf[v] = v === start || v === end ? CORNER : curve;
      parameters[v] = run.parameters[i];
    });
  });
  const curves = list.share(curveOf.length);
  const sketch = sketchOf(mesh, curves, runs);
  const pieces = cutIntoPieces(sketch, Infinity);
  markCorners(curves, Float64Array.from(sketch.xy), pieces, (curve, side) => sides[curve][side]);
  const cuts = holdCuts(curves, runs, pieces);
  const storage = loadPlanar({ points, cells, neighbours: across, walls, regions }, curveOf, parameters);
  return { storage, curves: { ...curves.table, cuts }, tags: runs.map(({ edges }) => given.tags[edges[0]]) };
}

function sketchOf({ points, source }: Mesh, curves: Curves, runs: CurvedRun[]): Sketch {
  const xy = Array.from(points);
  const place = (point: number): string => placeOf(xy[2 * point], xy[2 * point + 1]);
  return {
    curves,
    xy,
    patchOf: [...runs.keys()],
    freePoints: [],
    place,
    name: (curve) => `the curve fitted to the boundary from ${place(runs[curve].vertices[0])}`,
    refuse(cause) {
      throw new MeshloomError('INVALID_GEOMETRY', source?.file ? `${source.file}: ${cause}` : cause);
    },
  };
}

/** Marks the vertex nearest to each cut between pieces. While those stay, chords keep to the curves and apart. */
function holdCuts(curves: Curves, runs: CurvedRun[], pieces: Piece[]): Uint8Array {
  const cuts = sharedBytes(curves.table.pointCount + 1);
  let at = 0;
  for (const { curve, from } of pieces) {
    const { vertices, parameters } = runs[curve];
    if (from === 0) {
      at = 0;
      curves.set(curve, Curve.FirstCut, curves.get(curve, Curve.Last) / 2);
    }
    while (at + 1 < vertices.length && parameters[at + 1] - from < from - parameters[at]) at++;
    cuts[vertices[at] + 1] = 1;
  }
  return cuts;
}
