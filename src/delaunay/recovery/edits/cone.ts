import { NONE } from '../../../mesh/layout.js';
import { Table } from '../model/table.js';
import { faceOf, type Triangle } from '../model/tetrahedra.js';
import type { Edit, Editor } from './editor.js';

/** The most cells in a cavity that are worth trying. */
const CAVITY_LIMIT = 200;

// Scratch for `isSound`: the new cells' edges, with each vertex as an edge to itself, and the uses of each face.
const kept = new Table();
const unpaired = new Table();

/** Joins `apex` to the shell of a cavity, which grows from `seeds` until every new cell is better than `floor`. */
export function cone(editor: Editor, seeds: number[], apex: number, floor: number): Edit | undefined {
  const { mesh } = editor;
  const cavity = new Set(seeds);
  const shell: [face: number, quality: number][] = [];
  for (const cell of cavity) {
    for (let face = cell; face < cell + 4; face++) {
      const [a, b, c] = faceOf(mesh.corners, face);
      const touches = a === apex || b === apex || c === apex;
      const quality = touches ? Infinity : editor.vertices.quality(apex, a, b, c);
      if (quality > floor) {
        shell.push([face, quality]);
        continue;
      }
      const isBlocked = mesh.walls[face] !== NONE || mesh.twins[face] === NONE;
      if (isBlocked || cavity.size > CAVITY_LIMIT + 2 * seeds.length) return undefined;
      cavity.add(mesh.twins[face] & ~3);
    }
  }
  const edit: Edit = { old: [...cavity], filling: [], quality: Infinity };
  const faces: Triangle[] = [];
  for (const [face, quality] of shell) {
    if (mesh.walls[face] === NONE && cavity.has(mesh.twins[face] & ~3)) continue;
    const triangle = faceOf(mesh.corners, face);
    faces.push(triangle);
    if (quality === Infinity) continue;
    edit.filling.push([apex, ...triangle, mesh.regions[seeds[0] >> 2]]);
    edit.quality = Math.min(edit.quality, quality);
  }
  return isSound(editor, edit, faces, apex) ? edit : undefined;
}

/** Whether a cone closes up with the cavity's shell, and keeps every vertex and every piece of a line. */
function isSound(editor: Editor, { old, filling }: Edit, shell: Triangle[], apex: number): boolean {
  kept.clear();
  unpaired.clear();
  let [open, crowded] = [0, false];
  const count = (a: number, b: number, c: number): void => {
    const uses = unpaired.face(a, b, c);
    unpaired.setFace(a, b, c, uses + 1);
    open += uses === NONE ? 1 : -1;
    if (uses > 0) crowded = true;
  };
  for (const [a, b, c] of shell) count(a, b, c);
  for (const cell of filling) {
    for (let k = 0; k < 4; k++) {
      count(cell[k ^ 1], cell[k ^ 2], cell[k ^ 3]);
      for (let j = 0; j <= k; j++) kept.setEdge(cell[j], cell[k], 1);
    }
  }
  if (crowded || open !== 0) return false;
  return old.every((cell) =>
    editor.mesh.cornersOf(cell).every((v, _, corners) => {
      if (v !== apex && kept.edge(v, v) === NONE && !editor.isFree(v)) return false;
      return corners.every((w) => kept.edge(v, w) !== NONE || !editor.boundary.isPiece(v, w));
    }),
  );
}
