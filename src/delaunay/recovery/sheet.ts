import { type Triangle, VERTEX_LIMIT } from './tetrahedra.js';

/** Whether to exchange the edge ab of the triangles a, b, c and b, a, d for cd. */
export type FlipRule = (sheet: Sheet, a: number, b: number, c: number, d: number) => boolean;

/** The triangulation of one facet. */
export class Sheet {
  /** Whether it has bends that are free to flip. */
  isBent = false;
  /** For each directed edge, the third corner of the triangle on its left. */
  private readonly apexes = new Map<number, number>();

  apex(a: number, b: number): number | undefined {
    return this.apexes.get(a * VERTEX_LIMIT + b);
  }

  add(a: number, b: number, c: number): void {
    this.apexes.set(a * VERTEX_LIMIT + b, c);
    this.apexes.set(b * VERTEX_LIMIT + c, a);
    this.apexes.set(c * VERTEX_LIMIT + a, b);
  }

  /** Each triangle three times, once from each of its edges. */
  sides(): Triangle[] {
    const sides: Triangle[] = [];
    this.apexes.forEach((c, key) => sides.push([Math.floor(key / VERTEX_LIMIT), key % VERTEX_LIMIT, c]));
    return sides;
  }

  triangles(): Triangle[] {
    return this.sides().filter(([a, b, c]) => a < b && a < c);
  }

  /** Puts v on the edge ab, and flips around it. */
  split(a: number, b: number, v: number, rule: FlipRule): void {
    const suspects = [a, v, v, b];
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      const apex = this.apex(from, to);
      if (apex === undefined) continue;
      this.apexes.delete(from * VERTEX_LIMIT + to);
      this.add(from, v, apex);
      this.add(v, to, apex);
      suspects.push(to, apex, apex, from);
    }
    this.flipFrom(suspects, rule);
  }

  /** Flips until the rule accepts every edge. */
  flipAll(rule: FlipRule): void {
    const suspects: number[] = [];
    for (const [a, b] of this.sides()) if (a < b) suspects.push(a, b);
    this.flipFrom(suspects, rule);
  }

  /** Flips ab, and then around it. */
  flip(a: number, b: number, rule: FlipRule): void {
    const suspects: number[] = [];
    this.exchange(a, b, suspects);
    this.flipFrom(suspects, rule);
  }

  private exchange(a: number, b: number, suspects: number[]): void {
    const c = this.apex(a, b)!;
    const d = this.apex(b, a)!;
    this.apexes.delete(a * VERTEX_LIMIT + b);
    this.apexes.delete(b * VERTEX_LIMIT + a);
    this.add(a, d, c);
    this.add(b, c, d);
    suspects.push(a, d, d, b, b, c, c, a);
  }

  private flipFrom(suspects: number[], rule: FlipRule): void {
    while (suspects.length > 0) {
      const b = suspects.pop()!;
      const a = suspects.pop()!;
      const c = this.apex(a, b);
      const d = this.apex(b, a);
      if (c !== undefined && d !== undefined && rule(this, a, b, c, d)) this.exchange(a, b, suspects);
    }
  }
}
