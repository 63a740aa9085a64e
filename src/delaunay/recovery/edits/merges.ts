/** Two ways to take a Steiner point off the place that it has, by merging it into a neighbour. */
import { NONE } from '../../../mesh/layout.js';
import { unit } from '../model/points.js';
import { faceOf, type Triangle, type Wall } from '../model/tetrahedra.js';
import type { Vertices } from '../model/vertices.js';
import type { Edit, Editor } from './editor.js';

const replaced = (triangle: Triangle, v: number, w: number): Triangle =>
  triangle.map((corner) => (corner === v ? w : corner)) as Triangle;

/** Merges the Steiner point v into its neighbour w. `star` holds the cells at v. */
export function collapse(editor: Editor, star: number[], v: number, w: number, floor: number): Edit | undefined {
  const { mesh } = editor;
  const edit: Edit = { old: star, filling: [], quality: Infinity };
  for (const cell of star) {
    if (mesh.has(cell, w)) {
      // The cell's two faces without vw become one, which can be only one wall.
      if (mesh.walls[mesh.opposite(cell, v)] !== NONE && mesh.walls[mesh.opposite(cell, w)] !== NONE) return undefined;
      continue;
    }
    const [a, b, c] = faceOf(mesh.corners, mesh.opposite(cell, v));
    edit.quality = Math.min(edit.quality, editor.vertices.quality(w, a, b, c));
    if (edit.quality <= floor) return undefined;
    edit.filling.push([w, a, b, c, mesh.regions[cell >> 2]]);
  }
  edit.walls = movedWalls(editor, star, v, w);
  return edit.walls && edit;
}

/**
 * The link condition: whatever v and w are both joined to is joined to the edge vw, on the walls and between them.
 * Positive cells before and after a collapse imply it, but a star with inverted cells does not.
 */
export function keepsTopology(editor: Editor, star: number[], v: number, w: number): boolean {
  const { mesh } = editor;
  const onEdge = star.find((cell) => mesh.has(cell, w))!;
  const other = mesh.pinches.has(w) ? mesh.star(w) : mesh.around(onEdge, w);
  const agree = (simplices: number[][]): boolean => {
    const link = (...centre: number[]): Set<number> => {
      const keys = new Set<number>();
      for (const simplex of simplices) {
        if (!centre.every((u) => simplex.includes(u))) continue;
        const rest = simplex.filter((u) => u !== v && u !== w);
        for (const a of rest) for (const b of rest) keys.add(a * editor.vertices.count + b);
      }
      return keys;
    };
    const [atW, atBoth] = [link(w), link(v, w)];
    return [...link(v)].every((key) => !atW.has(key) || atBoth.has(key));
  };
  const walls = [...mesh.wallsAt(star, v), ...mesh.wallsAt(other, w)];
  return (
    agree([...star, ...other].map((cell) => mesh.cornersOf(cell))) &&
    agree(walls.map((face) => faceOf(mesh.corners, face)))
  );
}

/**
 * Merges v into w on the walls alone. Between the walls, each sector of the star is filled from a new point, the one
 * that v would be if it sank into that sector. The caller takes these points back if it makes no use of the edit.
 */
export function sink(editor: Editor, star: number[], v: number, w: number, floor: number): Edit | undefined {
  const { mesh, vertices } = editor;
  const edit: Edit = { old: star, filling: [], walls: movedWalls(editor, star, v, w), quality: Infinity };
  if (!edit.walls?.length) return undefined;
  const origin = vertices.position(v);
  const reach = mesh.neighboursOf(star, v).reduce((most, u) => Math.max(most, vertices.distance(v, u)), 0);
  for (const rest = new Set(star); rest.size > 0;) {
    const [start] = rest;
    const sector = mesh.flood(start, (face) => mesh.corners[face] !== v && mesh.walls[face] === NONE);
    for (const cell of sector) rest.delete(cell);
    const walls = mesh.wallsAt(sector, v);
    const shell = [...sector.map((cell) => mesh.opposite(cell, v)), ...walls]
      .map((face) => faceOf(mesh.corners, face))
      .filter((triangle) => !(triangle.includes(v) && triangle.includes(w)))
      .map((triangle) => replaced(triangle, v, w));
    // The two walls on vw are the two sides of the wedge, so their normals add up along its bisector.
    const sides = walls.map((face) => faceOf(mesh.corners, face)).filter((triangle) => triangle.includes(w));
    if (sides.length !== 2) return undefined;
    const [m, n] = sides.map((triangle) => unit(vertices.normal(...triangle)));
    const outwards = unit(m.map((value, k) => value + n[k]));
    const apex = vertices.add(origin);
    const quality = lower(vertices, apex, shell, { outwards, reach }, floor);
    if (quality <= floor) return undefined;
    for (const triangle of shell) edit.filling.push([apex, ...triangle, mesh.regions[start >> 2]]);
    edit.quality = Math.min(edit.quality, quality);
  }
  return edit;
}

/**
 * Moves an apex inwards, to the best of ever smaller depths for the cells that join it to a shell.
 * @returns The quality of the worst of those, or `floor` if no depth does better.
 */
function lower(
  vertices: Vertices,
  apex: number,
  shell: Triangle[],
  { outwards, reach }: { outwards: number[]; reach: number },
  floor: number,
): number {
  const origin = vertices.position(apex);
  let [position, best] = [origin, floor];
  for (let depth = reach / 2; depth > reach * Math.max(best, Number.EPSILON); depth /= 2) {
    const trial = origin.map((value, k) => value - depth * outwards[k]);
    vertices.move(apex, trial);
    let worst = Infinity;
    for (let i = 0; i < shell.length && worst > best; i++) worst = Math.min(worst, vertices.quality(apex, ...shell[i]));
    if (worst > best) [position, best] = [trial, worst];
    else if (position !== origin) break;
  }
  vertices.move(apex, position);
  return best;
}

/** The walls at v once v is merged into w, unless one of them would turn over. */
function movedWalls(editor: Editor, star: number[], v: number, w: number): Wall[] | undefined {
  const { mesh } = editor;
  const walls: Wall[] = [];
  for (const face of mesh.wallsAt(star, v)) {
    const triangle = faceOf(mesh.corners, face);
    if (triangle.includes(w)) continue;
    const moved = replaced(triangle, v, w);
    if (!editor.isAlike(triangle, moved)) return undefined;
    walls.push([...moved, mesh.walls[face]]);
  }
  return walls;
}
