/**
 * Boundary recovery, which docs/internals/tetrahedra.md describes. The folders are:
 * - `model`: the vertices, the tetrahedra and the surface, as every step sees them
 * - `splitting` and `flipping`: the two methods that bring the surface into the Delaunay mesh
 * - `cleanup`: the removal of Steiner points and flat cells afterwards
 * - `edits`: the local changes that flipping and the cleanup are made of
 */
import { MeshloomError } from '../../errors.js';
import type { Surface } from '../../geometry/surface.js';
import { removeFlatCells } from './cleanup/flat-cells.js';
import { Suppressor } from './cleanup/suppress.js';
import { Delaunay } from './delaunay.js';
import { Editor } from './edits/editor.js';
import { recoverByFlips } from './flipping/recover.js';
import { untangled } from './flipping/squeeze.js';
import { Boundary } from './model/boundary.js';
import { Vertices } from './model/vertices.js';
import { carveRegions } from './regions.js';
import { resultOf, type Tetrahedralization } from './result.js';
import { addScaffold } from './scaffold.js';
import { recoverFaces } from './splitting/faces.js';
import { recoverLines } from './splitting/lines.js';

export type { Tetrahedralization };

/**
 * Flipping keeps the triangles inside a facet, and splitting redraws them. With bends fixed, it does so only where the
 * facet is exactly flat, because any other change moves it a little, perhaps into another facet.
 */
const enum Method {
  Flipping,
  SplittingBendsFree,
  SplittingBendsFixed,
}

/** What a method may spend on so many lines before the next takes over: points on the boundary, or cells made. */
const flippingBudget = (lines: number): number => 2000 + lines;
const splittingBudget = (lines: number): number => 6e6 + 40 * lines;

/** Fills the regions of a surface with exactly positive tetrahedra. */
export function tetrahedralize(surface: Surface, { keepBoundary }: { keepBoundary: boolean }): Tetrahedralization {
  // Refinement does best from a constrained Delaunay mesh, which the given triangles seldom allow.
  const [first, second, last] = keepBoundary
    ? [Method.Flipping, Method.SplittingBendsFree, Method.SplittingBendsFixed]
    : [Method.SplittingBendsFree, Method.SplittingBendsFixed, Method.Flipping];
  for (const method of [first, second]) {
    try {
      return recover(surface, keepBoundary, method);
    } catch (error) {
      if (!(error instanceof MeshloomError)) throw error;
    }
  }
  return recover(surface, keepBoundary, last);
}

function recover(surface: Surface, keepBoundary: boolean, method: Method): Tetrahedralization {
  const vertices = new Vertices(surface.points);
  const boundary = new Boundary(surface, vertices);
  addScaffold(vertices, boundary);
  const editor = method === Method.Flipping ? byFlipping(vertices, boundary) : bySplitting(vertices, boundary, method);
  carveRegions(vertices, editor.mesh, boundary, surface);
  vertices.round();
  cleanUp(editor, keepBoundary, keepBoundary && method === Method.Flipping);
  return resultOf(editor, keepBoundary ? surface : undefined);
}

function byFlipping(vertices: Vertices, boundary: Boundary): Editor {
  const { mesh } = untangled(vertices, boundary, new Delaunay(vertices));
  const editor = new Editor(vertices, mesh, boundary);
  recoverByFlips(editor, flippingBudget(boundary.lineCount));
  return editor;
}

function bySplitting(vertices: Vertices, boundary: Boundary, method: Method): Editor {
  const budget = splittingBudget(boundary.lineCount);
  const delaunay = new Delaunay(vertices);
  boundary.makeDelaunay(method === Method.SplittingBendsFree ? 'free' : 'fixed');
  recoverLines(vertices, delaunay, boundary, budget);
  recoverFaces(vertices, delaunay.mesh, boundary.sheets);
  return new Editor(vertices, delaunay.mesh, boundary);
}

function cleanUp(editor: Editor, keepBoundary: boolean, keepsTriangles: boolean): void {
  if (!keepsTriangles) editor.boundary.releaseSeams();
  const suppressor = new Suppressor(editor, keepBoundary);
  suppressor.merge();
  const hadFlatCells = removeFlatCells(editor, keepsTriangles);
  if (hadFlatCells || keepBoundary) suppressor.finish();
}
