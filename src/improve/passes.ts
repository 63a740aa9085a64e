/** The order of the passes over a tetrahedral mesh: until a least angle is met, or as a script says. */
import { defineSweep, type Engine } from '../mesh/engine.js';
import { Cell } from '../mesh/layout.js';
import { Ladder } from './ladder.js';
import { SCALES } from './objectives.js';
import { Opening } from './repair.js';
import type { Objective, Step } from './script.js';
import { aimingAt, type Improvement, OVERSHOOT, relaxingTo, Series } from './series.js';
import { QUALITY_SCALE } from './shape-quality.js';
import type { Plan } from './tetrahedra.js';

export type { Improvement };

/** Relaxation works on cells up to half as far again as the target, within these degrees. */
const WIDEST_MARGIN = 10;
const HIGHEST_RELAXED = 34;
/** A script's smoothing optimises a vertex whose cells come within this many degrees of the mesh's worst. */
const FLOATING_THRESHOLD = 5;

/** For a mesh of unknown origin: splits the edges that are far too long for the cells beside them. */
export function bisectLongEdges(engine: Engine, improvement: Improvement): void {
  const plan = { ...aimingAt(improvement.minAngle), swapping: undefined, openings: Opening.Bisection };
  new Series(engine, improvement, plan).repeat(12, 0.002);
}

/** Improves until no cell is under the least angle, nothing helps any more, or the effort that it merits is spent. */
export function improveTetrahedra(engine: Engine, improvement: Improvement): void {
  const { minAngle } = improvement;
  const relaxed = Math.max(minAngle, Math.min(1.5 * minAngle, minAngle + WIDEST_MARGIN, HIGHEST_RELAXED));
  const wide = new Series(engine, improvement, { ...relaxingTo(relaxed), sparing: true });
  wide.shrink(true);
  const { cells } = wide;
  new Series(engine, improvement, relaxingTo(Math.min(OVERSHOOT * minAngle, relaxed)), cells).shrink(false);
  new Ladder(engine, improvement, cells).run();
}

/** Runs one step of a script. */
export function runStep(engine: Engine, improvement: Improvement, step: Step): void {
  const everyCell = { ...aimingAt(0), aim: QUALITY_SCALE + 1, swapping: undefined };
  if (step.action === 'smooth') {
    const { objective } = step;
    const scale = SCALES[objective];
    const worst = engine.sweep(worstSweep, objective).reduce((a, b) => Math.min(a, b));
    const enough = scale.ofDegrees(scale.degreesOf(worst) + FLOATING_THRESHOLD);
    new Series(engine, improvement, { ...everyCell, objective, smoothing: 'optimise', enough }).pass();
  } else if (step.action === 'swap') {
    const insphere = step.criterion === 'insphere';
    const rules = { ...improvement, edgeRemoval: improvement.edgeRemoval && !insphere };
    const objective = step.criterion === 'greatest-angle' ? step.criterion : 'sine';
    const plan: Plan = { ...everyCell, objective, swapping: insphere ? 'insphere' : 'quality' };
    new Series(engine, rules, plan).repeat(Infinity, 0);
  } else {
    const openings = step.insertion ? Opening.Swap | Opening.Insertion : Opening.Swap;
    new Series(engine, improvement, { ...aimingAt(improvement.minAngle), openings }).repeat(2, 0);
  }
}

export const worstSweep = defineSweep('worst', ({ cells, points }, objective: Objective) => (first, end) => {
  const { measure } = SCALES[objective];
  let worst = QUALITY_SCALE;
  for (let cell = first; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    worst = Math.min(worst, measure(points, cells[cell], cells[cell + 1], cells[cell + 2], cells[cell + 3]));
  }
  return worst;
});
