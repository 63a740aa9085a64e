import type { Goals } from '../../improve/planar/goals.js';
import type { Tally } from '../../improve/planar/inspector.js';
import { improveTriangles, runStep, tally } from '../../improve/planar/passes.js';
import type { Engine } from '../../mesh/engine.js';
import type { MeshResult } from '../report.js';
import type { Ending, Run } from '../run.js';

/** The last phases of both planar drivers: improvement, to the target or by the script, and the report. */
export function finishPlanar(run: Run, engine: Engine, goals: Goals, ending: Omit<Ending, 'forced'>): MeshResult {
  const { script } = run.settings;
  const improve = (): Tally => {
    if (!script) return improveTriangles(engine, goals);
    for (const step of script) {
      runStep(engine, goals, step);
      run.evaluate(step.action);
    }
    return tally(engine, goals);
  };
  const { forced, sharpest } = run.phase('improve', 0.9, improve, { delaunay: !script });
  const leastUnforced = (Math.atan(1 / sharpest) * 180) / Math.PI;
  return run.finish(engine, { ...ending, forced: () => ({ cells: forced, leastUnforced }) });
}
