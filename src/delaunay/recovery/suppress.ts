import { NONE } from '../../mesh/layout.js';
import type { Line } from './boundary.js';
import type { Edit, Editor } from './editor.js';
import { FLAT } from './repair.js';
import { edgeKey, faceOf } from './tetrahedra.js';

/** A Steiner point may go at the price of cells this poor, when it need not go at any price. */
const FAIR = 0.02;
const PASSES = 8;

/** Takes Steiner points off the boundary again, by merging each into a neighbour on its own segment or facet. */
export function suppressSteinerPoints(editor: Editor, keepBoundary: boolean): void {
  const { lineAt } = editor.boundary;
  for (let pass = 0, before = Infinity; pass < PASSES && lineAt.size < before; pass++) {
    before = lineAt.size;
    for (const [v, line] of [...lineAt].reverse()) suppress(editor, v, line, keepBoundary);
  }
}

function suppress(editor: Editor, v: number, line: Line, keepBoundary: boolean): void {
  const { mesh, boundary } = editor;
  if (!mesh.isLive(mesh.cellAt[v]) || !mesh.has(mesh.cellAt[v], v)) return;
  const star = mesh.around(mesh.cellAt[v], v);
  const walls = editor.wallsAt(star, v);
  // Where solids touch along the line, the star is only one of several.
  if (!line.facets.every((facet) => walls.some((face) => mesh.walls[face] === facet))) return;
  const neighbours = [...new Set(star.flatMap((cell) => mesh.cornersOf(cell)))];
  const chain = neighbours.filter((w) => boundary.pieces.has(edgeKey(v, w)));
  const isLoose = line.segment === NONE && !keepBoundary;
  if (!isLoose && chain.length !== 2) return;
  const targets = isLoose ? new Set(walls.flatMap((face) => faceOf(mesh.corners, face))) : chain;
  const enough = keepBoundary ? FLAT : isLoose ? FAIR / 10 : FAIR;
  let floor = Math.max(0, Math.min(editor.worstOf(star), enough));
  let best: Edit | undefined;
  for (const w of targets) {
    const edit = w === v ? undefined : editor.collapse(star, v, w, floor);
    if (edit) [best, floor] = [edit, edit.quality];
  }
  if (!best) return;
  editor.apply(best);
  for (const w of chain) boundary.pieces.delete(edgeKey(v, w));
  if (!isLoose) boundary.pieces.set(edgeKey(chain[0], chain[1]), line);
  boundary.lineAt.delete(v);
}
