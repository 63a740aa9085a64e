/**
 * The outer walls, kept up to date in a tree of boxes. Positive cells keep inner walls apart, but there are no cells
 * outside the domain to keep one outer wall from moving through another.
 */
import { orient2dAt } from '../geometry/predicates.js';
import { boxAround, BoxTree } from '../geometry/solid/box-tree.js';
import { meet } from '../geometry/solid/intersections.js';
import { pointAt, side } from '../geometry/solid/vectors.js';
import type { Redrawing, Wall } from './walls.js';

const outerOf = (walls: Wall[]): number[][] => walls.filter(({ outer }) => outer).map(({ corners }) => corners);
const isAmong = (wall: number[], walls: number[][]): boolean =>
  walls.some((other) => other.every((corner) => wall.includes(corner)));

export class Hull {
  /** The corners of each item of the tree, until it is gone. */
  private readonly walls: (number[] | undefined)[];
  private readonly tree: BoxTree;

  constructor(
    private readonly places: Float64Array,
    walls: Wall[],
  ) {
    const outer = outerOf(walls);
    this.walls = outer;
    this.tree = new BoxTree(places, outer.flat(), outer[0].length);
  }

  /** Whether the new walls cross no other, and have passed over no body. */
  admits({ old, made, apexOf }: Redrawing): boolean {
    const [before, after] = [outerOf(old), outerOf(made)];
    if (!before.length) return true;
    const swept = old.filter(({ outer }) => outer).map((wall) => [...wall.corners, apexOf(wall)]);
    const rim = swept.flat();
    let clear = after.every((wall, i) => after.every((other, j) => j >= i || !this.cross(wall, other)));
    this.tree.search(this.boxOf(rim), (item) => {
      const other = this.walls[item];
      if (!clear || !other || isAmong(other, before)) return;
      clear = !after.some((wall) => this.cross(wall, other));
      if (clear && !rim.includes(other[0])) clear = !swept.some((simplex) => this.holds(simplex, other[0]));
    });
    return clear;
  }

  replace({ old, made }: Redrawing): void {
    const [before, after] = [outerOf(old), outerOf(made)];
    if (!before.length) return;
    const items: number[] = [];
    this.tree.search(this.boxOf(before.flat()), (item) => {
      if (this.walls[item] && isAmong(this.walls[item], before)) items.push(item);
    });
    items.forEach((item, i) => {
      this.walls[item] = after[i];
      if (i < after.length) this.tree.widen(item, this.boxOf(after[i]));
    });
  }

  private boxOf(vertices: number[]): number[] {
    return boxAround(vertices.map((v) => pointAt(this.places, v)));
  }

  /** The sign of a triangle's area or a tetrahedron's volume. */
  private signOf([a, b, c, d]: number[]): number {
    return d === undefined ? Math.sign(orient2dAt(this.places, 3 * a, 3 * b, 3 * c)) : side(this.places, a, b, c, d);
  }

  private holds(simplex: number[], vertex: number): boolean {
    const sign = this.signOf(simplex);
    return sign !== 0 && simplex.every((_, k) => this.signOf(simplex.with(k, vertex)) === sign);
  }

  /** Whether two walls meet anywhere but in the corners that they share. */
  private cross(first: number[], second: number[]): boolean {
    const [a, b, c] = [...first.filter((v) => second.includes(v)), ...first.filter((v) => !second.includes(v))];
    const [p, q, r] = second;
    if (c !== undefined) return meet(this.places, a, b, c, p, q, r);
    if (second.includes(b)) return true;
    if (second.includes(a)) return this.liesOn(b, p, q) || this.liesOn(p + q - a, a, b);
    const parts = (from: number, to: number, s: number, t: number): boolean =>
      this.signOf([from, to, s]) * this.signOf([from, to, t]) < 0;
    if (parts(a, b, p, q) && parts(p, q, a, b)) return true;
    return this.liesOn(a, p, q) || this.liesOn(b, p, q) || this.liesOn(p, a, b) || this.liesOn(q, a, b);
  }

  private liesOn(vertex: number, a: number, b: number): boolean {
    const x = this.places;
    const isBetween = (k: number): boolean =>
      Math.sign(x[3 * a + k] - x[3 * vertex + k]) * Math.sign(x[3 * b + k] - x[3 * vertex + k]) <= 0;
    return isBetween(0) && isBetween(1) && this.signOf([a, b, vertex]) === 0;
  }
}
