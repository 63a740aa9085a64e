import { NONE } from '../../../mesh/layout.js';
import { fillRing } from '../edits/ring.js';
import type { Boundary } from '../model/boundary.js';
import type { Tetrahedra } from '../model/tetrahedra.js';
import type { Vertices } from '../model/vertices.js';
import type { Goal, Simplex } from './obstacles.js';

/** The cells that the search may look at to remove one obstacle. */
const EFFORT = 500;
/** How many sweeps over the obstacles may fail to lower their number. */
const SETBACKS = 6;
/** A crossing outweighs any number of faces at an edge that is to go. */
const CROSSING = 1024;

/** Clears the way for a missing edge or triangle by flips. None removes a wall or a piece, or adds to the obstacles. */
export class Flipper {
  private goal!: Goal;
  private effort = 0;
  /** The effort left for the goal. Success earns more. */
  private credit = 0;
  /** The edges that are being removed, each to make room for the one before. */
  private readonly doomed: Simplex[] = [];
  /** The corners of the cells that each flip of the present attempt has removed and made. */
  private readonly log: [old: number[][], made: number[][]][] = [];

  constructor(
    private readonly vertices: Vertices,
    private readonly mesh: Tetrahedra,
    private readonly boundary: Boundary,
  ) {}

  /**
   * Returns whether the goal is in the mesh now.
   * @param depth How long a chain of edges may be removed for the sake of one obstacle.
   */
  clear(goal: Goal, depth: number): boolean {
    this.goal = goal;
    let obstacles = goal.obstacles();
    // Some flips only move an obstacle. That may free another, but may also go round in circles.
    let fewest = obstacles.length;
    let setbacks = 0;
    this.credit = EFFORT * 4;
    while (obstacles.length > 0) {
      const isStalled = setbacks % 3 === 2;
      let removed = false;
      for (const obstacle of obstacles) if (!isStalled && this.remove(obstacle, 0)) removed = true;
      if (!removed && depth > 0) {
        for (const obstacle of obstacles) if (this.credit > 0 && this.remove(obstacle, depth)) removed = true;
      }
      if (!removed && !isStalled) break;
      obstacles = goal.obstacles();
      if (obstacles.length < fewest) [fewest, setbacks] = [obstacles.length, 0];
      else if (++setbacks > SETBACKS) break;
    }
    return obstacles.length === 0;
  }

  private remove([p, q, r = q]: Simplex, depth: number): boolean {
    if (this.mesh.find(p, q, r) === NONE) return false;
    this.effort = EFFORT;
    this.log.length = 0;
    const removed = r === q ? this.removeEdge(p, q, depth) : this.removeFace(p, q, r, depth);
    if (depth > 0) this.credit += removed ? EFFORT / 4 : this.effort - EFFORT;
    return removed;
  }

  private removeFace(p: number, q: number, r: number, depth: number): boolean {
    const blocking = this.flipFace(p, q, r);
    return blocking === undefined || blocking.some(([a, b]) => this.removeEdge(a, b, depth));
  }

  /** Exchanges the two cells at a face for three. Failing that, returns the face's edges at which they are not convex. */
  private flipFace(p: number, q: number, r: number): Simplex[] | undefined {
    const { mesh, vertices, goal } = this;
    const face = mesh.findFace(p, q, r);
    const twin = mesh.twins[face];
    if (twin === NONE || mesh.walls[face] !== NONE) return [];
    const [below, above] = [mesh.corners[face], mesh.corners[twin]];
    const sides = [
      [p, q],
      [q, r],
      [r, p],
    ];
    const blocking = sides.filter(([a, b]) => vertices.quality(below, a, b, above) <= 0);
    if (blocking.length > 0) return blocking;
    let added = Number(goal.crossesEdge(below, above)) - Number(goal.crossesFace(p, q, r));
    for (const v of [p, q, r]) added += Number(goal.crossesFace(below, above, v));
    if (added > 0 || this.isDoomed(below, above)) return sides;
    const filling = sides.map(([a, b]) => [below, a, b, above, 0]);
    if (this.doomed.slice(0, -1).some(([a, b]) => this.widens(a, b, [p, q, r], below, above))) return [];
    this.apply([face & ~3, twin & ~3], filling);
    return undefined;
  }

