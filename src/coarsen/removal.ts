/** Removes the chosen vertices in passes that ask less and less of the cells, with swaps and smoothing in between. */
import type { Improvement } from '../improve/passes.js';
import { swapTriangles } from '../improve/planar/swaps.js';
import { qualityOfAngle } from '../improve/shape-quality.js';
import type { SwapRules } from '../improve/swaps.js';
import { improveKernel, type Pass } from '../improve/tetrahedra.js';
import { Database } from '../mesh/database.js';
import type { Engine } from '../mesh/engine.js';
import { Turn } from '../mesh/layout.js';
import { cellSlots, vertexSlots } from '../mesh/storage.js';
import { Contraction } from './contraction.js';
import { prise, type Removable } from './prise.js';
import type { Shape } from './shape.js';

export interface Removal {
  /** In 3D, what the changes must respect. */
  solid?: SwapRules;
  shape?: Shape;
  /** How a vertex goes that no plain contraction can remove. It must be left gathered. */
  specialOf?: (contraction: Contraction, vertex: number) => Removable | undefined;
  /** Runs after each pass. What the pass changed is marked with `since`. */
  settle?: (contraction: Contraction, since: number) => void;
}

/** The least angle that a contraction may leave in each pass, in degrees. */
const CUTOFFS = { 2: [5, 1, 0, 0, 0], 3: [8, 6, 4, 3, 2, 1, 1, 0.5, 0.5, 0.1, 0.1, 0.1] };
/** From this pass on, a vertex that will not go loses edges until it does. */
const FIRST_PRISING = 3;
/** From then on too, walls may turn further, and after this many passes as far as they ever may. */
const SLACKENING = 6;
/** A special removal is dear, and seldom succeeds after failing in this many passes. */
const SPECIAL_PASSES = 6;
/** Between passes, tetrahedra under this angle are swapped and smoothed. */
const SETTLED = 20;
/** The leader's changes cannot wait for the storage to grow. They free more cells than they take, so few will do. */
const SPARE_CELLS = 4096;

/** A handle for the leader's own changes between the team's passes, after each of which a new one is needed. */
export function contractionOn(engine: Engine, { solid, shape }: Removal): Contraction {
  engine.reserve(cellSlots(engine.storage) + SPARE_CELLS, vertexSlots(engine.storage));
  const database = new Database(engine.storage);
  database.locks.enabled = false;
  return new Contraction(database, solid?.segments, shape);
}

/** @returns The vertices that could not be removed. */
export function removeVertices(engine: Engine, doomed: Int32Array, removal: Removal): Int32Array {
  const { solid, shape, specialOf } = removal;
  const cutoffs = CUTOFFS[engine.storage.dimension];
  for (const [pass, cutoff] of cutoffs.entries()) {
    if (!doomed.length) break;
    const contraction = contractionOn(engine, removal);
    const number = engine.scheduler.rounds + 1;
    const least = Math.max(qualityOfAngle(cutoff), 1);
    const remove = (v: number): boolean => {
      const special = specialOf?.(contraction, v);
      if (special && pass >= SPECIAL_PASSES) return false;
      if (special ? special.remove(least) : contraction.remove(v, least, pass > 0)) return true;
      if (pass < FIRST_PRISING || !solid) return false;
      const plain = { hub: v, mayCut: () => true, remove: () => contraction.remove(v, least, true) };
      return prise(contraction, solid, special ?? plain, least);
    };
    if (shape) shape.slack = Math.min(Math.max(pass + 1 - FIRST_PRISING, 0) / SLACKENING, 1);
    doomed = contractAll(contraction, doomed, remove, number);
    if (shape) shape.slack = 0;
    removal.settle?.(contraction, number);
  }
  return doomed;
}

/**
 * Works in rounds, in which no two removed vertices are neighbours, so that the mesh thins evenly. Every vertex whose
 * cells change is marked with the pass's number.
 */
function contractAll(
  contraction: Contraction,
  doomed: Int32Array,
  remove: (v: number) => boolean,
  number: number,
): Int32Array {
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
      const gone = remove(v);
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

/** Swaps, and in 3D smooths, where the mesh has changed. */
export function settle(engine: Engine, solid: Improvement | undefined, since: number): void {
  if (!solid) return void engine.apply(swapTriangles, 'insphere');
  const pass: Pass = {
    ...solid,
    objective: 'sine',
    aim: qualityOfAngle(SETTLED),
    enough: qualityOfAngle(SETTLED + 10),
    swapping: 'quality',
    smoothing: 'relax',
    openings: 0,
    ambition: 0,
    share: 1,
    stale: true,
    since,
    number: engine.scheduler.rounds + 1,
  };
  engine.run(improveKernel, { ...pass, stale: false }, engine.seed(improveKernel, pass));
}
