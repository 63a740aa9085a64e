import { EDGE, NONE } from '../../../mesh/layout.js';
import { cone } from '../edits/cone.js';
import { removeEdge } from '../edits/edge-removal.js';
import { type Edit, type Editor, FLAT } from '../edits/editor.js';
import { unit } from '../model/points.js';
import { faceOf } from '../model/tetrahedra.js';

const PASSES = 12;

/** Removes flat and inverted cells where it can, making only positive ones. Returns whether there were any. */
export function removeFlatCells(editor: Editor, keepsTriangles: boolean): boolean {
  const { mesh } = editor;
  const isFlat = (cell: number): boolean => mesh.isLive(cell) && editor.qualityOf(cell) < FLAT;
  let flat = mesh.liveCells().filter(isFlat);
  if (flat.length === 0) return false;
  // A new point is the last resort, so it waits until the other changes have stalled.
  let stalled = false;
  for (let pass = 0; pass < PASSES && flat.length > 0; pass++) {
    const created: number[] = [];
    let changed = false;
    for (const cell of flat) {
      if (!isFlat(cell)) continue;
      const mustFlipWalls = keepsTriangles && stalled && editor.qualityOf(cell) <= 0;
      const made =
        flip(editor, cell, !keepsTriangles) ??
        reconnect(editor, cell) ??
        (stalled ? insertBeside(editor, cell) : undefined) ??
        (mustFlipWalls ? flip(editor, cell, true) : undefined);
      if (made) changed = true;
      created.push(...(made ?? []));
    }
    if (stalled && !changed) break;
    stalled ||= !changed || pass >= PASSES / 2;
    flat = [...new Set([...flat, ...created])].filter(isFlat);
  }
  return true;
}

/** What a change to a cell must exceed. A gain within rounding noise is not worth having. */
const floorFor = (editor: Editor, cell: number): number => Math.max(0, 2 * editor.qualityOf(cell));

function better(a: Edit | undefined, b: Edit | undefined): Edit | undefined {
  return b && (!a || b.quality > a.quality) ? b : a;
}

/** Removes the cell's most rewarding edge. */
function flip(editor: Editor, cell: number, flipsWalls: boolean): number[] | undefined {
  const { mesh, boundary } = editor;
  let best: Edit | undefined;
  let removed = [NONE, NONE];
  for (let edge = 0; edge < EDGE.length; edge += 4) {
    const [a, b] = [mesh.corners[cell + EDGE[edge]], mesh.corners[cell + EDGE[edge + 1]]];
    const line = boundary.pieces.edge(a, b);
    if (line !== NONE && (boundary.isSegment(line) || !flipsWalls)) continue;
    const edit = removeEdge(editor, cell, a, b);
    if (better(best, edit) !== best) [best, removed] = [edit, [a, b]];
    if (best?.quality === Infinity) break;
  }
  if (!best || best.quality <= floorFor(editor, cell)) return undefined;
  if (boundary.isPiece(removed[0], removed[1])) boundary.pieces.setEdge(removed[0], removed[1], NONE);
  return editor.apply(best);
}

/** Fills a cavity around the cell from one of its own or its neighbours' vertices. */
function reconnect(editor: Editor, cell: number): number[] | undefined {
  const { mesh } = editor;
  const apexes = new Set(mesh.cornersOf(cell));
  for (let face = cell; face < cell + 4; face++)
    if (mesh.walls[face] === NONE) apexes.add(mesh.corners[mesh.twins[face]]);
  const floor = Math.max(FLAT, floorFor(editor, cell));
  let best: Edit | undefined;
  for (const apex of apexes) best = better(best, cone(editor, [cell], apex, floor));
  return best && editor.apply(best);
}

/** Fills a cavity around the cell from a new point, at the best of several heights over its faces. */
function insertBeside(editor: Editor, cell: number): number[] | undefined {
  const { mesh, vertices } = editor;
  const corners = mesh.cornersOf(cell);
  const centre = vertices.centroid(corners);
  const size = Math.max(...corners.map((v) => vertices.distance(corners[0], v)));
  const normals = [0, 1, 2, 3].map((k) => vertices.normal(...faceOf(corners, k)));
  const widest = normals.reduce((a, b) => (Math.hypot(...a) > Math.hypot(...b) ? a : b));
  const directions = [widest, widest.map((value) => -value)].map(unit);
  // Along a crease the way into the region is not a normal, but it leads to some neighbour.
  for (const neighbour of mesh.around(cell, corners[0]).slice(1, 12)) {
    const middle = vertices.centroid(mesh.cornersOf(neighbour));
    directions.push(middle.map((value, k) => (value - centre[k]) / size));
  }
  const inverted = editor.qualityOf(cell) <= 0;
  const apex = vertices.add(centre);
  for (const floor of inverted ? [100 * FLAT, FLAT, 1e-12, 0] : [100 * FLAT, 2 * FLAT]) {
    let best: Edit | undefined;
    let position = centre;
    for (const direction of directions) {
      for (let height = size / 2; height > size * FLAT; height /= 4) {
        const trial = centre.map((value, k) => value + height * direction[k]);
        vertices.move(apex, trial);
        const edit = cone(editor, [cell], apex, floor);
        if (better(best, edit) !== best) [best, position] = [edit, trial];
        if (edit) break;
      }
    }
    vertices.move(apex, position);
    if (best) return editor.apply(best);
  }
  vertices.dropFrom(apex);
  return undefined;
}