  /** Whether the flip of a face puts one more cell around ab. */
  private widens(a: number, b: number, face: Simplex, below: number, above: number): boolean {
    return (face.includes(a) && (b === below || b === above)) || (face.includes(b) && (a === below || a === above));
  }

  private isDoomed(p: number, q: number): boolean {
    return this.doomed.some(([a, b]) => (a === p && b === q) || (a === q && b === p));
  }

  /** Removes ab, or leaves the mesh as it was. */
  private removeEdge(a: number, b: number, depth: number): boolean {
    const { hull } = this.vertices;
    const isOuter = Math.min(a, b) >= hull && Math.max(a, b) < hull + 4;
    if (isOuter || this.boundary.isPiece(a, b) || this.isDoomed(a, b)) return false;
    const logged = this.log.length;
    this.doomed.push([a, b]);
    let removed = false;
    while (this.effort > 0) {
      const [ring, cells] = this.ringOf(a, b);
      this.effort -= ring.length;
      removed = cells.length === 0 || this.refill(a, b, ring, cells);
      if (removed || depth === 0 || !this.narrow(a, b, ring, depth)) break;
    }
    this.doomed.pop();
    if (!removed) this.undo(logged);
    return removed;
  }

  /** The vertices and the cells around ab, in order. */
  private ringOf(a: number, b: number): [ring: number[], cells: number[]] {
    const { mesh } = this;
    const [ring, cells]: number[][] = [[], []];
    for (let cell = mesh.find(a, b); cell !== NONE && cell !== cells[0];) {
      const [c] = mesh.farEdge(cell, a, b);
      ring.push(c);
      cells.push(cell);
      cell = mesh.twins[mesh.opposite(cell, c)] & ~3;
    }
    return [ring, cells];
  }

  /** Replaces the cells around ab by the triangulation of their ring that is least in the way. */
  private refill(a: number, b: number, ring: number[], cells: number[]): boolean {
    const { goal, doomed } = this;
    const faceToll = (p: number, q: number, r: number): number => {
      let toll = goal.crossesFace(p, q, r) ? CROSSING : 0;
      for (let i = 0; i < doomed.length - 1; i++) {
        const [u, v] = doomed[i];
        if ((u === p || u === q || u === r) && (v === p || v === q || v === r)) toll++;
      }
      return toll;
    };
    const toll = (p: number, q: number, r: number, isLast: boolean): number =>
      faceToll(p, q, r) +
      (isLast ? 0 : faceToll(p, r, a) + faceToll(p, r, b) + (goal.crossesEdge(p, r) ? CROSSING : 0));
    const filling: number[][] = [];
    if (fillRing(this.vertices, a, b, ring, 0, filling, toll) <= 0) return false;
    let added = goal.crossesEdge(a, b) ? -CROSSING : 0;
    for (const v of ring) added -= faceToll(a, b, v);
    for (let i = 0; i < filling.length; i += 2) added += toll(filling[i][0], filling[i][1], filling[i][2], i === 0);
    if (added > 0) return false;
    this.apply(cells, filling);
    return true;
  }

  /** Removes one of the faces at ab: by a flip if any allows it, or else together with an edge that prevents it. */
  private narrow(a: number, b: number, ring: number[], depth: number): boolean {
    const blocking: Simplex[] = [];
    for (const v of ring) {
      const edges = this.flipFace(a, b, v);
      if (!edges) return true;
      if (!edges.some(([p, q]) => p === a && q === b) || ring.length === 3) blocking.push(...edges);
    }
    return blocking.some(([p, q]) => this.removeEdge(p, q, depth - 1));
  }

  private apply(cells: number[], filling: number[][]): void {
    this.log.push([cells.map((cell) => [...this.mesh.cornersOf(cell), 0]), filling]);
    this.mesh.replace(cells, filling);
  }

  private undo(logged: number): void {
    const { mesh, log } = this;
    while (log.length > logged) {
      const [old, made] = log.pop()!;
      mesh.replace(
        made.map(([a, b, c]) => mesh.findFace(a, c, b) & ~3),
        old,
      );
    }
  }
}
