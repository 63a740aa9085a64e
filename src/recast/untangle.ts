/** Makes every cell of a warped mesh sound: by moving its free nodes if that is enough, and else by backing off. */
import { ease } from './ease.js';
import type { Warp } from './warp.js';

/** For the ratios of `Warp.measure`. */
export interface Limits {
  /** Free nodes move to raise every ratio to this. */
  goal: number;
  /** No ratio is left below this. */
  floor: number;
}

const [FIRST_SWEEPS, LATER_SWEEPS] = [8, 2];
/** A node that backs off is at rest after this many steps. */
const BACK_STEPS = 6;

/** Returns the pinned nodes that had to give up some of their move. */
export function untangle(warp: Warp, { goal, floor }: Limits): Set<number> {
  const { cells, pinned, points, rest, dimension } = warp;
  const steps = new Uint8Array(pinned.length);
  const below = (limit: number, suspects: number[]): number[] => suspects.filter((c) => warp.leastRatio(c) < limit);

  /** Returns those of the suspects, and of the cells that it changed, that are under the floor. */
  const relax = (suspects: number[], sweeps: number): number[] => {
    const seen = new Set<number>();
    for (let sweep = 0; suspects.length; sweep++) {
      const poor = below(goal, suspects);
      for (const cell of poor) seen.add(cell);
      if (sweep === sweeps) break;
      const nodes = new Set(poor.flatMap((cell) => [...cells.nodesOf(cell)]));
      const free = [...nodes].filter((node) => !pinned[node] && steps[node] < BACK_STEPS);
      suspects = warp.cellsAround(free.filter((node) => ease(warp, node, goal)));
    }
    return below(floor, [...seen]);
  };

  const backed = new Set<number>();
  /** Only the nodes that are behind take a step, so that a column of thin cells backs off as one. */
  const backOff = (cell: number): number[] => {
    if (warp.leastRatio(cell) >= floor) return [];
    const moved = [...cells.nodesOf(cell)].filter((node) => warp.hasMoved(node));
    const step = Math.min(...moved.map((node) => steps[node]));
    const behind = moved.filter((node) => steps[node] === step);
    for (const node of behind) {
      const share = 1 - 1 / (BACK_STEPS - steps[node]++);
      for (let i = dimension * node; i < dimension * (node + 1); i++)
        points[i] = rest[i] + share * (points[i] - rest[i]);
      if (pinned[node]) backed.add(node);
    }
    return behind;
  };

  // Each round brings some node a step nearer to rest, where it stays.
  let spoilt = relax(warp.cellsAround(warp.movedNodes()), FIRST_SWEEPS);
  while (spoilt.length) spoilt = relax(warp.cellsAround(spoilt.flatMap(backOff)), LATER_SWEEPS);
  return backed;
}
