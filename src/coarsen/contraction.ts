/** Removes a vertex by merging it into a neighbour, in either dimension, on the leader. */
import { turnsLeft } from '../delaunay/planar/filters.js';
import { LEAST_ON_FACET, type Measure, QUALITY_SCALE, qualityOf } from '../improve/shape-quality.js';
import type { Database } from '../mesh/database.js';
import { Cell, featureOf, Kind, kindOf, Link, NONE, Point, Stamp } from '../mesh/layout.js';
import { addSegment, rechain, segmentBetween, segmentOf, type Segments } from '../mesh/segments.js';
import { Neighbourhood } from './neighbourhood.js';
import { precedes } from './places.js';
import type { Shape } from './shape.js';
import { merged, type Wall, wallsAround } from './walls.js';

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
  /** For a second vertex. */
  readonly beside: Neighbourhood;
  readonly measure: Measure;

  /** @param shape Without one, every feature is taken to be flat or straight. */
  constructor(
    readonly database: Database,
    readonly segments?: Segments,
    private readonly shape?: Shape,
  ) {
    this.around = new Neighbourhood(database, segments?.pinched);
    this.beside = new Neighbourhood(database, segments?.pinched, this.around);
    this.measure = database.corners === 4 ? qualityOf : triangleQuality;
  }

  /**
   * Merges a vertex into the target that leaves the best cells, if none of them is under `least`.
   * @param lenient Among cells that are poor already, it is enough to do them no harm.
   */
  remove(v: number, least: number, lenient = false): boolean {
    const { around, database } = this;
    const { targets } = around;
    around.gather(v);
    if (lenient) least = Math.max(Math.min(least, this.qualityAfter(NONE, 1)), 1);
    // A facet may be only nearly flat, and flatter cells could then fold it.
    if (database.corners === 4 && around.walls.length && !this.shape) least = Math.max(least, LEAST_ON_FACET);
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
      if (this.mergeIfSound(v, w)) return true;
      targets.items[best] = targets.items[--targets.length];
    }
    return false;
  }

  /** Merges a vertex into one given neighbour, if that is a target and no cell turns over. */
  removeInto(v: number, w: number): boolean {
    this.around.gather(v);
    return this.around.isTarget(w) && this.qualityAfter(w, 1) > 0 && this.mergeIfSound(v, w);
  }

  /** Whether the walls and segments at v could follow it into w, whatever the cells do. Leaves v gathered. */
  mayFollow(v: number, w: number): boolean {
    const { around } = this;
    around.gather(v);
    return around.isTarget(w) && this.keepsSegments(v, w) && this.keepsTopology(wallsAround(around), w);
  }

  /** The worst cell of the gathered star with w at its centre, or as it is for `NONE`; or any quality under `least`. */
  private qualityAfter(w: number, least: number): number {
    const { cells, points, corners } = this.database;
    const { items, length } = this.around.star;
    let worst = QUALITY_SCALE;
    for (let i = 0; i < length; i++) {
      const entry = items[i];
      const cell = entry & Link.Cell;
      const k = w === NONE ? NONE : entry & Link.Face;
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
    const { around, shape } = this;
    if (around.walls.length) {
      const old = shape ? wallsAround(around) : [];
      const redrawing = { old, made: merged(old, v, w), apexOf: () => w };
      const bends = shape?.bends(redrawing) ?? false;
      if (!this.keepsWalls(w, bends) || !this.keepsSegments(v, w)) return false;
      if (bends && !(this.keepsTopology(old, w) && shape!.allows(redrawing))) return false;
      shape?.replace(redrawing);
    }
    this.shorten(v, w);
    this.merge(v, w);
    return true;
  }

  /** A cell that collapses under a wall drops it onto its far face. That bends the wall, and must not meet another. */
  private keepsWalls(w: number, bends: boolean): boolean {
    const { cells } = this.database;
    const { items, length } = this.around.star;
    for (let i = 0; i < length; i++) {
      const atW = this.find(items[i] & Link.Cell, w);
      if (atW === NONE || !(cells[atW + Cell.Links] & Link.Blocked)) continue;
      if (!bends || cells[items[i] + Cell.Links] & Link.Blocked) return false;
    }
    return true;
  }

  /** Whether no two pieces of segments fall on each other. */
  private keepsSegments(v: number, w: number): boolean {
    const { database, segments } = this;
    const { labels, chain } = database;
    if (!segments || kindOf(labels[v]) !== Kind.Segment) return true;
    const behind = chain[2 * v] + chain[2 * v + 1] - w;
    const joined = segmentOf(database, segments, behind, w);
    const isListed = joined === featureOf(labels[v]) && labels[behind] !== labels[v] && labels[w] !== labels[v];
    return behind !== w && (joined === NONE || isListed);
  }

  /**
   * The link condition on the walls at a vertex: whatever shares a wall with it and one with w shares one with both.
   * Among the cells it follows from their being positive.
   */
  private keepsTopology(walls: Wall[], w: number): boolean {
    this.beside.gather(w);
    const shared = walls.flatMap(({ corners }) => (corners.includes(w) ? corners : []));
    return walls.every(({ corners }) => corners.every((u) => shared.includes(u) || !this.beside.sharesWall(u)));
  }

  /** Takes v out of its segment in 3D, if it is in one. */
  shorten(v: number, w: number): void {
    const { database, segments } = this;
    const { labels, chain } = database;
    if (!segments || kindOf(labels[v]) !== Kind.Segment) return;
    const behind = chain[2 * v] + chain[2 * v + 1] - w;
    rechain(database, w, v, behind);
    rechain(database, behind, v, w);
    if (labels[w] === labels[v] || labels[behind] === labels[v]) return;
    if (segmentBetween(segments.table, behind, w) === NONE) addSegment(segments.table, behind, w, featureOf(labels[v]));
  }

  private merge(v: number, w: number): void {
    const { database, around } = this;
    const { cells, stamps } = database;
    const { items, length } = around.star;
    for (let i = 0; i < length; i++) {
      const atV = items[i];
      const cell = atV & Link.Cell;
      const atW = this.find(cell, w);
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
