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
/** The most chains that are tried as the image of one. */
const TRIED = 8;

const centreOf = (chains: Ends[]): number[] =>
  [0, 1].map((k) => chains.reduce((sum, [start, end]) => sum + start[k] + end[k], 0) / (2 * chains.length));

const headingOf = ([from, to]: Ends): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/**
 * The simplest motion that fits within the tolerance, or else the one that comes nearest.
 * @param images As many as `chains`, and running the same way.
 */
export function fitMotion(chains: Ends[], images: Ends[], tolerance: number): Fit {
  // The motion takes centre to centre, and the outermost start to one that is as far out.
  const [centre, imageCentre] = [chains, images].map(centreOf);
  const [[outermost]] = [...chains].sort(([p], [q]) => gapBetween(q, centre) - gapBetween(p, centre));
  const misfit = ([start]: Ends): number => Math.abs(gapBetween(start, imageCentre) - gapBetween(outermost, centre));
  const likely = [...images].sort((p, q) => misfit(p) - misfit(q)).slice(0, TRIED);
  const fits = likely.flatMap(([start]) => {
    const angle = headingOf([imageCentre, start]) - headingOf([centre, outermost]);
    const partners = partnersUnder(rotation(centre, imageCentre, angle), chains, images);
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
    const squareTo = (i: number): number => (images[i][0][0] - place[0]) ** 2 + (images[i][0][1] - place[1]) ** 2;
    const nearest = [...free].reduce((best, i) => (squareTo(i) < squareTo(best) ? i : best));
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
