import { NONE } from '../../../mesh/layout.js';
import { cone } from '../edits/cone.js';
import { type Editor, FLAT } from '../edits/editor.js';
import { CROWDED } from '../model/vertices.js';
import { cellsAt, type MissingEdge, MissingFace, type Simplex, walk } from './obstacles.js';

/** How many obstacles are tried as the place for a point. */
const TRIALS = 5;
/** The least part of a piece that is cut off. */
const MARGIN = 1e-3;

/** A place for a point, and obstacles that it is to replace. */
interface Trial {
  position: number[];
  obstacles: Simplex[];
}

/**
 * Puts rounded points on missing edges and triangles. Nothing of the boundary that the mesh holds is moved by that.
 * The new edges inside a triangle become seams.
 */
export class Splitter {
  constructor(
    private readonly editor: Editor,
    private budget: number,
    private readonly onNewPiece: (a: number, b: number) => void,
  ) {}

  /** Splits a piece at one of its obstacles, the middle one if possible. */
  splitEdge(goal: MissingEdge): void {
    const { vertices, boundary } = this.editor;
    const { a, b } = goal;
    const obstacles = goal.obstacles();
    const trials = obstacles
      .map((obstacle) => ({ obstacle, t: Math.min(Math.max(goal.parameterAt(obstacle), MARGIN), 1 - MARGIN) }))
      .sort((p, q) => Math.abs(p.t - 0.5) - Math.abs(q.t - 0.5))
      .slice(0, TRIALS)
      .map(({ obstacle, t }) => ({ obstacles: [obstacle], position: vertices.between(a, b, t) }));
    const v = this.insert(a, [{ ...trials[0], obstacles }, ...trials]);
    for (const { facet, apex } of boundary.trianglesAt(a, b)) this.addSeam(facet, v, apex);
    boundary.split(a, b, v, 'kept');
    this.onNewPiece(a, v);
    this.onNewPiece(v, b);
  }

  /** Splits a triangle where an edge pierces it, as far from its sides as possible. */
  splitTriangle(t: number): void {
    const { vertices, mesh, boundary } = this.editor;
    const { sheets } = boundary;
    const corners = sheets.triangle(t);
    const obstacles = new MissingFace(vertices, mesh, ...corners).obstacles();
    if (obstacles.length === 0) return;
    const [a, b, c] = corners.map((v) => vertices.position(v));
    const trials = obstacles
      .map(([p, q]) => {
        const shares = [1, 2, 0].map((k) => Math.abs(vertices.volume(p, q, corners[k], corners[(k + 1) % 3])));
        const weights = shares.map((share) => share / (shares[0] + shares[1] + shares[2]));
        const position = a.map((start, k) => start + weights[1] * (b[k] - start) + weights[2] * (c[k] - start));
        return { obstacles: [[p, q]], position, margin: Math.min(...weights) };
      })
      .sort((p, q) => q.margin - p.margin)
      .slice(0, TRIALS);
    const v = this.insert(corners[0], [{ ...trials[0], obstacles }, ...trials]);
    boundary.facetAt.set(v, sheets.facetOf[t]);
    sheets.splitTriangle(t, v);
    for (const corner of corners) this.addSeam(sheets.facetOf[t], v, corner);
  }

  private addSeam(facet: number, a: number, b: number): void {
    this.editor.boundary.addSeam(facet, a, b);
    this.onNewPiece(a, b);
  }

  /** Adds a vertex at one of the places. If it cannot replace the obstacles there, it splits the cell that it is in. */
  private insert(near: number, trials: Trial[]): number {
    const { editor } = this;
    const { vertices, mesh } = editor;
    if (this.budget-- <= 0) throw vertices.failure(near, CROWDED);
    const v = vertices.add(trials[0].position);
    for (const replaces of [true, false]) {
      for (const floor of [FLAT, FLAT ** 2, 0]) {
        for (const { obstacles, position } of trials) {
          vertices.move(v, position);
          const cells = cellsAt(mesh, obstacles);
          const edit = cone(editor, replaces ? cells : [walk(vertices, mesh, cells[0], v, NONE)], v, floor);
          if (!edit) continue;
          editor.apply(edit);
          return v;
        }
      }
    }
    throw vertices.failure(near, CROWDED);
  }
}
