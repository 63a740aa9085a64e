import { orient2dAt } from '../geometry/predicates.js';
import { cellsOf } from '../mesh/conform/elements.js';
import { Vtk } from '../mesh/conform/shapes.js';
import type { Mesh } from '../mesh/mesh.js';

/** A 2D mesh of first order with each quadrilateral cut in two, and a note of it. Any other mesh is returned as it is. */
export function splitQuadrilaterals(mesh: Mesh): Mesh {
  const { points, layout, source } = mesh;
  if (mesh.dimension === 3 || !layout?.kinds.every((kind) => kind === Vtk.Triangle || kind === Vtk.Quad)) return mesh;
  const given = cellsOf(mesh);
  const area = (a: number, b: number, c: number): number => orient2dAt(points, 2 * a, 2 * b, 2 * c);
  const cells: number[] = [];
  const regions: number[] = [];
  given.tags.forEach((region, i) => {
    const [a, b, c, d] = given.nodesOf(i);
    if (d === undefined) cells.push(a, b, c);
    // The diagonal that gives the more even halves lies inside, even if the cell is not convex.
    else if (Math.min(area(a, b, c), area(a, c, d)) >= Math.min(area(b, c, d), area(b, d, a)))
      cells.push(a, b, c, a, c, d);
    else cells.push(b, c, d, b, d, a);
    while (3 * regions.length < cells.length) regions.push(region);
  });
  const note = `quadrilaterals that were split into triangles: ${regions.length - given.count}`;
  return {
    ...mesh,
    cells: Int32Array.from(cells),
    regions: Int32Array.from(regions),
    layout: undefined,
    source: { file: '', ...source, notes: [...(source?.notes ?? []), note] },
  };
}
