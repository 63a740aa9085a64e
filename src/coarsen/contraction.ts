/** Removes a vertex by merging it into a neighbour, in either dimension, on the leader. */
import { turnsLeft } from '../delaunay/planar/filters.js';
import { LEAST_ON_FACET, type Measure, QUALITY_SCALE, qualityOf } from '../improve/shape-quality.js';
import type { Database } from '../mesh/database.js';
import { Cell, featureOf, Kind, kindOf, Link, NONE, Point, Stamp } from '../mesh/layout.js';
import { addSegment, rechain, segmentBetween, segmentOf, type Segments } from '../mesh/segments.js';
import { Neighbourhood } from './neighbourhood.js';
import { precedes } from './places.js';

/** Judges the contractions that change the domain's shape. Each question is about the gathered vertex v. */
export interface Shaper {
  /** Whether merging v into w moves a wall. */
  bends(around: Neighbourhood, v: number, w: number): boolean;
  /** Whether the walls may move so. */
  allows(around: Neighbourhood, v: number, w: number): boolean;
  /** Hears of each merge along a wall, before it is made. */
  merge(around: Neighbourhood, v: number, w: number): void;
}

/** The sine of a triangle's least angle. It is positive exactly when the triangle is. */
export function triangleQuality(x: Float64Array, a: number, b: number, c: number): number {
  if (!turnsLeft(x, a, b, c)) return 0;
  a <<= Point.Shift;
  b <<= Point.Shift;
  c <<= Point.Shift;
  // prettier-ignore
  const ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], vx = x[c] - x[a], vy = x[c + 1] - x[a + 1],
    u = ux * ux + uy * uy, v = vx * vx + vy * vy, w = (vx - ux) ** 2 + (vy - uy) ** 2;
  return ((QUALITY_SCALE * Math.abs(ux * vy - uy * vx)) / Math.sqrt(Math.max(u * v, v * w, w * u))) | 1;
}

export class Contraction {
  readonly around: Neighbourhood;
  readonly measure: Measure;

  /** @param shaper Without one, every feature is taken to be flat or straight. */
  constructor(
    readonly database: Database,
    private readonly segments?: Segments,
    private readonly shaper?: Shaper,
  ) {
    this.around = new Neighbourhood(database, segments?.pinched);
    this.measure = database.corners === 4 ? qualityOf : triangleQuality;
  }

  /**
   * Merges a vertex into the target that leaves the best cells, if none of them is under `least`.
   * @returns That target, or `NONE`.
   */
  remove(v: number, least: number): number {
    const { around, database } = this;
    const { targets } = around;
    around.gather(v);
    // A facet may be only nearly flat, and flatter cells could then fold it.
    if (database.corners === 4 && around.walls.length && !this.shaper) least = Math.max(least, LEAST_ON_FACET);
    while (targets.length) {
      let [best, quality] = [NONE, least];
      for (let i = 0; i < targets.length; i++) {
        const reached = this.qualityAfter(targets.items[i], quality);
        if (reached < quality) continue;
        if (reached === quality && best !== NONE && precedes(database, targets.items[best], targets.items[i])) continue;
        best = i;
        quality = reached;
      }
      if (best === NONE) break;
      const w = targets.items[best];
      if (this.mergeIfSound(v, w)) return w;
      targets.items[best] = targets.items[--targets.length];
    }
    return NONE;
  }

  /** Merges a vertex into one given neighbour, if that is a target and no cell turns over. */
  removeInto(v: number, w: number): boolean {
    const { targets } = this.around;
    this.around.gather(v);
    const isTarget = targets.items.subarray(0, targets.length).includes(w);
    return isTarget && this.qualityAfter(w, 1) > 0 && this.mergeIfSound(v, w);
  }

