import { enlarged } from '../../../../threads/shared.js';
import { nextFace, previousFace } from '../../../geometry/planar/linked-triangles.js';
import { triangleOf } from '../../../geometry/solid/edges.js';
import type { Surface } from '../../../geometry/surface.js';
import { NONE } from '../../../mesh/layout.js';
import { Table } from './table.js';
import type { Triangle } from './tetrahedra.js';

/** Whether to exchange the edge ab of a facet's triangles a, b, c and b, a, d for cd. */
export type FlipRule = (facet: number, a: number, b: number, c: number, d: number) => boolean;

/**
 * The triangulations of the facets. No triangle is ever removed, only overwritten. A side is an offset in `corners`,
 * and runs from that corner to the next of its triangle.
 */
export class Sheets {
  corners: Int32Array;
  facetOf: Int32Array;
  /** The face of the mesh that each triangle was when it was last looked for. */
  faceAt: Int32Array;
  count: number;
  /** The side that runs from a to b in a facet. */
  private readonly sides: Table;
  /** The triangle of a facet that has only one, until it is first asked about and entered in `sides`. */
  private readonly loneTriangle: Int32Array;

  constructor({ triangles, facetOf, tags }: Surface) {
    this.corners = triangles.slice();
    this.facetOf = facetOf.slice();
    this.count = facetOf.length;
    this.faceAt = new Int32Array(this.count);
    const sizes = new Int32Array(tags.length);
    for (let t = 0; t < this.count; t++) sizes[facetOf[t]]++;
    this.loneTriangle = new Int32Array(tags.length).fill(NONE);
    this.sides = new Table(3 * sizes.reduce((sum, size) => (size > 1 ? sum + size : sum), 0));
    for (let t = 0; t < this.count; t++) {
      if (sizes[facetOf[t]] === 1) this.loneTriangle[facetOf[t]] = t;
      else this.enter(t);
    }
  }

  triangle(t: number): Triangle {
    const { corners } = this;
    return [corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]];
  }

  /** The third corner of the facet's triangle on the left of ab, or `NONE`. */
  apex(facet: number, a: number, b: number): number {
    const side = this.sideOf(facet, a, b);
    return side === NONE ? NONE : this.corners[previousFace(side)];
  }

  /** Visits each edge ab, with a > b, of the facets that have more than one triangle. */
  forEachEdge(visit: (facet: number, a: number, b: number) => void): void {
    for (let side = 0; side < 3 * this.count; side++) {
      const facet = this.facetOf[triangleOf(side)];
      const a = this.corners[side];
      const b = this.corners[nextFace(side)];
      if (a > b && this.loneTriangle[facet] === NONE) visit(facet, a, b);
    }
  }

  /** Puts v on the edge ab, and flips around it if there is a rule. */
  split(facet: number, a: number, b: number, v: number, rule?: FlipRule): void {
    const suspects = [a, v, v, b];
    for (const from of [a, b]) {
      const to = a + b - from;
      const apex = this.apex(facet, from, to);
      if (apex === NONE) continue;
      this.write(this.take(facet, from, to), from, v, apex);
      this.write(this.append(facet), v, to, apex);
      suspects.push(to, apex, apex, from);
    }
    if (rule) this.flipFrom(facet, suspects, rule);
  }

  /** Puts v inside a triangle. */
  splitTriangle(t: number, v: number): void {
    const [a, b, c] = this.triangle(t);
    const facet = this.facetOf[t];
    this.write(this.take(facet, a, b), a, b, v);
    this.write(this.append(facet), b, c, v);
    this.write(this.append(facet), c, a, v);
  }

  /** Flips ab, and then around it. */
  flip(facet: number, a: number, b: number, rule: FlipRule): void {
    const suspects: number[] = [];
    this.exchange(facet, a, b, suspects);
    this.flipFrom(facet, suspects, rule);
  }

  /** Flips until the rule accepts the edges in `suspects`, two ends each, and every edge that a flip lays bare. */
  flipFrom(facet: number, suspects: number[], rule: FlipRule): void {
    while (suspects.length > 0) {
      const b = suspects.pop()!;
      const a = suspects.pop()!;
      const c = this.apex(facet, a, b);
      const d = c === NONE ? NONE : this.apex(facet, b, a);
      if (d !== NONE && rule(facet, a, b, c, d)) this.exchange(facet, a, b, suspects);
    }
  }

  private exchange(facet: number, a: number, b: number, suspects: number[]): void {
    const c = this.apex(facet, a, b);
    const d = this.apex(facet, b, a);
    this.write(this.take(facet, a, b), a, d, c);
    this.write(this.take(facet, b, a), b, c, d);
    suspects.push(a, d, d, b, b, c, c, a);
  }

  private sideOf(facet: number, a: number, b: number): number {
    if (this.loneTriangle[facet] !== NONE) {
      this.enter(this.loneTriangle[facet]);
      this.loneTriangle[facet] = NONE;
    }
    return this.sides.get(a, b, facet);
  }

  /** Forgets the side ab, and returns its triangle for overwriting. */
  private take(facet: number, a: number, b: number): number {
    const side = this.sideOf(facet, a, b);
    this.sides.set(a, b, facet, NONE);
    return triangleOf(side);
  }

  private append(facet: number): number {
    if (this.count === this.facetOf.length) {
      this.facetOf = enlarged(this.facetOf, 0);
      this.faceAt = enlarged(this.faceAt, 0);
      this.corners = enlarged(this.corners, 0);
    }
    this.facetOf[this.count] = facet;
    return this.count++;
  }

  private write(t: number, a: number, b: number, c: number): void {
    this.corners[3 * t] = a;
    this.corners[3 * t + 1] = b;
    this.corners[3 * t + 2] = c;
    this.enter(t);
  }

  private enter(t: number): void {
    const { corners } = this;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      this.sides.set(corners[side], corners[nextFace(side)], this.facetOf[t], side);
    }
  }
}
