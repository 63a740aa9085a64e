/**
 * A local search for a better patch. Each trial swaps, splits or contracts one edge near the worst triangle, and lets
 * the vertices around settle. The walk may pass through worse patches, but only a better one is ever its result.
 */
import { PARAMETER } from '../../delaunay/planar/boundary.js';
import { MOST_NEIGHBOURS } from '../../delaunay/planar/ring.js';
import type { Curves } from '../../geometry/planar/curves.js';
import { nextFace, NONE, previousFace } from '../../geometry/planar/linked-triangles.js';
import { Point } from '../../mesh/layout.js';
import { LARGEST_CELL, limitIn } from '../../sizing/regions.js';
import type { Checkout } from './checkout.js';
import type { Goals } from './goals.js';
import { Freedom, MOST_VERTICES, Patch } from './patch.js';
import { cotangentOf, limitOf, TriangleShape } from './shape.js';
import { Star } from './star.js';

/** Vertices aim this many degrees past the target, since they only ever approach their aim. */
const MARGIN = 1.5;
const MOST_SWEEPS = 16;
/** No edge may grow past this many length scales. */
const LONGEST_EDGE = 1.9;
/** The walk takes a patch whose penalty is under this many times that of the last. */
const TOLERANCE = 1.3;
/** A result must cut the shortfall to this share. */
const PROGRESS = 0.9;

/** How good a patch is. An angle between two walls is the input's, and counts only for `sharpestOfAll`. */
class Verdict {
  sharpest = 0.5;
  sharpestOfAll = 0.5;
  /** The sums of the squared excesses of the cotangents: over the target, and over the aim. */
  shortfall = 0.5;
  penalty = 0.5;
  /** The number of angles under the target. */
  misses = 0;
  /** The greatest ratio of a triangle's size to its limit, and at least 1. */
  bulk = 0.5;
  /** The first face of the worst triangle that misses the target and is off the rim, or `NONE`. */
  focus = NONE;
}

export class Search {
  /** The patch to start from, and afterwards the result. */
  readonly best = new Patch();
  private readonly current = new Patch();
  private readonly trial = new Patch();
  private readonly given = new Verdict();
  private readonly verdict = new Verdict();
  private readonly shape = new TriangleShape();
  private readonly star: Star;
  private readonly limit: number;
  private readonly restless = new Uint8Array(MOST_VERTICES);
  private random = 0;

  /** @param resizing Whether vertices may be added and removed. */
  constructor(
    private readonly checkout: Checkout,
    private readonly curves: Curves,
    private readonly goals: Goals,
    private readonly resizing: boolean,
  ) {
    this.star = new Star(this.trial.points, curves, cotangentOf(goals.minAngle + MARGIN));
    this.limit = limitOf(goals.minAngle);
  }

  /** True if `best` was improved. The same patch and seed give the same walk. */
  run(trials: number, seed: number): boolean {
    const { best, current, trial, given, verdict } = this;
    this.random = Math.imul(seed + 1, 0x9e3779b1);
    this.judge(best, given);
    current.copy(best);
    let { focus, penalty } = given;
    let wanted = PROGRESS * given.shortfall;
    let improved = false;
    for (let i = 0; i <= trials && focus !== NONE; i++) {
      trial.copy(current);
      this.restless.fill(i === 0 ? 1 : 0);
      if (i > 0 && !this.change(focus)) continue;
      this.settle();
      this.judge(trial, verdict);
      if (verdict.bulk > given.bulk) continue;
      if (verdict.shortfall < wanted && this.isNoWorse()) {
        best.copy(trial);
        wanted = PROGRESS * verdict.shortfall;
        improved = true;
      } else if (verdict.focus === NONE || !(verdict.penalty < TOLERANCE * penalty)) continue;
      current.copy(trial);
      ({ focus, penalty } = verdict);
    }
    return improved;
  }

  /** A fault may be shared among more triangles only if that halves it. */
  private isNoWorse(): boolean {
    const { given, verdict, limit } = this;
    const most = verdict.misses > given.misses ? (given.sharpest + limit) / 2 : given.sharpest;
    return verdict.sharpest <= most && verdict.sharpestOfAll <= given.sharpestOfAll * (1 + 1e-12);
  }

  /** A pseudo-random whole number under `count`. */
  private draw(count: number): number {
    this.random = (Math.imul(this.random, 1664525) + 1013904223) | 0;
    return ((this.random >>> 16) * count) >>> 16;
  }

  /** Changes an edge of a triangle, or of one a step or two away. False if the change drawn is not possible. */
  private change(focus: number): boolean {
    const { trial } = this;
    let face = focus + this.draw(3);
    for (let steps = this.draw(3); steps > 0 && trial.neighbours[face] !== NONE; steps--) {
      face = this.draw(2) ? nextFace(trial.neighbours[face]) : previousFace(trial.neighbours[face]);
    }
    const from = trial.origin(face);
    const to = trial.destination(face);
    this.rouse(from);
    this.rouse(to);
    const kind = this.resizing ? this.draw(5) : 0;
    const done =
      kind === 0 ? trial.swap(face) : kind < 3 ? this.split(face) : trial.contract(face, kind === 3 ? from : to);
    if (done) trial.index();
    return done;
  }

