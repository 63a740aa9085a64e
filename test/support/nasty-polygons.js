/** Seeded valid polygons of the kinds that break meshers, and an exact judge of their meshes. */
import { orient2d } from 'robust-predicates';
import { randomNumbers } from './boxes.js';

const TURN = 2 * Math.PI;

/** Numbers from 0 up to 1, with a few ways to draw from them. */
function randomFrom(seed) {
  const next = randomNumbers(seed);
  const between = (low, high) => low + (high - low) * next();
  return {
    between,
    whole: (low, high) => Math.floor(between(low, high + 1)),
    power: (low, high) => 10 ** between(low, high),
    chance: (share) => next() < share,
  };
}

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
const pairs = (...xy) => times(xy.length / 2, (i) => xy.slice(2 * i, 2 * i + 2));
const box = (x0, y0, x1, y1) => pairs(x0, y0, x1, y0, x1, y1, x0, y1);

/** Each kind gives counter-clockwise loops within 3 of the origin, as `[points, index of the loop around it]`. */
export const KINDS = {
  sliver: (r) => [[pairs(0, 0, 1, 0, r.between(-0.5, 1.5), r.power(-9, -1))]],
  strip: (r) => [[pairs(0, 0, 1, 0, r.between(0.5, 1.5), r.power(-3, -1), r.between(-0.5, 0.4), r.power(-3, -1))]],
  fan(r) {
    const [count, hub] = [r.whole(3, 30), r.power(-3, -0.3)];
    return [[times(2 * count, (i) => polar(i % 2 ? hub : r.between(0.6, 1), (TURN * i) / (2 * count)))]];
  },
  comb(r) {
    const [count, share] = [r.whole(2, 10), r.power(-2, -0.3)];
    const width = (r.chance(0.5) ? share : 1 - share) / count;
    const tooth = (x, top) => pairs(x, 0, x, top, x - width, top, x - width, 0);
    return [
      [[...times(count, (i) => tooth(1 - i / count, r.between(0.02, 0.4))).flat(), ...pairs(-0.1, -0.1, 1, -0.1)]],
    ];
  },
  spiral(r) {
    const [turns, steps, fill] = [r.whole(1, 4), r.whole(5, 24), r.between(0.05, 0.95)];
    const arm = (lead) => times(turns * steps, (i) => polar((0.5 + lead + i / steps) / turns, (TURN * i) / steps));
    return [[[...arm(fill), ...arm(0).reverse()]]];
  },
  neck: (r) => [[pairs(0, 0, 1, 0, 1, 1, 0.6, 1, r.between(0.2, 0.8), r.power(-11, -2), 0.4, 1, 0, 1)]],
  touching(r) {
    const gap = r.power(-11, -2);
    const diamond = (x, y) => pairs(x, y, x + 0.2, y + 0.2, x, y + 0.4, x - 0.2, y + 0.2);
    return [[box(0, 0, 1, 1)], [diamond(0.5, gap), 0], [diamond(0.5, 0.4 + 2 * gap), 0]];
  },
  nested(r) {
    const [count, ratio] = [r.whole(3, 12), r.chance(0.5) ? r.power(-1.5, -0.2) : 1 - r.power(-2, -1)];
    const ring = (depth) => times(count, (i) => polar(ratio ** depth, (TURN * i) / count));
    return times(r.whole(2, 6), (depth) => [ring(depth), depth ? depth - 1 : undefined]);
  },
  collinear(r) {
    const cuts = () => [0, ...times(r.whole(0, 12), () => r.power(-r.whole(1, 8), 0)).sort((a, b) => a - b)];
    const sides = [(t) => [t, 0], (t) => [1, t], (t) => [1 - t, 1], (t) => [0, 1 - t]];
    return [[sides.flatMap((side) => cuts().map(side))]];
  },
  cocircular(r) {
    const count = r.whole(3, 100);
    const angles = times(count, (i) => (TURN * (i + (r.chance(0.1) ? 1 - r.power(-6, -1) : 0))) / count);
    return [[angles.map((angle) => polar(1, angle))]];
  },
  grid(r) {
    const count = r.whole(1, 5);
    const hole = (x, y) => [box(x / 8, y / 8, (x + 1) / 8, (y + 1) / 8), 0];
    const holes = times(count * count, (i) => hole(2 * (i % count) + 1, 2 * Math.floor(i / count) + 1));
    return [[box(0, 0, count / 4 + 1 / 8, count / 4 + 1 / 8)], ...holes];
  },
  jagged(r) {
    const count = r.whole(5, 60);
    return [[times(count, (i) => polar(r.power(-1.5, 0), (TURN * (i + r.between(0, 0.99))) / count))]];
  },
};

