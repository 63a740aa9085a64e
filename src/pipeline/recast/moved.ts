import { survey } from '../../quality/survey.js';
import { holdWalls } from '../insert/held.js';
import type { MeshResult, RunReport } from '../report.js';
import type { Run } from '../run.js';

const MOVED = 'their vertices moved onto the smooth surface for order 2';

/**
 * The report of a mesh of tetrahedra, with its angles measured again if order 2 has moved a vertex.
 * @param nodes The places of the second-order mesh's nodes, of which the vertices come first.
 */
export function reportAfterMoves({ report, ...mesh }: MeshResult, nodes: Float64Array, run: Run): RunReport {
  if (mesh.points.every((x, i) => x === nodes[i])) return report;
  const { minAngle } = run.settings;
  const { engine, forced } = holdWalls({ ...mesh, points: nodes.subarray(0, mesh.points.length) }, run);
  const { least, greatest, histogram, sharp } = run.phase('check', 1, () => survey(engine, { minAngle }));
  run.evaluate('order');

  const before = report.unmet.find(({ target }) => target === 'angle');
  const unmet = report.unmet.filter((miss) => miss !== before);
  if (sharp.cells > 0) {
    const { cells, leastUnforced } = forced();
    const reason = before ? `${before.reason}, or ${MOVED}` : MOVED;
    unmet.unshift({ target: 'angle', wanted: minAngle, ...sharp, reason, forced: cells, leastUnforced });
  }
  return { ...report, angles: { least, greatest, histogram }, unmet };
}
