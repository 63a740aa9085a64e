/** Checks the recovered mesh, and copies it without the gaps in its numbering. */
import type { Surface } from '../../geometry/surface.js';
import { NONE } from '../../mesh/layout.js';
import type { PlainMesh } from '../../mesh/load.js';
import type { Editor } from './edits/editor.js';
import { Table } from './model/table.js';
import type { Tetrahedra } from './model/tetrahedra.js';

/** The cells inside a surface. Its points come first, in order, then the Steiner points. Walls are facet indices. */
export interface Tetrahedralization extends PlainMesh {
  points: Float64Array;
  cells: Int32Array;
  neighbours: Int32Array;
  walls: Int32Array;
  regions: Int32Array;
  /** For each point, the segment that a Steiner point lies on, or -1. */
  segmentOf: Int32Array;
  /** For each point, the facet that a Steiner point lies inside, or -1. A Steiner point with neither is in a region. */
  facetOf: Int32Array;
  /** The two ends and the segment of every piece of every segment. */
  subsegments: Int32Array;
  /** How many of the triangles that were to be kept are split or redrawn. */
  changedTriangles: number;
}

type Part<Key extends keyof Tetrahedralization> = Pick<Tetrahedralization, Key>;

/** @param kept The surface, if its triangles were to be kept. */
export function resultOf(editor: Editor, kept?: Surface): Tetrahedralization {
  const live = editor.mesh.liveCells();
  for (const cell of live) verify(editor, cell);
  const { points, numbers } = usedPoints(editor, live);
  return {
    points,
    ...copyCells(editor.mesh, live, numbers),
    ...steinerPlaces(editor, numbers, points.length / 3),
    subsegments: subsegmentsOf(editor, numbers),
    changedTriangles: kept ? countChanged(kept, editor.mesh) : 0,
  };
}

function verify(editor: Editor, cell: number): void {
  const { vertices, mesh } = editor;
  for (let face = cell; face < cell + 4; face++) {
    if (mesh.twins[face] !== NONE || mesh.walls[face] !== NONE) continue;
    throw vertices.failure(mesh.corners[face], 'a region is not closed');
  }
  if (!(editor.qualityOf(cell) > 0)) {
    throw vertices.failure(mesh.corners[cell], 'a feature is too thin for double precision');
  }
}

/** The points that some cell has, and the number of each vertex among them, or `NONE`. */
function usedPoints({ vertices, mesh, boundary }: Editor, live: number[]): Part<'points'> & { numbers: Int32Array } {
  const used = new Uint8Array(vertices.count);
  for (const cell of live) for (let k = 0; k < 4; k++) used[mesh.corners[cell + k]] = 1;
  const numbers = new Int32Array(vertices.count).fill(NONE);
  let count = 0;
  for (let v = 0; v < vertices.count; v++) {
    if (used[v]) numbers[v] = count++;
    else if (v < vertices.hull || boundary.lineAt.has(v)) throw vertices.failure(v, 'a point is outside every region');
  }
  const points = new Float64Array(3 * count);
  for (let v = 0; v < vertices.count; v++) {
    for (let k = 0; k < 3 && used[v]; k++) points[3 * numbers[v] + k] = vertices.x[3 * v + k] * vertices.scale;
  }
  return { points, numbers };
}

function copyCells(
  mesh: Tetrahedra,
  live: number[],
  numbers: Int32Array,
): Part<'cells' | 'neighbours' | 'walls' | 'regions'> {
  const cellNumbers = new Int32Array(mesh.end >> 2);
  live.forEach((cell, i) => (cellNumbers[cell >> 2] = i));
  const [cells, neighbours, walls] = [0, 1, 2].map(() => new Int32Array(4 * live.length));
  const regions = new Int32Array(live.length);
  for (let i = 0; i < cells.length; i++) {
    const face = live[i >> 2] + (i & 3);
    const twin = mesh.twins[face];
    cells[i] = numbers[mesh.corners[face]];
    neighbours[i] = twin === NONE ? NONE : 4 * cellNumbers[twin >> 2] + (twin & 3);
    walls[i] = mesh.walls[face];
    regions[i >> 2] = mesh.regions[face >> 2];
  }
  return { cells, neighbours, walls, regions };
}

function steinerPlaces({ boundary }: Editor, numbers: Int32Array, count: number): Part<'segmentOf' | 'facetOf'> {
  const [segmentOf, facetOf] = [0, 1].map(() => new Int32Array(count).fill(NONE));
  for (const [v, facet] of boundary.facetAt) if (numbers[v] >= 0) facetOf[numbers[v]] = facet;
  for (const [v, line] of boundary.lineAt) {
    if (boundary.isSegment(line)) segmentOf[numbers[v]] = line;
    else facetOf[numbers[v]] = boundary.facetsOf(line)[0];
  }
  return { segmentOf, facetOf };
}

function subsegmentsOf({ boundary }: Editor, numbers: Int32Array): Int32Array {
  const subsegments = new Int32Array(3 * (boundary.lineCount + boundary.lineAt.size));
  let end = 0;
  boundary.pieces.forEach((a, b, _, line) => {
    if (!boundary.isSegment(line)) return;
    subsegments[end++] = numbers[a];
    subsegments[end++] = numbers[b];
    subsegments[end++] = line;
  });
  return subsegments.subarray(0, end);
}

function countChanged({ triangles }: Surface, { corners, walls, end }: Tetrahedra): number {
  const present = new Table(triangles.length / 3);
  for (let face = 0; face < end; face++) {
    if (walls[face] === NONE || corners[face & ~3] === NONE) continue;
    present.setFace(corners[face ^ 1], corners[face ^ 2], corners[face ^ 3], face);
  }
  let changed = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    if (present.face(triangles[i], triangles[i + 1], triangles[i + 2]) === NONE) changed++;
  }
  return changed;
}
