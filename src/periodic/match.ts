/** Lays two sides against each other, and cuts each where the other has a point, so that they match stretch by stretch. */
import { Curve } from '../geometry/planar/curves.js';
import { type Outline, placeOf } from '../geometry/planar/outline.js';
import { gapBetween, imageOf, originalOf, toleranceOver, type Transform } from '../geometry/transform.js';
import { describeMotion, type Ends, type Fit, fitMotion } from './fit.js';
import { type Foot, footOn, pointAt, reversed, samplesOf, type Stretch } from './stretches.js';

export class Match {
  transform: Transform;
  /** A stretch of the first side and its image. Both run the same way, and the first runs forwards. */
  readonly twins: [Stretch, Stretch][] = [];
  /** The greatest distance found between the second side and the image of the first. */
  gap = 0;
  private readonly tolerance: number;
  /** The chains of each side, as their first and last points. */
  private readonly ends: number[][][];

  /** Refuses sides that do not match. The cuts are added to the outline's points. */
  constructor(
    private readonly outline: Outline,
    readonly tags: [number, number],
  ) {
    // What leaves the domain through one side enters through the other, so it lies left of one and right of the other.
    const sides = [this.chainsOf(tags[0], 'left'), this.chainsOf(tags[1], 'right')];
    const [chains, images] = sides;
    this.ends = sides.map((side) => side.map((chain) => [chain[0].start, chain.at(-1)!.end]));
    if (chains.length !== images.length) {
      const starts = this.ends.map((side) => side.slice(0, 4).map(([start]) => outline.place(start)));
      this.refuse(
        `they are in ${chains.length} and ${images.length} separate parts, which start at ` +
          `${starts[0].join(', ')} and at ${starts[1].join(', ')}`,
      );
    }
    this.tolerance = toleranceOver(sides.flat(2).flatMap(({ start, end }) => [this.at(start), this.at(end)]));
    const { transform, partners, worst, gap } = this.fit();
    this.transform = transform;
    this.allow(gap, worst[1], 1, 'ends');
    chains.forEach((chain, i) => this.walk([chain.reverse(), images[partners[i]].reverse()]));
  }

  /** Follows points that have moved within the tolerance. */
  refit(): void {
    const { transform, gap } = this.fit();
    if (gap <= this.tolerance) this.transform = transform;
  }

  private fit(): Fit {
    const [chains, images] = this.ends.map((side) => side.map(([start, end]): Ends => [this.at(start), this.at(end)]));
    return fitMotion(chains, images, this.tolerance);
  }

  private at(point: number): number[] {
    return this.outline.xy.slice(2 * point, 2 * point + 2);
  }

  /** The connected parts of a side, each with the domain on the given hand. */
  private chainsOf(tag: number, hand: 'left' | 'right'): Stretch[][] {
    const { outline } = this;
    const { curves } = outline;
    const leaving = new Map<number, Stretch[]>();
    const surplus = new Map<number, number>();
    outline.patchOf.forEach((_, curve) => {
      if (outline.tag(curve) !== tag) return;
      const patch = outline.patch(curve);
      if (patch.left && patch.right) this.refuse(`${outline.name(curve)} has the domain on both sides`);
      const [to, start, end] = [Curve.Last, Curve.Start, Curve.End].map((word) => curves.get(curve, word));
      const forwards = { curve, from: 0, to, start, end };
      const stretch = patch[hand] ? forwards : reversed(forwards);
      leaving.set(stretch.start, [...(leaving.get(stretch.start) ?? []), stretch]);
      surplus.set(stretch.start, (surplus.get(stretch.start) ?? 0) + 1);
      surplus.set(stretch.end, (surplus.get(stretch.end) ?? 0) - 1);
    });
    const starts = [...surplus].flatMap(([point, count]) => new Array<number>(Math.max(count, 0)).fill(point));
    const chains = starts.map((point) => {
      const chain: Stretch[] = [];
      for (let next; (next = leaving.get(chain.at(-1)?.end ?? point)?.pop());) chain.push(next);
      return chain;
    });
    const [loop] = [...leaving.values()].flat();
    if (loop) this.refuse(`side ${tag} is a closed loop, through ${outline.place(loop.start)}`);
    return chains;
  }

