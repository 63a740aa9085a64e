import { MeshloomError } from '../../errors.js';
import type { Surface } from '../../geometry/surface.js';
import { NONE } from '../../mesh/layout.js';
import type { PlainMesh } from '../../mesh/load.js';
import { Boundary } from './boundary.js';
import { Delaunay } from './delaunay.js';
import { Editor } from './editor.js';
import { recoverFaces } from './faces.js';
import { carveRegions } from './regions.js';
import { repair } from './repair.js';
import { recoverSegments } from './segments.js';
import { Suppressor } from './suppress.js';
import { faceKey, faceOf, type Tetrahedra, VERTEX_LIMIT } from './tetrahedra.js';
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

/** The Steiner points that an attempt may spend. Long thin triangles cost so many that it pays to redraw them. */
function budgetFor(triangles: Triangles, lines: number): number {
  if (triangles === Triangles.Given) return 10_000 + 2 * lines;
  return (triangles === Triangles.Relaxed ? 50_000 : 200_000) + 20 * lines;
}

/** Fills the regions of a surface with exactly positive tetrahedra. docs/boundary-recovery.md describes the steps. */
export function tetrahedralize(surface: Surface, { keepBoundary }: { keepBoundary: boolean }): Tetrahedralization {
  for (const triangles of keepBoundary ? [Triangles.Given, Triangles.Relaxed] : [Triangles.Relaxed]) {
    try {
      return recover(surface, keepBoundary, triangles);
    } catch (error) {
      if (!(error instanceof MeshloomError)) throw error;
    }
  }
  return recover(surface, keepBoundary, Triangles.Exact);
}

function recover(surface: Surface, keepBoundary: boolean, triangles: Triangles): Tetrahedralization {
  const keepsTriangles = triangles === Triangles.Given;
  const vertices = new Vertices(surface.points);
  const delaunay = new Delaunay(vertices);
  const { mesh } = delaunay;
  const boundary = new Boundary(surface, vertices);
  if (triangles === Triangles.Relaxed) boundary.relax();
  else boundary.addSeams(keepsTriangles);
  recoverSegments(vertices, delaunay, boundary, budgetFor(triangles, boundary.lines.length));
  for (const sheet of boundary.sheets) recoverFaces(vertices, mesh, sheet);
  carveRegions(vertices, mesh, boundary.sheets, surface);

  // From here on each vertex is its rounded coordinates.
  if (!keepsTriangles) boundary.releaseSeams();
  const editor = new Editor(vertices, mesh, boundary);
  const suppressor = new Suppressor(editor, keepBoundary);
  suppressor.merge();
  if (repair(editor, keepsTriangles) || keepBoundary) suppressor.finish();
  return { ...verified(editor), changedTriangles: keepBoundary ? countChanged(surface, mesh) : 0 };
}

function countChanged({ triangles }: Surface, mesh: Tetrahedra): number {
  const missing = new Set<string>();
  for (let i = 0; i < triangles.length; i += 3)
    missing.add(faceKey([triangles[i], triangles[i + 1], triangles[i + 2]]));
  for (let face = 0; face < mesh.end; face++) {
    if (mesh.walls[face] !== NONE && mesh.isLive(face & ~3)) missing.delete(faceKey(faceOf(mesh.corners, face)));
  }
  return missing.size;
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
  const kept: number[] = [];
  const pointIndex = new Int32Array(vertices.count);
  for (let v = 0; v < vertices.count; v++) {
    if (used[v]) pointIndex[v] = kept.push(v) - 1;
    else if (v < vertices.hull || boundary.lineAt.has(v)) throw vertices.failure(v, 'a point is outside every region');
  }
  const perFace = (value: (face: number) => number): Int32Array =>
    new Int32Array(4 * live.length).map((_, i) => value(live[i >> 2] + (i & 3)));
  const subsegments: number[] = [];
  for (const [key, { segment }] of boundary.pieces) {
    if (segment === NONE) continue;
    subsegments.push(pointIndex[Math.floor(key / VERTEX_LIMIT)], pointIndex[key % VERTEX_LIMIT], segment);
  }
  return {
    points: new Float64Array(3 * kept.length).map(
      (_, i) => vertices.x[3 * kept[Math.floor(i / 3)] + (i % 3)] * vertices.scale,
    ),
    cells: perFace((face) => pointIndex[mesh.corners[face]]),
    neighbours: perFace((face) => {
      const twin = mesh.twins[face];
      return twin === NONE ? NONE : 4 * cellIndex[twin >> 2] + (twin & 3);
    }),
    walls: perFace((face) => mesh.walls[face]),
    regions: Int32Array.from(live, (cell) => mesh.regions[cell >> 2]),
    segmentOf: Int32Array.from(kept, (v) => boundary.lineAt.get(v)?.segment ?? NONE),
    facetOf: Int32Array.from(kept, (v) => {
      const line = boundary.lineAt.get(v);
      return line?.segment === NONE ? line.facets[0] : NONE;
    }),
    subsegments: Int32Array.from(subsegments),
  };
}
