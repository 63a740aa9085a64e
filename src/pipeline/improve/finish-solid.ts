import { countForced } from '../../improve/ceilings.js';
import { bisectLongEdges, type Improvement, improveTetrahedra, runStep } from '../../improve/passes.js';
import type { Engine } from '../../mesh/engine.js';
import type { MeshResult } from '../report.js';
import type { Ending, Run } from '../run.js';

/** `rough` marks a mesh that was not refined here. */
type Boundary = Pick<Improvement, 'segments' | 'ceilings' | 'planes' | 'regionSizes'> & {
  rough?: boolean;
  /** Moves the boundary of the improved mesh, and improves it again. */
  reshape?: (improvement: Improvement) => void;
};
type Domain = Pick<Ending, 'input' | 'tags' | 'notes' | 'addedPoints'> & { volumes: Map<number, number> };

/** Improves a tetrahedral mesh, by the script if there is one, then checks it and takes it out. */
export function finishSolid(
  run: Run,
  engine: Engine,
  { reshape, ...boundary }: Boundary,
  { volumes, ...domain }: Domain,
): MeshResult {
  const { minAngle, size, keepBoundary, edgeRemoval, script, surfaceAngle = 0 } = run.settings;
  const improvement = { ...boundary, minAngle, size, keepBoundary, edgeRemoval };
  run.phase('improve', 0.9, () => {
    if (!script && boundary.rough) bisectLongEdges(engine, improvement);
    if (!script) improveTetrahedra(engine, improvement);
    for (const step of script ?? []) {
      runStep(engine, improvement, step);
      run.evaluate(step.action);
    }
  });
  if (reshape) run.phase('reshape', 0.92, () => reshape(improvement));
  return run.finish(engine, {
    ...domain,
    // Vertices slide and edges swap within a facet, which may be flat only to the surface angle.
    expected: { sizes: volumes, tolerance: 1e-3 * Math.max(1, surfaceAngle / 0.1) },
    forced: () => countForced(engine, improvement),
  });
}