  /** @param stacks The stretches of a chain and of its image, with the next one last. */
  private walk(stacks: Stretch[][]): void {
    while (stacks.some(({ length }) => length)) {
      const [a, b] = stacks.map((stack) => stack.pop());
      if (!a || !b) this.refuse(`one has a piece at ${this.outline.place((a ?? b)!.start)} that the other lacks`);
      const pair: [Stretch, Stretch] = [a, b];
      const endTogether = gapBetween(this.across(this.at(a.end), 0), this.at(b.end)) <= this.tolerance;
      // A last piece may be shorter than the tolerance.
      if (!endTogether || !stacks[0].length !== !stacks[1].length) this.cutLonger(pair, stacks);
      this.compare(pair);
      this.twins.push(pair[0].from < pair[0].to ? pair : [reversed(pair[0]), reversed(pair[1])]);
    }
  }

  /** The counterpart of a place on the first side (0) or the second (1). */
  private across(place: number[], side: number): number[] {
    return (side ? originalOf : imageOf)(this.transform, place);
  }

  /** Cuts one of two stretches where the other ends, and puts its rest back. */
  private cutLonger(pair: Stretch[], stacks: Stretch[][]): void {
    const { curves, xy } = this.outline;
    const places = [1, 0].map((other) => this.across(this.at(pair[other].end), other));
    const feet = pair.map((stretch, k) => footOn(curves, stretch, places[k], stretch.from, this.tolerance));
    const side = feet[0].gap <= feet[1].gap ? 0 : 1;
    const shorter = pair[1 - side].end;
    this.allow(feet[side].gap, this.at(shorter), 1 - side, 'passes');
    const { curve, from, to } = pair[side];
    const isInside = (t: number): boolean => (t - from) * (t - to) < 0;
    // A cut beside a spline's own point would leave a sliver of an interval.
    const knot = Math.round(feet[side].t);
    const isAtKnot = isInside(knot) && gapBetween(pointAt(curves, curve, knot), places[side]) <= this.tolerance;
    const t = isAtKnot ? knot : feet[side].t;
    if (!isInside(t)) this.refuse(`one has a piece at ${this.outline.place(shorter)} that the other lacks`);
    const point = xy.push(...pointAt(curves, curve, t)) / 2 - 1;
    stacks[side].push({ ...pair[side], from: t, start: point });
    pair[side] = { ...pair[side], to: t, end: point };
  }

  /** Measures each of two stretches against the other. */
  private compare(pair: Stretch[]): void {
    const { curves } = this.outline;
    pair.forEach((stretch, side) => {
      const footOf = (place: number[], guess: number, tolerance: number): Foot & { place: number[] } => ({
        place,
        ...footOn(curves, pair[1 - side], this.across(place, side), guess, tolerance),
      });
      let foot = footOf(this.at(stretch.start), pair[1 - side].from, this.tolerance);
      let [worst, suspect] = [foot, foot];
      for (const t of samplesOf(curves, stretch)) {
        // Once a mismatch is certain, only its widest place is worth a search of the whole stretch.
        const isCertain = worst.gap > this.tolerance;
        foot = footOf(pointAt(curves, stretch.curve, t), foot.t, isCertain ? Infinity : this.tolerance);
        if (foot.gap > suspect.gap) suspect = foot;
        if (!isCertain) worst = suspect;
      }
      suspect = footOf(suspect.place, suspect.t, this.tolerance);
      if (suspect.gap > worst.gap) worst = suspect;
      this.allow(worst.gap, worst.place, side, 'passes');
    });
  }

  /** Notes a gap at a place on one side, and refuses it if it is too wide. */
  private allow(gap: number, [x, y]: number[], side: number, verb: 'ends' | 'passes'): void {
    this.gap = Math.max(this.gap, gap);
    if (gap <= this.tolerance) return;
    const [wide, allowed] = [gap, this.tolerance].map((length) => Number(length.toPrecision(3)));
    this.refuse(
      `side ${this.tags[side]} ${verb} at ${placeOf(x, y)}, which is ${wide} from where side ${this.tags[1 - side]} ` +
        `would have it under ${describeMotion(this.transform)}; the gap may be at most ${allowed}`,
    );
  }

  private refuse(cause: string): never {
    this.outline.refuse(`the periodic sides ${this.tags.join(':')} do not match: ${cause}`);
  }
}
