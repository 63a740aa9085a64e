/** The order in which triangles are improved: until the target is met, or as a script says. */
import { sharedBytes } from '../../../threads/shared.js';
import type { Engine } from '../../mesh/engine.js';
import { vertexSlots } from '../../mesh/storage.js';
import { survey } from '../../quality/survey.js';
import type { Objective, Step } from '../script.js';
import type { Goals } from './goals.js';
import { type Tally, tallySweep } from './inspector.js';
import { repairTriangles } from './repair.js';
import { cotangentOf } from './shape.js';
import { type Smoothing, smoothTriangles } from './smoother.js';
import { swapTriangles } from './swaps.js';

/** Smoothing passes, each followed by swaps. */
const PASSES = 2;
/** A triangle this far above the target, in degrees, does not ask for its vertices to be moved. */
const MARGIN = 8;
/** The floating threshold: a vertex is optimised if it is within this many degrees of the mesh's worst angle. */
const FLOAT = 5;

/** The depth and the trials of each pass of repair. Fewer triangles are left for each, so it can spend more. */
const EFFORTS = [
  [1, 0],
  [1, 10],
  [1, 40],
  [2, 150],
  [2, 600],
  [3, 2000],
  [3, 2000],
];
/** What a sharp corner or a kept boundary does not yield to so many trials, it seldom yields to more. */
const TRIALS_IN_CORNERS = 40;
/** The trials that one pass may spend: so many, and a share of the cell count. A hopeless target thus ends soon. */
const BUDGET = { least: 12000, perCell: 0.25 };
/** A repair can leave other cells to repair. This many for each poor cell ends the chain. */
const REPAIRS_PER_CELL = 100;
/** Past this angle the target is raised by steps, and only while the last one was nearly met. */
const FIRST_STAGE = 35;
const STAGE = 2;

/** In a triangle, the least sine and the greatest cosine belong to the least angle, and the least cosine to the greatest. */
const ANGLE_OF: Record<Objective, Smoothing['angle']> = {
  'least-angle': 'least',
  'greatest-angle': 'greatest',
  'least-cosine': 'greatest',
  'greatest-cosine': 'least',
  sine: 'least',
};

const turnsFor = (engine: Engine): Uint8Array => sharedBytes(vertexSlots(engine.storage));

/** Smooths the poorer triangles of a constrained Delaunay mesh, which it is again afterwards. */
export function smoothPoor(engine: Engine, goals: Goals): void {
  const content = -cotangentOf(Math.min(Math.max(goals.minAngle, 30) + MARGIN, 55));
  const plan = {
    ...goals,
    angle: 'least' as const,
    content,
    threshold: -Infinity,
    cautious: true,
    turns: turnsFor(engine),
  };
  for (let pass = 1; pass <= PASSES && engine.apply(smoothTriangles, { ...plan, pass }); pass++) {
    engine.apply(swapTriangles, 'insphere');
  }
}

/** Brings a well-shaped constrained Delaunay mesh to the target, as far as it can. It stays constrained Delaunay. */
export function improveTriangles(engine: Engine, goals: Goals): Tally {
  smoothPoor(engine, goals);
  for (let minAngle = Math.min(goals.minAngle, FIRST_STAGE); ; minAngle = Math.min(goals.minAngle, minAngle + STAGE)) {
    const left = repair(engine, { ...goals, minAngle }, true);
    if (minAngle === goals.minAngle) return left;
    if (left.unforced > 2 + 0.002 * left.cells) return tally(engine, goals);
  }
}

export function runStep(engine: Engine, goals: Goals, step: Step): void {
  if (step.action === 'swap') engine.apply(swapTriangles, step.criterion);
  else if (step.action === 'repair') repair(engine, goals, step.insertion, false);
  else {
    const angle = ANGLE_OF[step.objective];
    const { least, greatest } = survey(engine);
    const threshold = angle === 'least' ? -cotangentOf(least + FLOAT) : cotangentOf(greatest - FLOAT);
    engine.apply(smoothTriangles, {
      ...goals,
      angle,
      content: Infinity,
      threshold,
      cautious: false,
      turns: turnsFor(engine),
      pass: 1,
    });
  }
}

function repair(engine: Engine, goals: Goals, resizing: boolean, delaunay = true): Tally {
  let left = tally(engine, goals);
  for (const [seed, [depth, trials]] of EFFORTS.entries()) {
    const inCorners = trials <= TRIALS_IN_CORNERS;
    const count = inCorners ? left.repairable : left.unforced;
    if (!count || count * trials > BUDGET.least + BUDGET.perCell * left.cells) break;
    if (goals.keepBoundary && !inCorners) break;
    const plan = { ...goals, depth, trials, seed, resizing, inCorners };
    if (!engine.apply(repairTriangles, plan, REPAIRS_PER_CELL * count)) continue;
    if (delaunay) engine.apply(swapTriangles, 'insphere');
    left = tally(engine, goals);
  }
  return left;
}

export function tally(engine: Engine, goals: Goals): Tally {
  return engine.sweep(tallySweep, goals).reduce((a, b) => ({
    cells: a.cells + b.cells,
    repairable: a.repairable + b.repairable,
    forced: a.forced + b.forced,
    unforced: a.unforced + b.unforced,
    sharpest: Math.max(a.sharpest, b.sharpest),
  }));
}
