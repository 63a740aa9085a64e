/** Seeded periodic domains, and a check of a mesh's links that shares nothing with the mesher. */
import * as assert from 'uvu/assert';
import { dice, pick } from './mutations.js';

function randomFrom(seed) {
  const roll = dice(seed);
  return {
    between: (low, high) => low + ((high - low) * roll(2 ** 32)) / 2 ** 32,
    pick: (...choices) => pick(roll, choices),
  };
}

const shifted = (dx, dy) => (p) => [p[0] + dx, p[1] + dy];
const turned = (by) => (p) => [p[0] * Math.cos(by) - p[1] * Math.sin(by), p[0] * Math.sin(by) + p[1] * Math.cos(by)];
const mix = (p, q, share) => p.map((x, k) => x + share * (q[k] - x));

/** Collects patches by the places of their points. */
export class Drawing {
  points = [];
  patches = [];

  /** Places that differ by rounding are one point. */
  index(place) {
    const known = this.points.findIndex((p) => Math.hypot(p[0] - place[0], p[1] - place[1]) < 1e-12);
    return known < 0 ? this.points.push(place) - 1 : known;
  }

  add(kind, places, rest) {
    const points = places.map((place) => this.index(place));
    const [start, end] = [points[0], points.at(-1)];
    const shape = {
      polyline: { points },
      spline: { points },
      bezier: { start, end, controls: points.slice(1, 3) },
      arc: { start, end },
      circle: { center: start },
    }[kind];
    this.patches.push({ kind, ...shape, left: 1, right: 0, ...rest });
    return this;
  }

  geometry(move = (p) => p, scale = 1) {
    const patches = this.patches.map((patch) => (patch.radius ? { ...patch, radius: scale * patch.radius } : patch));
    return { dimension: 2, points: this.points.flatMap(move), patches };
  }
}

/** Two wide and one high, with the tags 1 on the left, 2 on the right and 3 between. The right side may have more points. */
export const rectangle = (...stops) =>
  new Drawing()
    .add(
      'polyline',
      [
        [0, 1],
        [0, 0],
      ],
      { tag: 1 },
    )
    .add(
      'polyline',
      [
        [0, 0],
        [2, 0],
      ],
      { tag: 3 },
    )
    .add('polyline', [[2, 0], ...stops, [2, 1]], { tag: 2 })
    .add(
      'polyline',
      [
        [2, 1],
        [0, 1],
      ],
      { tag: 3 },
    );

/** The pieces of a way from p to q that strays by about `bulge` of its length. */
function wayBetween(p, q, bulge, random) {
  const aside = (share) => {
    const across = random.between(-bulge, bulge) * Math.sin(Math.PI * share);
    return shifted(across * (p[1] - q[1]), across * (q[0] - p[0]))(mix(p, q, share));
  };
  const stops = [p, ...random.pick([], [], [0.4], [0.3, 0.7]).map(aside), q];
  return stops.slice(1).map((end, i) => {
    const start = stops[i];
    const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
    const off = (share) => {
      const across = 0.5 * random.between(-bulge, bulge);
      return shifted(-across * dy, across * dx)(mix(start, end, share));
    };
    const kind = bulge ? random.pick('polyline', 'polyline', 'arc', 'bezier', 'spline') : 'polyline';
    const inner = { polyline: [], arc: [], bezier: [1 / 3, 2 / 3], spline: [0.25, 0.5, 0.75] }[kind];
    const radius = kind === 'arc' ? Math.hypot(dx, dy) / (bulge * random.between(1, 4)) : undefined;
    return { kind, places: [start, ...inner.map(off), end], radius };
  });
}

/** The same piece, whole or in two. */
function recut(piece, random) {
  const { kind, places, radius } = piece;
  const share = random.between(0.1, 0.9);
  if (kind === 'spline' || random.pick(true, false)) return [piece];
  if (kind === 'arc') {
    const [p, q] = places;
    const half = Math.asin(Math.hypot(q[0] - p[0], q[1] - p[1]) / (2 * radius));
    const chord = turned((share - 1) * half)([q[0] - p[0], q[1] - p[1]]);
    const middle = mix(p, shifted(...chord)(p), Math.sin(share * half) / Math.sin(half));
    return [p, middle].map((start, i) => ({ kind, radius, places: [start, i ? q : middle] }));
  }
  const [before, after] = [[], []];
  for (let row = places; row.length; row = row.slice(1).map((q, i) => mix(row[i], q, share))) {
    before.push(row[0]);
    after.unshift(row.at(-1));
  }
  return [before, after].map((places) => ({ kind, places }));
}