  private split(face: number): boolean {
    const { trial, checkout, curves } = this;
    if (!trial.hasRoom || !checkout.maySplit(trial, face)) return false;
    const { points } = trial;
    const from = trial.origin(face);
    const to = trial.destination(face);
    const p = trial.vertexCount << Point.Shift;
    for (let k = 0; k <= Point.Size; k++) {
      points[p + k] = (points[(from << Point.Shift) + k] + points[(to << Point.Shift) + k]) / 2;
    }
    this.restless[trial.vertexCount] = 1;
    const curve = checkout.curveAt(trial, face);
    if (curve === NONE) return trial.split(face, Freedom.Free);
    const t = (checkout.parameter(trial, curve, from, to) + checkout.parameter(trial, curve, to, from)) / 2;
    curves.moveTo(curve, t);
    points[p] = curves.x;
    points[p + 1] = curves.y;
    points[p + PARAMETER] = t;
    return curves.maySplitAt(curve, t) && trial.split(face, curve);
  }

  /** Asks a vertex and its neighbours to look for a better place. */
  private rouse(vertex: number): void {
    const { trial, restless } = this;
    restless[vertex] = 1;
    for (let corner = trial.cornerAt[vertex]; corner !== NONE; corner = trial.nextCorner[corner]) {
      restless[trial.origin(corner)] = restless[trial.destination(corner)] = 1;
    }
  }

  /** Moves vertices until they rest. Swaps come only now and then, or they would undo a change at once. */
  private settle(): void {
    const { trial, restless } = this;
    for (let sweep = 1, moved = true; sweep <= MOST_SWEEPS && moved; sweep++) {
      moved = false;
      for (let v = trial.vertexCount - 1; v >= 0; v--) {
        if (!restless[v]) continue;
        restless[v] = 0;
        if (trial.freedoms[v] < Freedom.Free || !this.gather(v) || !this.star.relax()) continue;
        this.rouse(v);
        moved = true;
      }
      if (sweep % 4 === 0 || !moved) moved = this.swapToDelaunay() || moved;
    }
  }

  private swapToDelaunay(): boolean {
    const { trial } = this;
    let swapped = false;
    for (let face = 0; face < trial.faceCount; face++) {
      const twin = trial.neighbours[face];
      if (twin < face || trial.corners[face] === NONE || trial.isDelaunay(face)) continue;
      this.restless[trial.origin(face)] = this.restless[trial.destination(face)] = 1;
      this.restless[trial.corners[face]] = this.restless[trial.corners[twin]] = 1;
      swapped = trial.swap(face) || swapped;
    }
    if (swapped) trial.index();
    return swapped;
  }

  private gather(vertex: number): boolean {
    const { trial, star, checkout } = this;
    const curve = trial.freedoms[vertex];
    star.begin(vertex, curve);
    for (let corner = trial.cornerAt[vertex]; corner !== NONE; corner = trial.nextCorner[corner]) {
      if (star.count === MOST_NEIGHBOURS) return false;
      const from = trial.origin(corner);
      const to = trial.destination(corner);
      star.add(from, to);
      if (curve === Freedom.Free) continue;
      if (trial.segmentOf[previousFace(corner)] !== NONE) star.bound(checkout.parameter(trial, curve, from, vertex));
      if (trial.segmentOf[nextFace(corner)] !== NONE) star.bound(checkout.parameter(trial, curve, to, vertex));
    }
    return true;
  }

  private isBetweenWalls(patch: Patch, corner: number): boolean {
    const { checkout } = this;
    return checkout.curveAt(patch, nextFace(corner)) !== NONE && checkout.curveAt(patch, previousFace(corner)) !== NONE;
  }

  private judge(patch: Patch, verdict: Verdict): void {
    const { shape, limit } = this;
    const { corners, points, freedoms } = patch;
    const { goal } = this.star;
    let worstInside = limit;
    verdict.sharpest = verdict.sharpestOfAll = verdict.shortfall = verdict.penalty = verdict.misses = 0;
    verdict.bulk = 1;
    verdict.focus = NONE;
    for (let first = 0; first < patch.faceCount; first += 3) {
      // prettier-ignore
      const a = corners[first], b = corners[first + 1], c = corners[first + 2];
      if (a === NONE) continue;
      shape.measure(points, a, b, c);
      const size = limitIn(this.goals, patch.regions[first / 3]);
      let scale = 0;
      for (let k = 0; k < 3; k++) scale += points[(corners[first + k] << Point.Shift) + Point.Size] / 3;
      const reach = LONGEST_EDGE * Math.min(scale, size);
      verdict.bulk = Math.max(
        verdict.bulk,
        shape.longest / (reach * reach),
        shape.area / (LARGEST_CELL[2] * size * size),
      );
      verdict.sharpestOfAll = Math.max(verdict.sharpestOfAll, shape.sharpest);
      const inside = freedoms[a] !== Freedom.Rim && freedoms[b] !== Freedom.Rim && freedoms[c] !== Freedom.Rim;
      for (let corner = first; corner < first + 3; corner++) {
        const value = shape.cotangents[corner - first];
        if (value <= goal) continue;
        if (this.isBetweenWalls(patch, corner)) continue;
        verdict.sharpest = Math.max(verdict.sharpest, value);
        verdict.penalty += (value - goal) * (value - goal);
        if (value <= limit) continue;
        verdict.shortfall += (value - limit) * (value - limit);
        verdict.misses++;
        if (!inside || value <= worstInside) continue;
        worstInside = value;
        verdict.focus = first;
      }
    }
  }
}
