/** Limits how fast a metric grows from vertex to vertex. */
import { atOnce, inSlices, type Work } from '../mesh/conform/slices.js';
import { Axes, Ellipse } from './ellipse.js';

/** Vertices, with x and y from `stride * v`, and two of them for each edge. */
export interface Graph {
  points: Float64Array;
  stride: number;
  edges: Int32Array;
}

/** An ellipse stays as it is unless its area would fall under this share. */
const WORTHWHILE = 0.97;
/** Stretched ellipses whose axes differ by less than this sine belong to one layer, which bends. */
const BEND = 0.4;

/** Whether ellipse v has under half the area that was asked for, which is worth a note. */
export function isLowered(ellipses: Float64Array, asked: Float64Array, v: number): boolean {
  const at = Axes.Words * v;
  return 2 * ellipses[at + Axes.Short] * ellipses[at + Axes.Long] < asked[at + Axes.Short] * asked[at + Axes.Long];
}

/** Collects limits for a list of ellipses, and applies the tightest of each at once, so that no order matters. */
export class Gradation {
  /** The ellipse that `offer` grows. */
  readonly source = new Ellipse();
  private readonly target = new Ellipse();
  private readonly offers: Float64Array;
  private readonly offered: number[] = [];

  /** @param slope The most that a size grows over a unit of distance. */
  constructor(
    private readonly ellipses: Float64Array,
    private readonly slope: number,
  ) {
    this.offers = new Float64Array(ellipses.length);
  }

  /** Grows `source` over a step, and offers it as a limit on ellipse v. */
  offer(v: number, dx: number, dy: number): void {
    const { source, slope, offers } = this;
    const target = this.target.read(this.ellipses, v);
    // Intersecting the turned copies of a thin ellipse would shorten it at every step round a bend.
    const sameLayer =
      Math.abs(source.cos * target.sin - source.sin * target.cos) < BEND &&
      (target.long / target.short) ** 2 >= source.long / source.short;
    let length = source.lengthOf(dx, dy);
    if (sameLayer) {
      source.cos = target.cos;
      source.sin = target.sin;
      length = Math.max(length, source.lengthOf(dx, dy));
    }
    // Along a layer its thickness grows by the cell, since by the distance it would be lost in one step.
    source.short *= 1 + slope * length;
    source.long += slope * Math.sqrt(dx * dx + dy * dy);
    if (source.short >= target.long) return;
    const area = target.short * target.long;
    if (sameLayer) {
      target.short = Math.min(target.short, source.short);
      target.long = Math.min(target.long, source.long);
    } else target.intersect(source);
    if (target.short * target.long > WORTHWHILE * area) return;
    const at = Axes.Words * v;
    if (offers[at] === 0) this.offered.push(v);
    else {
      const order =
        target.short * target.long - offers[at + Axes.Short] * offers[at + Axes.Long] ||
        target.short - offers[at + Axes.Short] ||
        target.cos - offers[at + Axes.Cos] ||
        target.sin - offers[at + Axes.Sin];
      if (order >= 0) return;
    }
    target.write(offers, v);
  }

  /** @returns The ellipses that changed. */
  apply(): number[] {
    for (const v of this.offered) {
      this.target.read(this.offers, v).write(this.ellipses, v);
      this.offers[Axes.Words * v] = 0;
    }
    return this.offered.splice(0);
  }

  spread(graph: Graph): void {
    atOnce(this.spreading(graph));
  }

  /** Passes limits along the edges until none is left to pass. */
  *spreading({ points, stride, edges }: Graph): Work {
    const { source, ellipses } = this;
    const active = new Uint8Array(ellipses.length / Axes.Words).fill(1);
    const visit = (from: number, to: number): void => {
      for (let at = 2 * from; at < 2 * to; at += 2) {
        const a = edges[at];
        const b = edges[at + 1];
        if (!(active[a] | active[b])) continue;
        const dx = points[stride * b] - points[stride * a];
        const dy = points[stride * b + 1] - points[stride * a + 1];
        source.read(ellipses, a);
        this.offer(b, dx, dy);
        source.read(ellipses, b);
        this.offer(a, dx, dy);
      }
    };
    for (;;) {
      yield* inSlices(edges.length / 2, visit);
      const changed = this.apply();
      if (!changed.length) return;
      active.fill(0);
      for (const v of changed) active[v] = 1;
    }
  }
}
