/** Moves one free node of a warped mesh so that its cells suffer less. */
import { rowOf } from '../geometry/rows.js';
import { cross, dot, scaled, type Vector } from '../geometry/solid/vectors.js';
import type { Warp } from './warp.js';

const NEWTON_STEPS = 4;
const STEP_LENGTHS = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 32];
/** Slopes are differences over this share of an edge. */
const PROBE = 2 ** -13;

/** A ratio's shortfall from the goal, and how the ratio rises as a node moves. */
interface Shortfall {
  value: number;
  slope: Vector;
}

const penalty = (shortfall: number): number => (shortfall > 0 ? shortfall ** 3 : 0);

/** Lessens the sum of the cubes of the ratios' shortfalls. False, with no move, if that would gain little. */
export function ease(warp: Warp, node: number, goal: number): boolean {
  const { dimension, points, cells, ratios } = warp;
  const around = warp.cellsAt(node);
  const [a, b] = cells.nodesOf(around[0]);
  const unit = PROBE * warp.distance(a, b);
  const start = rowOf(points, dimension, node);
  const shortfalls = shortfallsAt(warp, node, goal, unit);
  const move = bestMove(shortfalls);
  const before = costAfter(shortfalls, [0, 0, 0]);
  if (!(costAfter(shortfalls, move) < 0.99 * before)) return false;
  // Bernstein coefficients are affine in the node's place, so for them the first length holds. Angles are not.
  for (const length of STEP_LENGTHS) {
    start.forEach((x, k) => (points[dimension * node + k] = x + length * unit * move[k]));
    let cost = 0;
    for (const cell of around) for (let i = warp.measure(cell) - 1; i >= 0; i--) cost += penalty(goal - ratios[i]);
    if (cost < 0.99 * before) return true;
  }
  points.set(start, dimension * node);
  return false;
}

function shortfallsAt(warp: Warp, node: number, goal: number, unit: number): Shortfall[] {
  const { dimension, points, ratios } = warp;
  const shortfalls: Shortfall[] = [];
  for (const cell of warp.cellsAt(node)) {
    const [first, count] = [shortfalls.length, warp.measure(cell)];
    for (let i = 0; i < count; i++) shortfalls.push({ value: goal - ratios[i], slope: [0, 0, 0] });
    for (let k = 0; k < dimension; k++) {
      const place = points[dimension * node + k];
      points[dimension * node + k] += unit;
      warp.measure(cell);
      points[dimension * node + k] = place;
      for (let i = 0; i < count; i++) shortfalls[first + i].slope[k] = ratios[i] - goal + shortfalls[first + i].value;
    }
  }
  return shortfalls;
}

const costAfter = (shortfalls: Shortfall[], move: Vector): number =>
  shortfalls.reduce((sum, { value, slope }) => sum + penalty(value - dot(slope, move)), 0);

function bestMove(shortfalls: Shortfall[]): Vector {
  let move: Vector = [0, 0, 0];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const cost = costAfter(shortfalls, move);
    if (cost === 0) break;
    const way = newtonStep(shortfalls, move);
    const trials = STEP_LENGTHS.map((length) => scaled(way, length).map((x, k) => x + move[k]) as Vector);
    const better = trials.find((trial) => costAfter(shortfalls, trial) < cost);
    if (!better) break;
    move = better;
  }
  return move;
}

/** Twice Newton's step, which ends a lone shortfall at once. A slight ridge picks the shortest where there are many. */
function newtonStep(shortfalls: Shortfall[], move: Vector): Vector {
  const rows = [0, 1, 2].map((): Vector => [0, 0, 0]);
  const pull: Vector = [0, 0, 0];
  for (const { value, slope } of shortfalls) {
    const left = value - dot(slope, move);
    for (let i = 0; i < 3 && left > 0; i++) {
      pull[i] += left * left * slope[i];
      for (let k = 0; k < 3; k++) rows[i][k] += left * slope[i] * slope[k];
    }
  }
  const ridge = 1e-4 * (rows[0][0] + rows[1][1] + rows[2][2]);
  for (let i = 0; i < 3; i++) rows[i][i] += ridge;
  const inverse = rows.map((_, i) => cross(rows[(i + 1) % 3], rows[(i + 2) % 3]));
  return inverse.map((row) => dot(row, pull) / dot(rows[0], inverse[0])) as Vector;
}
