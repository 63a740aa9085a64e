import { NONE } from '../../../mesh/layout.js';
import type { Triangle } from '../model/tetrahedra.js';
import type { Edit, Editor } from './editor.js';
import { fillRing } from './ring.js';

/**
 * The best way to do without the edge ab of a cell. An edge inside a facet gives way to the other diagonal of its two
 * walls, which peels a sliver that lies flat on them.
 */
export function removeEdge(editor: Editor, cell: number, a: number, b: number): Edit | undefined {
  const { mesh } = editor;
  const old = mesh.around(cell, a, b);
  // From each vertex of the ring to the next, and the facet of those at which a wall stands on ab.
  const steps = new Map<number, { to: number; region: number }>();
  const hinges = new Map<number, number>();
  for (const around of old) {
    const [c, d] = mesh.farEdge(around, a, b);
    steps.set(c, { to: d, region: mesh.regions[around >> 2] });
    const [atC, atD] = [mesh.walls[mesh.opposite(around, d)], mesh.walls[mesh.opposite(around, c)]];
    if (atC !== NONE) hinges.set(c, atC);
    if (atD !== NONE) hinges.set(d, atD);
  }
  const edit: Edit = { old, filling: [], quality: Infinity };
  if (hinges.size > 0) {
    if (hinges.size !== 2) return undefined;
    const [[p, facet], [q]] = hinges;
    if (!canFlipWalls(editor, old, a, b, p, q)) return undefined;
    edit.walls = [a, b].map((end) => [end, p, q, facet]);
  }
  for (const start of hinges.size > 0 ? hinges.keys() : [mesh.farEdge(cell, a, b)[0]]) {
    if (!steps.has(start)) continue;
    const ring = [start];
    for (let v = steps.get(start)!.to; v !== start; v = steps.get(v)!.to) {
      ring.push(v);
      if (hinges.has(v)) break;
    }
    edit.quality = Math.min(
      edit.quality,
      fillRing(editor.vertices, a, b, ring, steps.get(start)!.region, edit.filling),
    );
  }
  return edit;
}

/** Whether the walls a, b, p and b, a, q may take the diagonal pq. `ring` holds the cells around ab. */
function canFlipWalls(editor: Editor, ring: number[], a: number, b: number, p: number, q: number): boolean {
  const { mesh } = editor;
  const larger: Triangle = editor.vertices.span(a, b, p) > editor.vertices.span(b, a, q) ? [a, b, p] : [b, a, q];
  if (!editor.isAlike(larger, [a, q, p]) || !editor.isAlike(larger, [b, p, q])) return false;
  const sliver = ring.find((cell) => mesh.has(cell, p) && mesh.has(cell, q));
  if (sliver === undefined) return mesh.find(p, q) === NONE;
  // The new diagonal is there already, and must lie on nothing else.
  if (editor.boundary.isPiece(p, q)) return false;
  return mesh.wallsAt(mesh.around(sliver, p, q), p).every((face) => mesh.corners[face] === q);
}
