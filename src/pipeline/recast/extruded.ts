import { refuseOption } from '../../errors.js';
import { rangeAlong } from '../../geometry/range.js';
import { cellsOf } from '../../mesh/conform/elements.js';
import type { Mesh } from '../../mesh/mesh.js';
import { extrude, extrudeAlike } from '../../recast/extrude.js';
import { refuseKinds } from '../../recast/refuse.js';
import type { Run } from '../run.js';

/** The most that the thickness and the mesh's extent may differ by, as a factor. */
const MOST_RATIO = 1e20;

export function recastExtruded(mesh: Mesh, run: Run, notes: string[]): Mesh {
  if (!extrudeAlike([...cellsOf(mesh).census().keys()])) refuseKinds(mesh, 'extrusion needs cells of one order');
  const thickness = run.settings.extrude!;
  requireProportion(mesh, thickness);
  const { solid, back, front } = run.phase('extrude', 1, () => extrude(mesh, thickness));
  const tagged = (tag: number): string => `has tag ${tag}, named ${solid.names.boundaries[tag]}`;
  notes.push(`the plane z = 0 ${tagged(back)}, and z = ${thickness} ${tagged(front)}`);
  return solid;
}

/** Far beyond that ratio, the volumes and the angles of the cells would overflow or vanish. */
function requireProportion({ points }: Mesh, thickness: number): void {
  const extent = Math.max(...[0, 1].map((axis) => rangeAlong(points, 2, axis)).map(([low, high]) => high - low));
  if (thickness <= MOST_RATIO * extent && extent <= MOST_RATIO * thickness) return;
  refuseOption(`extrude, ${thickness}, is out of all proportion to a mesh that is ${+extent.toPrecision(3)} across`);
}
