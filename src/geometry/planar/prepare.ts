/** From a planar geometry to its first triangles, or to a refusal that names the fault. */
import type { PlanarGeometry } from '../geometry.js';
import { markCorners } from './corners.js';
import { Curve, type CurveTable } from './curves.js';
import { Outline, placeOf } from './outline.js';
import { cutIntoPieces, type Piece } from './pieces.js';
import { checkClosed, findRegions } from './regions.js';
import { settleSides } from './sides.js';
import { constrainedTriangulation, endsOf, type Triangulation } from './triangulation.js';

export interface PlanarDomain {
  /** The constrained Delaunay triangles inside the domain. Face i is opposite corner i; a wall holds its curve. */
  mesh: { points: Float64Array; cells: number[]; neighbours: number[]; walls: number[]; regions: number[] };
  curves: CurveTable;
  /** For each point, the curve that it cuts and its parameter there; -1 and 0 for an input point. */
  curveOf: Int32Array;
  parameters: Float64Array;
  /** The tag of each curve. */
  tags: Int32Array;
  /** Upper limits on the cell area, by region. */
  maxCellSizes: Map<number, number>;
  notes: string[];
}

/**
 * @param size The longest edge wanted, for the few edges that refinement may not split.
 * @param amend May change the curves before they are cut.
 */
export function preparePlanar(
  geometry: PlanarGeometry,
  size = Infinity,
  amend?: (outline: Outline) => void,
): PlanarDomain {
  const sided = settleSides(geometry);
  const outline = new Outline(sided.geometry);
  amend?.(outline);
  const pieces = cutIntoPieces(outline, size);
  const points = Float64Array.from(outline.xy);
  const triangulation = triangulate(outline, pieces, points);
  checkClosed(outline, pieces);
  const regions = findRegions(outline, pieces, triangulation);
  markCorners(outline.curves, points, pieces, (curve, side) => outline.patch(curve)[side] !== 0);

  const curveOf = new Int32Array(points.length / 2).fill(-1);
  const parameters = new Float64Array(curveOf.length);
  for (const { curve, from, to, ends } of pieces) {
    if (from === 0) outline.curves.set(curve, Curve.FirstCut, to);
    else [curveOf[ends[0]], parameters[ends[0]]] = [curve, from];
  }
  const tags = Int32Array.from(outline.patchOf, (_, curve) => outline.tag(curve));
  const mesh = { points, ...inside(triangulation, regions, pieces) };
  const used = new Set(outline.freePoints.length ? mesh.cells : []);
  const dropped = outline.freePoints.filter((point) => !used.has(point)).length;
  const notes = [...sided.notes, ...(dropped ? [`free points outside the domain were left out: ${dropped}`] : [])];
  const curves = { ...outline.curves.table, pointCount: curveOf.length };
  return { mesh, curves, curveOf, parameters, tags, maxCellSizes: sided.maxCellSizes, notes };
}

/** Triangulates the pieces' chords, which may meet only at their ends. */
function triangulate(outline: Outline, pieces: Piece[], points: Float64Array): Triangulation {
  const result = constrainedTriangulation(
    points,
    pieces.flatMap(({ ends }) => ends),
  );
  if ('conflict' in result) {
    const { kind, first, second } = result.conflict;
    if (kind === 'duplicate') outline.refuse(`two curves touch at ${outline.place(first)}`, [first, second]);
    const [p, q] = [pieces[first], pieces[second]];
    const other = outline.patchOf[p.curve] === outline.patchOf[q.curve] ? 'itself' : outline.name(q.curve);
    const ends = [...p.ends, ...q.ends];
    outline.refuse(`${outline.name(p.curve)} crosses ${other} at ${crossing(points, ends)}`, ends);
  }
  const { triangles, segmentOf } = result;
  if (!triangles.length) outline.refuse('all points lie on one line, so the patches enclose nothing');
  const present = new Uint8Array(pieces.length);
  segmentOf.forEach((segment, face) => {
    if (segment < 0) return;
    present[segment] = 1;
    const { curve, ends } = pieces[segment];
    for (const point of endsOf(result, face)) {
      if (ends.includes(point)) continue;
      const cause = 'without having a point there; patches may not cross, and touch only at points of both';
      outline.refuse(`${outline.name(curve)} runs through the point ${outline.place(point)} ${cause}`, ends);
    }
  });
  const hidden = pieces[present.indexOf(0)];
  if (hidden) {
    const [from, to] = hidden.ends.map((point) => outline.place(point));
    outline.refuse(`${outline.name(hidden.curve)} overlaps an earlier edge from ${from} to ${to}`, hidden.ends);
  }
  return result;
}

function crossing(points: Float64Array, ends: number[]): string {
  const [ax, ay, bx, by, cx, cy, dx, dy] = ends.flatMap((point) => [points[2 * point], points[2 * point + 1]]);
  const t = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / ((bx - ax) * (dy - cy) - (by - ay) * (dx - cx));
  return placeOf(ax + t * (bx - ax), ay + t * (by - ay));
}

/** Drops the triangles of no region. */
function inside(all: Triangulation, regions: Int32Array, pieces: Piece[]): Omit<PlanarDomain['mesh'], 'points'> {
  let count = 0;
  const numbers = regions.map((region) => (region ? count++ : -1));
  const faces = [...all.triangles.keys()].filter((face) => regions[Math.floor(face / 3)]);
  return {
    cells: faces.map((face) => all.triangles[face]),
    neighbours: faces.map((face) => {
      const twin = all.neighbours[face];
      return twin < 0 || !regions[Math.floor(twin / 3)] ? -1 : 3 * numbers[Math.floor(twin / 3)] + (twin % 3);
    }),
    walls: faces.map((face) => (all.segmentOf[face] < 0 ? -1 : pieces[all.segmentOf[face]].curve)),
    regions: [...regions].filter((region) => region),
  };
}
