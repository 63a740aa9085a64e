import { largestOf } from '../interpolate/fields.js';
import { Locator } from '../interpolate/locator.js';
import { ROUNDING, Weigher } from '../interpolate/weigher.js';
import type { Store } from './store.js';

export interface PointLocation {
  cell: number;
  /** The point's barycentric weight for each of the cell's vertices, in their order. */
  weights: number[];
}

/**
 * Point location in a mesh under edit. No edit changes the domain, so the first mesh says whether a point is inside,
 * and the heir of its cell is where to start walking.
 */
export class Finder {
  private readonly first: Locator;
  private readonly weigher: Weigher;
  private readonly slack: number;

  constructor(private readonly store: Store) {
    this.first = new Locator(store.first);
    this.weigher = new Weigher(store);
    this.slack = ROUNDING * largestOf(store.first.points);
  }

  /** @param near A cell to try from first. */
  locate(point: number[], near?: number): PointLocation | undefined {
    const { first, store } = this;
    const cell = first.locate(point);
    if (!(first.weigh(cell, point) <= this.slack)) return undefined;
    const found = near === undefined ? undefined : this.search(point, near, false);
    return found ?? this.search(point, store.heirOf(cell), true);
  }

  /**
   * Depth first towards the point. A point that is outside by rounding gets the nearest of the cells that close to it.
   * @param thorough Also go round obstacles.
   */
  private search(point: number[], start: number, thorough: boolean): PointLocation | undefined {
    const { store, weigher, slack } = this;
    const seen = new Set<number>();
    let best: PointLocation | undefined;
    let least = slack;
    weigher.aimAt(point);
    for (const waiting = [start]; waiting.length && least > 0;) {
      const cell = waiting.pop()!;
      if (seen.has(cell)) continue;
      seen.add(cell);
      weigher.weigh(cell);
      const { gap, volumes } = weigher;
      if (gap <= least) [best, least] = [{ cell, weights: [...weigher.weights] }, gap];
      if (best && gap > slack) continue;
      const corners = store.cornersOf(cell);
      const exits = [...corners.keys()]
        .filter((f) => thorough || volumes[f] < 0)
        .sort((f, g) => volumes[g] - volumes[f]);
      for (const f of exits) waiting.push(...store.cellsAt(corners.toSpliced(f, 1)));
    }
    return best;
  }
}