/** Draws a way with the domain on its left, and its image with the domain on its right, each cut in its own way. */
function addPair(drawing, way, motion, tags, random, region = 1) {
  tags.forEach((tag, image) => {
    for (const { kind, places, radius } of way.flatMap((piece) => recut(piece, random))) {
      const backwards = kind !== 'arc' && random.pick(true, false);
      const own = places.map((p) => (image ? motion(p) : p));
      const [left, right] = Boolean(image) === backwards ? [region, 0] : [0, region];
      drawing.add(kind, backwards ? own.reverse() : own, { radius, tag, left, right });
    }
  });
}

const HOLE = { tag: 9, left: 0, right: 1 };

/** Each draws a domain, and returns its pairs of tags. Tag 9 is a wall. */
const FAMILIES = {
  cascade(drawing, random) {
    const [p, q, up] = [[0, 0], [3, random.between(-1.5, 1.5)], shifted(0, random.between(1.2, 2))];
    addPair(drawing, wayBetween(p, q, 0.08, random), up, [1, 2], random);
    drawing.add('polyline', [q, up(q)], { tag: 3 }).add('polyline', [up(p), p], { tag: 4 });
    const centre = mix(mix(p, q, 0.5), up(mix(p, q, 0.5)), random.between(0.4, 0.6));
    drawing.add('circle', [centre], { ...HOLE, radius: random.pick(0.002, 0.03, 0.12) });
    return [[1, 2]];
  },
  box(drawing, random) {
    const [a, b, d] = [[0, 0], [2, 0], turned(random.pick(Math.PI / 2, random.between(1.1, 2)))([1.5, 0])];
    addPair(drawing, wayBetween(a, b, 0.05, random), shifted(...d), [1, 2], random);
    addPair(drawing, wayBetween(d, a, 0.05, random), shifted(...b), [3, 4], random);
    const [u, v] = [random.between(0.15, 0.85), random.between(0.2, 0.8)];
    drawing.add('circle', [shifted(2 * u, 0)(mix(a, d, v))], { ...HOLE, radius: random.pick(0.003, 0.05) });
    return [random.pick([1, 2], [2, 1]), random.pick([3, 4], [4, 3])];
  },
  rhomboid(drawing, random) {
    const [a, b, d] = [[0, 0], [random.between(1, 5), 0], turned(random.between(0.1, 1.5))([1, 0])];
    addPair(drawing, wayBetween(a, b, 0, random), shifted(...d), [1, 2], random);
    addPair(drawing, wayBetween(d, a, 0, random), shifted(...b), [3, 9], random);
    return [[1, 2], ...random.pick([], [[3, 9]])];
  },
  hexagon(drawing, random) {
    const corners = Array.from({ length: 6 }, (_, i) => turned((i * Math.PI) / 3)([1, 0]));
    drawing.add('circle', [[random.between(-0.5, 0.5), random.between(-0.4, 0.4)]], { ...HOLE, radius: 0.1 });
    return [0, 1, 2].map((i) => {
      const across = shifted(-corners[i][0] - corners[i + 1][0], -corners[i][1] - corners[i + 1][1]);
      addPair(drawing, wayBetween(corners[i], corners[i + 1], 0.05, random), across, [i + 1, i + 4], random);
      return [i + 1, i + 4];
    });
  },
  sector(drawing, random) {
    const angle = random.pick((2 * Math.PI) / random.pick(3, 4, 7, 12, 36), random.between(0.2, 3));
    const [hub, rim, turn] = [[random.pick(0, 0, 0.3, 0.6), 0], [1, 0], turned(angle)];
    addPair(drawing, wayBetween(hub, rim, 0.06, random), turn, [1, 2], random);
    drawing.add('arc', [rim, turn(rim)], { radius: 1, tag: 9 });
    if (hub[0]) drawing.add('arc', [hub, turn(hub)], { radius: hub[0], tag: 3, left: 0, right: 1 });
    return [[1, 2]];
  },
  /** Two regions, whose interface ends on both sides. */
  channel(drawing, random) {
    const [top, middle, bottom] = [1, random.between(0.2, 0.8), 0].map((y) => [0, y]);
    const along = shifted(random.between(0.5, 3), 0);
    addPair(drawing, wayBetween(top, middle, 0.1, random), along, [1, 2], random, 2);
    addPair(drawing, wayBetween(middle, bottom, 0.1, random), along, [1, 2], random);
    drawing.add('polyline', [bottom, along(bottom)], { tag: 9 });
    drawing.add('polyline', [along(top), top], { tag: 3, left: 2 });
    drawing.add('polyline', [middle, along(middle)], { left: 2, right: 1 });
    return [[1, 2]];
  },
  /** A rod that the sides cut in two, so that each is in two parts. */
  rods(drawing, random) {
    const [x, radius, up] = [random.between(0.6, 1.4), random.between(0.05, 0.4), shifted(0, 1)];
    const stops = [0, x - radius, x + radius, 2].map((at) => [at, 0]);
    for (const i of [0, 2]) addPair(drawing, wayBetween(stops[i], stops[i + 1], 0, random), up, [1, 2], random);
    drawing.add('arc', [stops[2], stops[1]], { ...HOLE, radius: radius * random.between(1.01, 2) });
    drawing.add('arc', [up(stops[1]), up(stops[2])], { ...HOLE, radius: radius * random.between(1.01, 2) });
    drawing.add('polyline', [stops[3], up(stops[3])], { tag: 3 });
    drawing.add('polyline', [up(stops[0]), stops[0]], { tag: 4 });
    return [[1, 2], ...random.pick([], [[4, 3]])];
  },
};

