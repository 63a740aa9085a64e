import { MeshloomError } from '../../errors.js';
import type { Surface } from '../../geometry/surface.js';
import { NONE } from '../../mesh/layout.js';
import type { PlainMesh } from '../../mesh/load.js';
import { Boundary } from './boundary.js';
import { recoverByFlips } from './by-flips.js';
import { Delaunay } from './delaunay.js';
import { Editor } from './editor.js';
import { recoverFaces } from './faces.js';
import { carveRegions } from './regions.js';
import { repair } from './repair.js';
import { recoverSegments } from './segments.js';
import { untangled } from './squeeze.js';
import { Suppressor } from './suppress.js';
import { addScaffold } from './scaffold.js';
import { Table } from './table.js';
import type { Tetrahedra } from './tetrahedra.js';
import { Vertices } from './vertices.js';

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

/**
 * What becomes of the triangles inside a facet. `Given` keeps them all; `Relaxed` may flip any edge; `Exact` flips only
 * where the facet is exactly flat, because any other flip moves it a little, perhaps into another facet.
 */
const enum Triangles {
  Given,
  Relaxed,
  Exact,
}

/** What an attempt may spend before the next takes over: points on the boundary for `Given`, and otherwise cells. */
function budgetFor(triangles: Triangles, lines: number): number {
  return triangles === Triangles.Given ? 2000 + lines : 6e6 + 40 * lines;
}

/** Fills the regions of a surface with exactly positive tetrahedra. docs/boundary-recovery.md describes the steps. */
export function tetrahedralize(surface: Surface, { keepBoundary }: { keepBoundary: boolean }): Tetrahedralization {
  // Refinement does best from a constrained Delaunay mesh, which the given triangles seldom allow.
  const [first, second, last] = keepBoundary
    ? [Triangles.Given, Triangles.Relaxed, Triangles.Exact]
    : [Triangles.Relaxed, Triangles.Exact, Triangles.Given];
  for (const triangles of [first, second]) {
    try {
      return recover(surface, keepBoundary, triangles);
    } catch (error) {
      if (!(error instanceof MeshloomError)) throw error;
    }
  }
  return recover(surface, keepBoundary, last);
}

function recover(surface: Surface, keepBoundary: boolean, triangles: Triangles): Tetrahedralization {
  const vertices = new Vertices(surface.points);
  const boundary = new Boundary(surface, vertices);
  addScaffold(vertices, boundary);
  const plain = new Delaunay(vertices);
  const delaunay = triangles === Triangles.Given ? untangled(vertices, boundary, plain) : plain;
  const { mesh } = delaunay;
  const editor = new Editor(vertices, mesh, boundary);
  const budget = budgetFor(triangles, boundary.lineCount);
  if (triangles === Triangles.Given) recoverByFlips(editor, budget);
  else {
    boundary.makeDelaunay(triangles === Triangles.Relaxed ? 'free' : 'fixed');
    recoverSegments(vertices, delaunay, boundary, budget);
    recoverFaces(vertices, mesh, boundary.sheets);
  }
  carveRegions(vertices, mesh, boundary, surface);

  vertices.round();
  const keepsTriangles = keepBoundary && triangles === Triangles.Given;
  if (!keepsTriangles) boundary.releaseSeams();
  const suppressor = new Suppressor(editor, keepBoundary);
  suppressor.merge();
  if (repair(editor, keepsTriangles) || keepBoundary) suppressor.finish();
  return { ...verified(editor), changedTriangles: keepBoundary ? countChanged(surface, mesh) : 0 };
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

/** Checks the mesh, and copies it without the gaps in its numbering. */
function verified(editor: Editor): Omit<Tetrahedralization, 'changedTriangles'> {
  const { vertices, mesh, boundary } = editor;
  const live = mesh.liveCells();
  const cellIndex = new Int32Array(mesh.end >> 2);
  const used = new Uint8Array(vertices.count);
  live.forEach((cell, i) => {
    cellIndex[cell >> 2] = i;
    for (let face = cell; face < cell + 4; face++) {
      used[mesh.corners[face]] = 1;
      if (mesh.twins[face] !== NONE || mesh.walls[face] !== NONE) continue;
      throw vertices.failure(mesh.corners[face], 'a region is not closed');
    }
    if (!(editor.qualityOf(cell) > 0)) {
      throw vertices.failure(mesh.corners[cell], 'a feature is too thin for double precision');
    }
  });
  const pointIndex = new Int32Array(vertices.count);
  let pointCount = 0;
  for (let v = 0; v < vertices.count; v++) {
    if (used[v]) pointIndex[v] = pointCount++;
    else if (v < vertices.hull || boundary.lineAt.has(v)) throw vertices.failure(v, 'a point is outside every region');
  }
  const points = new Float64Array(3 * pointCount);
  for (let v = 0; v < vertices.count; v++) {
    for (let k = 0; k < 3 && used[v]; k++) points[3 * pointIndex[v] + k] = vertices.x[3 * v + k] * vertices.scale;
  }
  const [cells, neighbours, walls] = [0, 1, 2].map(() => new Int32Array(4 * live.length));
  const regions = new Int32Array(live.length);
  for (let i = 0; i < cells.length; i++) {
    const face = live[i >> 2] + (i & 3);
    const twin = mesh.twins[face];
    cells[i] = pointIndex[mesh.corners[face]];
    neighbours[i] = twin === NONE ? NONE : 4 * cellIndex[twin >> 2] + (twin & 3);
    walls[i] = mesh.walls[face];
    regions[i >> 2] = mesh.regions[face >> 2];
  }
  const [segmentOf, facetOf] = [0, 1].map(() => new Int32Array(pointCount).fill(NONE));
  for (const [v, facet] of boundary.facetAt) if (used[v]) facetOf[pointIndex[v]] = facet;
  for (const [v, line] of boundary.lineAt) {
    if (boundary.isSegment(line)) segmentOf[pointIndex[v]] = line;
    else facetOf[pointIndex[v]] = boundary.facetsOf(line)[0];
  }
  const subsegments = new Int32Array(3 * (boundary.lineCount + boundary.lineAt.size));
  let end = 0;
  boundary.pieces.forEach((a, b, _, line) => {
    if (!boundary.isSegment(line)) return;
    subsegments[end++] = pointIndex[a];
    subsegments[end++] = pointIndex[b];
    subsegments[end++] = line;
  });
  return { points, cells, neighbours, walls, regions, segmentOf, facetOf, subsegments: subsegments.subarray(0, end) };
}
