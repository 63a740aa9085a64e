/** Each wall that cuts a corner of a curved one takes from a region or gives to it. This bounds the sum. */
import { dot, minus, normalOf, pointAt } from '../geometry/solid/vectors.js';
import type { Redrawing, Wall } from './walls.js';

/** The most that a region's area or volume may change in one level, as a share of it. */
const MOST_CHANGE = 0.2;

export class Allowance {
  private readonly limits = new Map<number, number>();
  private readonly changes = new Map<number, number>();

  /** @param walls All of them, and the inner ones from both sides. */
  constructor(
    private readonly places: Float64Array,
    walls: Wall[],
  ) {
    const sizes = new Map<number, number>();
    const apexes = new Map<number, number>();
    for (const wall of walls) {
      const { region, corners } = wall;
      if (!apexes.has(region)) apexes.set(region, corners[0]);
      sizes.set(region, (sizes.get(region) ?? 0) + this.coneOver(wall, apexes.get(region)!));
    }
    for (const [region, size] of sizes) this.limits.set(region, MOST_CHANGE * size);
  }

  admits(redrawing: Redrawing): boolean {
    return this.totalsAfter(redrawing).every(([region, total]) => Math.abs(total) <= this.limits.get(region)!);
  }

  spend(redrawing: Redrawing): void {
    for (const [region, total] of this.totalsAfter(redrawing)) this.changes.set(region, total);
  }

  /** For each region at the walls, how much it would have grown in all. */
  private totalsAfter({ old, made }: Redrawing): [number, number][] {
    const [apex] = old[0].corners;
    const growth = (faces: (wall: Wall) => boolean): number => {
      const under = (walls: Wall[]): number =>
        walls.reduce(
          (sum, wall) => (wall.region !== wall.beyond && faces(wall) ? sum + this.coneOver(wall, apex) : sum),
          0,
        );
      return under(made) - under(old);
    };
    const regions = new Set(old.flatMap(({ region, beyond }) => (beyond ? [region, beyond] : [region])));
    return Array.from(regions, (region) => {
      // A flip lists an inner wall from one side only.
      const isListed = old.some((wall) => wall.region === region);
      const grown = isListed ? growth((wall) => wall.region === region) : -growth((wall) => wall.beyond === region);
      return [region, (this.changes.get(region) ?? 0) + grown];
    });
  }

  /** The area or volume between a wall and a vertex: positive if the vertex is behind it. */
  private coneOver({ corners: [a, b, c] }: Wall, apex: number): number {
    const { places } = this;
    const toWall = minus(pointAt(places, a), pointAt(places, apex));
    if (c !== undefined) return dot(normalOf(places, a, b, c), toWall) / 6;
    const [dx, dy] = minus(pointAt(places, b), pointAt(places, a));
    return (toWall[0] * dy - toWall[1] * dx) / 2;
  }
}
