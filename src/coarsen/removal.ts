/** Removes the chosen vertices in passes that ask less and less of the cells, with swaps and smoothing in between. */
import type { Improvement } from '../improve/passes.js';
import { swapTriangles } from '../improve/planar/swaps.js';
import { qualityOfAngle } from '../improve/shape-quality.js';
import { improveKernel } from '../improve/tetrahedra.js';
import { Database } from '../mesh/database.js';
import type { Engine } from '../mesh/engine.js';
import { NONE, Turn } from '../mesh/layout.js';
import { Contraction, type Shaper } from './contraction.js';

export interface Removal {
  /** In 3D, what swaps and smoothing must respect. */
  solid?: Improvement;
  shaper?: Shaper;
  /** Whether to swap and smooth between the passes. */
  settling: boolean;
  /** Runs before those swaps. */
  beforeSettling?: (contraction: Contraction) => void;
}

/** The least angle that a contraction may leave in each pass, in degrees. */
const CUTOFFS = { 2: [5, 1, 0, 0, 0], 3: [8, 6, 4, 3, 2, 1, 1, 0.5, 0.5, 0.1, 0.1, 0.1] };
/** Between passes, tetrahedra under this angle are swapped and smoothed. */
const SETTLED = 20;

/** @returns The vertices that could not be removed. */
export function removeVertices(engine: Engine, doomed: Int32Array, removal: Removal): Int32Array {
  const { solid, shaper, settling, beforeSettling } = removal;
  for (const cutoff of CUTOFFS[engine.storage.dimension]) {
    if (!doomed.length) break;
    const database = new Database(engine.storage);
    database.locks.enabled = false;
    const contraction = new Contraction(database, solid?.segments, shaper);
    const number = engine.scheduler.rounds + 1;
    doomed = contractAll(contraction, doomed, Math.max(qualityOfAngle(cutoff), 1), number);
    if (!settling) continue;
    beforeSettling?.(contraction);
    if (solid) settleTetrahedra(engine, solid, number);
    else engine.apply(swapTriangles, 'insphere');
  }
  return doomed;
}

/**
 * Works in rounds, in which no two removed vertices are neighbours, so that the mesh thins evenly. Every vertex whose
 * cells change is marked with the pass's number.
 */
function contractAll(contraction: Contraction, doomed: Int32Array, least: number, number: number): Int32Array {
  const { around } = contraction;
  const { turns } = contraction.database;
  const changed = new Int32Array(around.vertexCount);
  const tried = new Int32Array(around.vertexCount).fill(-1);
  doomed = doomed.filter((v) => around.isLive(v));
  for (let round = 1, before = Infinity; doomed.length < before; round++) {
    before = doomed.length;
    let left = 0;
    for (let i = 0; i < before; i++) {
      const v = (doomed[left++] = doomed[i]);
      if (changed[v] === round || changed[v] < tried[v]) continue;
      tried[v] = round;
      const gone = contraction.remove(v, least) !== NONE;
      if (gone) left--;
      turns[Turn.Words * v + Turn.Changed] = number;
      for (let k = 0; k < around.neighbours.length; k++) {
        const w = around.neighbours.items[k];
        turns[Turn.Words * w + Turn.Changed] = number;
        if (gone) changed[w] = round;
      }
    }
    doomed = doomed.subarray(0, left);
  }
  return doomed;
}

function settleTetrahedra(engine: Engine, solid: Improvement, since: number): void {
  engine.apply(improveKernel, {
    ...solid,
    objective: 'sine',
    aim: qualityOfAngle(SETTLED),
    enough: qualityOfAngle(SETTLED + 10),
    swapping: 'quality',
    smoothing: 'relax',
    openings: 0,
    ambition: 0,
    share: 1,
    since,
    number: engine.scheduler.rounds + 1,
  });
}
