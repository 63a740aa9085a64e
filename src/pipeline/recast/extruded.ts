import { cellsOf } from '../../mesh/conform/elements.js';
import type { Mesh } from '../../mesh/mesh.js';
import { extrude, extrudeAlike } from '../../recast/extrude.js';
import { refuseKinds } from '../../recast/refuse.js';
import type { Run } from '../run.js';

export function recastExtruded(mesh: Mesh, run: Run, notes: string[]): Mesh {
  if (!extrudeAlike([...cellsOf(mesh).census().keys()])) refuseKinds(mesh, 'extrusion needs cells of one order');
  const thickness = run.settings.extrude!;
  const { solid, back, front } = run.phase('extrude', 1, () => extrude(mesh, thickness));
  const tagged = (tag: number): string => `has tag ${tag}, named ${solid.names.boundaries[tag]}`;
  notes.push(`the plane z = 0 ${tagged(back)}, and z = ${thickness} ${tagged(front)}`);
  return solid;
}
