/**
 * A tent gives the cells along a missing edge one new apex on one side of the surface. Between two tents, the edges of
 * a flat face flip as they would in the plane: nothing above or below prevents it.
 */
import { NONE } from '../../../mesh/layout.js';
import { cone } from '../edits/cone.js';
import type { Editor } from '../edits/editor.js';
import { unit } from '../model/points.js';
import { cellsAt, type MissingEdge, type Simplex } from './obstacles.js';

/** How often the obstacles are halved when no one point sees them all. */
const HALVINGS = 2;
/** Keeps an apex out of the planes that models favour: square to the face, or half way to the next. */
const LEAN = [0.031, 0.043, 0.057];
/** In lengths of the edge: a vertex at less than this height is on the face. */
const NOISE = 1e-6;
const FLOOR = 1e-12;

export function pitchTents(editor: Editor, goal: MissingEdge): void {
  const [triangle] = editor.boundary.trianglesAt(goal.a, goal.b);
  if (!triangle) return;
  const normal = unit(editor.vertices.normal(goal.a, goal.b, triangle.apex));
  for (const up of [normal, normal.map((value) => -value)]) pitch(editor, goal, goal.obstacles(), up, HALVINGS);
}

function pitch(editor: Editor, goal: MissingEdge, obstacles: Simplex[], up: number[], halvings: number): void {
  const { vertices, mesh } = editor;
  const { a, b } = goal;
  const length = vertices.distance(a, b);
  const heightOf = (v: number): number =>
    up.reduce((sum, value, k) => sum + value * (vertices.x[3 * v + k] - vertices.x[3 * a + k]), 0);
  const standing = obstacles.filter(([p, q, r = q]) => mesh.find(p, q, r) !== NONE);
  const cells = cellsAt(mesh, standing).filter((cell) => {
    const heights = mesh.cornersOf(cell).map(heightOf);
    return Math.max(...heights) > Math.max(NOISE * length, -Math.min(...heights));
  });
  const heights = mesh
    .neighboursOf(cells, a)
    .map(heightOf)
    .filter((height) => height > NOISE * length);
  if (heights.length < 2) return;
  const highest = heights.reduce((most, height) => Math.max(most, height));
  const top = Math.min(length, highest);
  const half = standing.length >> 1;
  const foot = vertices.between(a, b, goal.parameterAt(standing[half]));
  const apex = vertices.add(foot);
  for (let height = 0.47 * top; height > top / 200; height /= 4) {
    const place = foot.map((value, k) => value + height * (up[k] + LEAN[k]));
    vertices.move(apex, place);
    const edit = cone(editor, cells, apex, FLOOR);
    if (edit) return void editor.apply(edit);
  }
  vertices.dropFrom(apex);
  if (half === 0 || halvings === 0) return;
  for (const part of [standing.slice(0, half), standing.slice(half)]) pitch(editor, goal, part, up, halvings - 1);
}
