/** The true sizes of second-order cells, and whether their nodes turn them over. */
import { numberOf, placeOf, refuseCells } from '../mesh/conform/draft.js';
import { cellsOf, facesOf } from '../mesh/conform/elements.js';
import type { Mesh } from '../mesh/mesh.js';
import { hasTables } from './bernstein.js';
import { greatestOf, leastOf } from './cell-shape.js';
import { Jacobian } from './jacobian.js';

/** A quarter-point cell at a crack's tip has a zero Jacobian there by design, which rounding may make negative. */
const NEGLIGIBLE = 1e-4;
const MOST_SHOWN = 1000;

/** Corrects the `sizes` of second-order cells, and refuses a mesh with one that is turned over. Returns notes. */
export function measureCurved(mesh: Mesh, sizes: Float64Array): string[] {
  const cells = cellsOf(mesh);
  const curved = [...cells.census().keys()].filter(({ size, corners }) => size > corners);
  if (!curved.length) return [];
  const measured = curved.filter(hasTables);
  const [turned, doubtful]: number[][] = [[], []];
  for (let cell = 0; cell < cells.count; cell++) {
    if (!measured.includes(cells.shape(cell))) continue;
    const jacobian = Jacobian.of(cells.shape(cell));
    const coefficients = jacobian.load(mesh.points, cells.nodes, cells.start(cell));
    sizes[cell] = jacobian.size;
    if (leastOf(coefficients) > 0) continue;
    (jacobian.leastSuspect() < -NEGLIGIBLE * greatestOf(coefficients) ? turned : doubtful).push(cell);
  }

  const draft = { ...mesh, cells, listed: facesOf(mesh, mesh.boundary), fields: {}, notes: [] };
  const nameOf = (cell: number): string =>
    `cell ${numberOf(mesh.source, cell)}, at ${placeOf(draft, [...cells.nodesOf(cell)])}`;
  if (turned.length) {
    const more = turned.length > 1 ? `; ${turned.length} cells have in all` : '';
    refuseCells(
      draft,
      turned.slice(0, MOST_SHOWN),
      `the mesh is tangled: ${nameOf(turned[0])}, has a negative Jacobian${more}`,
    );
  }
  const others = curved.filter((shape) => !hasTables(shape)).map(({ name }) => name);
  return [
    `${['angles', 'the sizes of faces', ...others].join(' and ')} are measured by the corners alone`,
    ...(doubtful.length
      ? [
          `second-order cells whose Jacobian is not proved positive: ${doubtful.length}, the first is ${nameOf(doubtful[0])}`,
        ]
      : []),
  ];
}