/** A domain of some family, turned, scaled and moved, and options to mesh it with. */
export function periodicCase(seed) {
  const random = randomFrom(seed);
  const family = Object.keys(FAMILIES)[seed % Object.keys(FAMILIES).length];
  const drawing = new Drawing();
  const periodic = FAMILIES[family](drawing, random);
  const [scale, turn] = [random.pick(1, 1, 1e-5, 370), turned(random.pick(0, random.between(0, 7)))];
  const [offset, digits] = random.pick([0, 17], [0, 17], [3, 17], [1e5, 17], [0, 8]);
  const move = (p) => turn(p).map((x) => Number((scale * (x + offset)).toPrecision(digits)));
  const spot = move([0.9, 0.05]);
  const sizes = (x, y) => 0.005 * scale + 0.4 * Math.hypot(x - spot[0], y - spot[1]);
  const options = random.pick(
    {},
    { resolution: 3, grading: 4 },
    { size: scale * random.between(0.03, 0.2) },
    { tagSizes: { [random.pick(1, 2)]: 0.04 * scale } },
    { regionSizes: { 1: 0.06 * scale } },
    { sizes },
    { encroachment: 'circle', resolution: 2 },
  );
  return { family, scale, geometry: drawing.geometry(move, scale), options: { ...options, periodic } };
}

const facesWith = ({ boundary: { faces, tags, layout }, dimension }, tag) =>
  [...tags.keys()]
    .filter((i) => tags[i] === tag)
    .map((i) => [
      ...faces.subarray(layout?.offsets[i] ?? dimension * i, layout?.offsets[i + 1] ?? dimension * (i + 1)),
    ]);

/**
 * Asserts that each link is a rigid motion which takes the faces of one tag to those of the other.
 * @param slack The greatest gap, in roundings, at a node that is in one link only.
 */
export function assertLinked(mesh, tags, slack = 0) {
  const { dimension, points, periodic } = mesh;
  assert.equal(
    periodic?.map((link) => link.tags),
    tags,
  );
  const rounding = Number.EPSILON * points.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  for (const link of periodic) {
    const { transform: m, pairs } = link;
    assert.ok(Math.abs(m[0] ** 2 + m[4] ** 2 - 1) < 1e-15 && m[0] === m[5] && m[1] === 0 - m[4], 'a rigid motion');
    const shared = new Set(periodic.flatMap((other) => (other === link ? [] : [...other.pairs])));
    const partners = new Map();
    for (let i = 0; i < pairs.length; i += 2) {
      const [a, b] = pairs.subarray(i, i + 2);
      const [[x, y, z = 0], image] = [a, b].map((v) => points.subarray(dimension * v, dimension * (v + 1)));
      const gap = Math.hypot(
        ...image.map((c, k) => m[4 * k] * x + m[4 * k + 1] * y + m[4 * k + 2] * z + m[4 * k + 3] - c),
      );
      assert.ok(gap <= (a === b || shared.has(a) ? 8 + slack : slack) * rounding, `a gap of ${gap} at ${x}, ${y}`);
      partners.set(a, b);
    }
    const [faces, images] = link.tags.map((tag) => facesWith(mesh, tag));
    const keys = (list) => list.map((face) => face.sort().join()).sort();
    assert.is(new Set(faces.flat()).size, pairs.length / 2);
    assert.equal(keys(faces.map((face) => face.map((v) => partners.get(v)))), keys(images));
  }
}