const side = (a, b, c) => -Math.sign(orient2d(...a, ...b, ...c));
const isWithin = (a, b, p) => [0, 1].every((k) => Math.min(a[k], b[k]) <= p[k] && p[k] <= Math.max(a[k], b[k]));
const liesOn = (a, b, p) => side(a, b, p) === 0 && isWithin(a, b, p);
const edgesOf = (points) => points.map((point, i) => [point, points[(i + 1) % points.length]]);

/** Rounding may fold a thin part over, so the loops are checked exactly. */
function isSimple(loops) {
  const edges = loops.flatMap(([points]) => edgesOf(points));
  const meets = ([a, b], [c, d]) =>
    (c !== a && c !== b && liesOn(a, b, c)) || (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0);
  const holds = (points, p) =>
    edgesOf(points).filter(([a, b]) => a[1] <= p[1] !== b[1] <= p[1] && side(a, b, p) > 0 === a[1] <= p[1]).length % 2;
  return (
    edges.every((edge) => edges.every((other) => !meets(edge, other))) &&
    loops.every(
      ([points, parent]) => doubledArea(points) > 0 && (parent === undefined || holds(loops[parent][0], points[0])),
    )
  );
}

const bits = new DataView(new ArrayBuffer(8));

/** A double times 2^400, as a whole number. */
function exactly(value) {
  bits.setFloat64(0, Math.abs(value));
  const word = bits.getBigUint64(0);
  return BigInt(Math.sign(value)) * (((word & (2n ** 52n - 1n)) | (2n ** 52n)) << ((word >> 52n) - 675n));
}

const doubledArea = (points) =>
  edgesOf(points.map((point) => point.map(exactly))).reduce((sum, [a, b]) => sum + a[0] * b[1] - a[1] * b[0], 0n);
const toArea = (doubled) => Number(doubled >> 400n) / 2 ** 401;

/** A geometry, with each region's exact area and how far the rounding of points on its boundary can change that. */
export function nastyPolygon(seed) {
  const kind = Object.keys(KINDS)[seed % Object.keys(KINDS).length];
  for (const r = randomFrom(seed); ;) {
    let loops = KINDS[kind](r);
    if (r.chance(0.3)) loops = [[box(-4, -4, 4, 4)], ...loops.map(([points, parent]) => [points, (parent ?? -1) + 1])];
    const [cos, sin] = polar(1, r.chance(0.7) ? r.between(0, TURN) : 0);
    const scale = r.chance(0.7) ? r.power(-30, 30) : 1;
    const single = r.chance(0.3);
    const [dx, dy] = polar(r.chance(0.4) ? r.power(0, single ? 4 : 9) : 0, r.between(0, TURN));
    const place = ([x, y]) =>
      [cos * x - sin * y + dx, sin * x + cos * y + dy].map((value) => (single ? Math.fround : Number)(scale * value));
    loops = loops.map(([points, parent]) => [points.map(place), parent]);
    if (!isSimple(loops)) continue;

    const regions = [];
    const areas = new Map();
    const patches = [];
    let [first, perimeter] = [0, 0];
    loops.forEach(([points, parent], i) => {
      const right = regions[parent] ?? 0;
      const left = (regions[i] = right && r.chance(0.6) ? 0 : i + 1);
      patches.push({
        kind: 'polyline',
        points: times(points.length + 1, (k) => first + (k % points.length)),
        left,
        right,
      });
      first += points.length;
      areas.set(left, doubledArea(points));
      areas.set(right, (areas.get(right) ?? 0n) - doubledArea(points));
      for (const [a, b] of edgesOf(points)) perimeter += Math.hypot(a[0] - b[0], a[1] - b[1]);
    });
    areas.delete(0);
    const points = loops.flatMap((loop) => loop[0]).flat();
    const slack = perimeter * Math.max(...points.map(Math.abs)) * 2 ** -51;
    return { kind, scale, geometry: { dimension: 2, points, patches }, areas, slack };
  }
}

/** What is wrong with a mesh of a nasty polygon, or undefined. */
export function faultOf({ areas, slack }, { points, cells, regions }) {
  const exact = Array.from(points, exactly);
  const found = new Map();
  for (let i = 0; i < regions.length; i++) {
    const [a, b, c] = [0, 1, 2].map((k) => 2 * cells[3 * i + k]);
    const doubled =
      (exact[b] - exact[a]) * (exact[c + 1] - exact[a + 1]) - (exact[b + 1] - exact[a + 1]) * (exact[c] - exact[a]);
    if (doubled <= 0n) return `cell ${i} is not positive`;
    found.set(regions[i], (found.get(regions[i]) ?? 0n) + doubled);
  }
  for (const region of new Set([...areas.keys(), ...found.keys()])) {
    const excess = toArea((found.get(region) ?? 0n) - (areas.get(region) ?? 0n));
    if (Math.abs(excess) > slack) return `region ${region} is off by ${excess}`;
  }
}
