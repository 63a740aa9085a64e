/** A domain in which each curve of a periodic side is the exact image of one on its partner, with the same parameter. */
import { MeshloomError, refuseOption } from '../errors.js';
import type { PlanarGeometry } from '../geometry/geometry.js';
import { Curve } from '../geometry/planar/curves.js';
import type { Outline, Stroke } from '../geometry/planar/outline.js';
import { type PlanarDomain, preparePlanar } from '../geometry/planar/prepare.js';
import { roundingAt } from '../geometry/transform.js';
import type { RawLink } from '../mesh/mesh.js';
import { alignPairs } from '../mesh/periodic.js';
import { describeMotion } from './fit.js';
import { Match } from './match.js';
import { coefficientsThrough, type Stretch } from './stretches.js';

type Pair = [number, number];

export interface PeriodicDomain extends PlanarDomain {
  links: RawLink[];
}

/** The most tags that a refusal lists. */
const LISTED = 12;

/** `preparePlanar`, for the geometry's own pairs of tags and those `asked` for. */
export function preparePeriodic(geometry: PlanarGeometry, size?: number, asked: Pair[] = []): PeriodicDomain {
  // A fault of the drawing itself is reported first, since it would only show as a mismatch.
  const plain = preparePlanar(geometry, size);
  const pairs = pairsOf(geometry, asked, plain.tags);
  if (!pairs.length) return { ...plain, links: [] };
  const [links, notes]: [RawLink[], string[]] = [[], []];
  const domain = preparePlanar(geometry, size, (outline) => {
    const matches = pairs.map((tags) => new Match(outline, tags));
    redraw(outline, matches);
    links.push(...matches.map(({ tags, transform }) => ({ tags, transform })));
    notes.push(...matches.map((match) => noteOn(match, outline)));
  });
  return { ...domain, links, notes: [...domain.notes, ...notes] };
}

/** If a wanted tag is not among a domain's, the clause that says so. */
export function unknownTag(wanted: number[], tags: Int32Array): string | undefined {
  const present = [...new Set(tags)].filter((tag) => tag > 0).sort((a, b) => a - b);
  const at = wanted.findIndex((tag) => !present.includes(tag));
  const list = [...present.slice(0, LISTED), ...(present.length > LISTED ? ['...'] : [])].join(', ');
  return at < 0 ? undefined : `has the tag ${wanted[at]}, but the input has only these: ${list}`;
}

/** Refuses tags that are unknown, or in more than one pair. A pair that is given twice counts once. */
function pairsOf({ periodic: own = [], source }: PlanarGeometry, asked: Pair[], tags: Int32Array): Pair[] {
  const pairs: Pair[] = [];
  [...asked, ...own].forEach((pair, i) => {
    const refuse = (cause: string): never => {
      if (i < asked.length) refuseOption(`periodic ${cause}`);
      throw new MeshloomError('INVALID_GEOMETRY', `${source ? `${source.file}: ` : ''}periodic ${cause}`);
    };
    const unknown = unknownTag(pair, tags);
    if (unknown) refuse(unknown);
    if (pair[0] === pair[1]) refuse(`pairs the tag ${pair[0]} with itself; give each side a tag of its own`);
    const earlier = pairs.find((other) => other.some((tag) => pair.includes(tag)));
    if (!earlier) pairs.push([...pair]);
    else if (!earlier.every((tag) => pair.includes(tag))) {
      refuse(`has the pairs ${earlier.join(':')} and ${pair.join(':')}, but a side can have only one partner`);
    }
  });
  return pairs;
}

/** Moves the points of each second side onto their images, and every curve along with its ends. */
function redraw(outline: Outline, matches: Match[]): void {
  const { curves, xy } = outline;
  const before = [...xy];
  const links: Parameters<typeof alignPairs>[2] = [];
  for (const match of matches) {
    // The third motion of a hexagon must be just what the first two make it.
    match.refit();
    links.push({
      transform: match.transform,
      pairs: match.twins.flatMap(([a, b]) => [a.start, b.start, a.end, b.end]),
    });
    alignPairs(xy, 2, links);
  }

  const endsOf = (points: number[], { start, end }: Stretch): number[][] =>
    [start, end].map((point) => points.slice(2 * point, 2 * point + 2));
  const strokeOf = (model: Stretch, place: Stretch, original?: number): Stroke => ({
    shape: curves.get(model.curve, Curve.Shape),
    start: place.start,
    end: place.end,
    coefficients: coefficientsThrough(curves, model, endsOf(before, model), endsOf(xy, place)),
    patch: outline.patchOf[place.curve],
    backwards: place.from > place.to,
    original,
  });
  const twins = matches.flatMap(({ twins }) => twins);
  const strokes = twins.flatMap(([a, b], i) => [strokeOf(a, a, 2 * i), strokeOf(a, b, 2 * i)]);
  const paired = new Set(twins.flat().map(({ curve }) => curve));
  outline.patchOf.forEach((_, curve) => {
    const [to, start, end] = [Curve.Last, Curve.Start, Curve.End].map((word) => curves.get(curve, word));
    const whole = { curve, from: 0, to, start, end };
    if (!paired.has(curve)) strokes.push(strokeOf(whole, whole));
  });
  outline.redraw(strokes);
}

function noteOn({ tags, transform, gap, twins }: Match, { xy }: Outline): string {
  const rounding = roundingAt(
    twins.flat().flatMap(({ start, end }) => [start, end].map((point) => xy.slice(2 * point, 2 * point + 2))),
  );
  const moved = gap > 16 * rounding ? `, and was moved by up to ${gap.toPrecision(2)} to be so exactly` : '';
  return `side ${tags[1]} is the periodic image of side ${tags[0]} under ${describeMotion(transform)}${moved}`;
}
