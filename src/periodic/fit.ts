/** Finds the translation or rotation between two sides from the ends of their chains. */
import { placeOf } from '../geometry/planar/outline.js';
import { gapBetween, imageOf, type Transform, transformTaking } from '../geometry/transform.js';

/** The places of a chain's start and end. */
export type Ends = [number[], number[]];

export interface Fit {
  transform: Transform;
  /** For each chain of the first side, its image among those of the second. */
  partners: number[];
  /** The end of the first side whose image is furthest from its partner, and that partner. */
  worst: Ends;
  gap: number;
}

/** A rotation is taken for a whole share of a turn, if that fits, up to so many sectors. */
const MOST_SECTORS = 720;

const headingOf = ([from, to]: Ends): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/**
 * The simplest motion that fits within the tolerance, or else the one that comes nearest.
 * @param images As many as `chains`, and running the same way.
 */
export function fitMotion(chains: Ends[], images: Ends[], tolerance: number): Fit {
  const longest = chains.reduce((best, chain) => (gapBetween(...chain) > gapBetween(...best) ? chain : best));
  const fits = images.flatMap((image) => {
    const angle = headingOf(image) - headingOf(longest);
    const partners = partnersUnder(rotation(longest[0], image[0], angle), chains, images);
    const pairs = chains.flatMap((chain, i) => chain.map((end, k): Ends => [end, images[partners[i]][k]]));
    return motionsThrough(pairs).map((transform, rank) => ({ ...judge(transform, pairs), partners, rank }));
  });
  const good = fits.filter(({ gap }) => gap <= tolerance).sort((p, q) => p.rank - q.rank);
  return good[0] ?? fits.reduce((best, fit) => (fit.gap < best.gap - tolerance ? fit : best));
}

function partnersUnder(transform: Transform, chains: Ends[], images: Ends[]): number[] {
  const free = new Set(images.keys());
  return chains.map(([start]) => {
    const place = imageOf(transform, start);
    const gapTo = (i: number): number => gapBetween(place, images[i][0]);
    const nearest = [...free].reduce((best, i) => (gapTo(i) < gapTo(best) ? i : best));
    free.delete(nearest);
    return nearest;
  });
}

/** From the simplest: a translation, a whole share of a turn about the origin or elsewhere, and any angle likewise. */
function motionsThrough(pairs: Ends[]): Transform[] {
  // An apex is its own image, and must stay so.
  const [from, to] = pairs.find((pair) => gapBetween(...pair) === 0) ?? pairs[0];
  const far = pairs.reduce((best, pair) => (gapBetween(pair[0], from) > gapBetween(best[0], from) ? pair : best));
  const turn = headingOf([to, far[1]]) - headingOf([from, far[0]]);
  const angle = Math.atan2(Math.sin(turn), Math.cos(turn));
  const sectors = Math.round((2 * Math.PI) / angle);
  const whole = Math.abs(sectors) <= MOST_SECTORS ? (2 * Math.PI) / sectors : angle;
  const rotations = [whole, angle].flatMap((by) => [rotation([0, 0], [0, 0], by), rotation(from, to, by)]);
  return [transformTaking(from, to), ...rotations];
}

/** A quarter or a half of a turn is exact. */
function rotation(from: number[], to: number[], angle: number): Transform {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)].map((x) => (Math.abs(x) < Number.EPSILON ? 0 : x));
  return transformTaking(from, to, cosine, sine);
}

function judge(transform: Transform, pairs: Ends[]): Omit<Fit, 'partners'> {
  const gapOf = ([place, image]: Ends): number => gapBetween(imageOf(transform, place), image);
  const worst = pairs.reduce((best, pair) => (gapOf(pair) > gapOf(best) ? pair : best));
  return { transform, worst, gap: gapOf(worst) };
}

/** A planar motion in words. */
export function describeMotion([cosine, , , x, sine, , , y]: Transform): string {
  if (sine === 0 && cosine === 1) return `a translation by ${placeOf(x, y)}`;
  const angle = Math.atan2(sine, cosine);
  const lever = 1 / (2 * Math.tan(angle / 2));
  const scale = Math.hypot(x, y) * (1 + Math.abs(lever));
  const [cx, cy] = [x / 2 - lever * y, y / 2 + lever * x].map((c) => (Math.abs(c) < 1e-12 * scale ? 0 : c));
  return `a rotation by ${Number(((angle * 180) / Math.PI).toPrecision(9))} degrees about ${placeOf(cx, cy)}`;
}