  /** The worst cell of the gathered star with w at its centre, or any quality under `least`. */
  qualityAfter(w: number, least: number): number {
    const { cells, points, corners } = this.database;
    const { items, length } = this.around.star;
    let worst = QUALITY_SCALE;
    for (let i = 0; i < length; i++) {
      const entry = items[i];
      const cell = entry & Link.Cell;
      const k = entry & Link.Face;
      // prettier-ignore
      const a = cells[cell], b = cells[cell + 1], c = cells[cell + 2], d = corners === 4 ? cells[cell + 3] : 0;
      if (a === w || b === w || c === w || d === w) continue;
      const quality = this.measure(points, k === 0 ? w : a, k === 1 ? w : b, k === 2 ? w : c, k === 3 ? w : d);
      if (quality < least) {
        // The cell that fails one target is likely to fail the next.
        items[i] = items[0];
        items[0] = entry;
        return quality;
      }
      if (quality < worst) worst = quality;
    }
    return worst;
  }

  private mergeIfSound(v: number, w: number): boolean {
    const { around, shaper } = this;
    if (around.walls.length) {
      const bends = shaper?.bends(around, v, w) ?? false;
      if (!this.keepsFeatures(v, w, bends) || (bends && !shaper!.allows(around, v, w))) return false;
      shaper?.merge(around, v, w);
    }
    if (this.segments && kindOf(this.database.labels[v]) === Kind.Segment) this.shorten(this.segments, v, w);
    this.merge(v, w);
    return true;
  }

  /** Whether no two walls, and no two pieces of segments, fall on each other. */
  private keepsFeatures(v: number, w: number, bends: boolean): boolean {
    const { database, segments } = this;
    const { cells, labels, chain } = database;
    const { items, length } = this.around.star;
    for (let i = 0; i < length; i++) {
      const atW = this.find(items[i] & Link.Cell, w);
      if (atW === NONE || !(cells[atW + Cell.Links] & Link.Blocked)) continue;
      // The cell lies under a wall that falls onto its far face.
      if (!bends || cells[items[i] + Cell.Links] & Link.Blocked) return false;
    }
    if (!segments || kindOf(labels[v]) !== Kind.Segment) return true;
    const behind = chain[2 * v] + chain[2 * v + 1] - w;
    const joined = segmentOf(database, segments, behind, w);
    const isListed = joined === featureOf(labels[v]) && labels[behind] !== labels[v] && labels[w] !== labels[v];
    return behind !== w && (joined === NONE || isListed);
  }

  private shorten({ table }: Segments, v: number, w: number): void {
    const { database } = this;
    const { labels, chain } = database;
    const behind = chain[2 * v] + chain[2 * v + 1] - w;
    rechain(database, w, v, behind);
    rechain(database, behind, v, w);
    if (labels[w] === labels[v] || labels[behind] === labels[v]) return;
    if (segmentBetween(table, behind, w) === NONE) addSegment(table, behind, w, featureOf(labels[v]));
  }

  private merge(v: number, w: number): void {
    const { database, around } = this;
    const { cells, stamps, storage } = database;
    const { items, length } = around.star;
    for (let i = 0; i < length; i++) {
      const atV = items[i];
      const cell = atV & Link.Cell;
      const atW = this.find(cell, w);
      storage.qualities[cell >> Cell.Shift] &&= 0;
      if (atW === NONE) {
        cells[atV] = w;
        // To whatever remembers it, this is another cell now.
        stamps[cell >> Cell.Shift] += Stamp.Step;
        around.house(cell);
        continue;
      }
      const [near, far] = [cells[atW + Cell.Links], cells[atV + Cell.Links]];
      const wall = Math.max(database.wallOf(cell, atW - cell), database.wallOf(cell, atV - cell));
      const [inner, other] = near < 0 ? [far, near] : [near, far];
      const link = other < 0 || wall === NONE ? other : other | Link.Wall;
      database.attach(inner & Link.Cell, inner & Link.Face, link, wall);
      database.kill(cell);
      if (far >= 0) around.house(far & Link.Cell);
    }
    around.evict(v);
  }

  /** A vertex's entry in a cell, or `NONE`. */
  private find(cell: number, vertex: number): number {
    const { cells, corners } = this.database;
    for (let at = cell; at < cell + corners; at++) if (cells[at] === vertex) return at;
    return NONE;
  }
}
