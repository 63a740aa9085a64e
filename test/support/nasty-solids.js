/** A seeded generator of valid but awkward solids, each with its volume. */
import { randomNumbers, turned } from './boxes.js';

const range = (count) => [...Array(count).keys()];

/** Outward triangles between rings of equal length, closed by fans round two poles. */
function lathe(rings, bottom, top) {
  const n = rings[0].length;
  const points = [...rings.flat(), bottom, top];
  const at = (ring, i) => ring * n + (i % n);
  const triangles = range(n).flatMap((i) => [
    [points.length - 2, at(0, i + 1), at(0, i)],
    [points.length - 1, at(rings.length - 1, i), at(rings.length - 1, i + 1)],
    ...range(rings.length - 1).flatMap((r) => [
      [at(r, i), at(r, i + 1), at(r + 1, i + 1)],
      [at(r, i), at(r + 1, i + 1), at(r + 1, i)],
    ]),
  ]);
  return { points, triangles };
}

const ring = (radii, z, twist = 0) =>
  radii.map((r, i) => [Math.cos, Math.sin].map((f) => r * f(twist + (2 * Math.PI * i) / radii.length)).concat(z));

const between = (random, low, high) => low + Math.floor((high - low + 1) * random());
const mapped = ({ points, ...rest }, move) => ({ ...rest, points: points.map(move) });
const inverted = (shape) => ({ ...shape, triangles: shape.triangles.map((corners) => corners.toReversed()) });

function joined(...shapes) {
  const [points, triangles] = [[], []];
  for (const shape of shapes) {
    triangles.push(...shape.triangles.map((corners) => corners.map((v) => v + points.length)));
    points.push(...shape.points);
  }
  return { points, triangles };
}

/** Cuts a counter-clockwise polygon into triangles, ear by ear. `pick` chooses among the corners that are left. */
function clipped(polygon, pick) {
  const turn = (...corners) => {
    const [p, q, r] = corners.map((v) => polygon[v]);
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  };
  const [left, triangles] = [range(polygon.length), []];
  for (let i = 0; left.length > 2; i++) {
    const [a, b, c] = [0, 1, 2].map((k) => left[(i + k) % left.length]);
    const blocks = (v) => ![a, b, c].includes(v) && Math.min(turn(a, b, v), turn(b, c, v), turn(c, a, v)) > -1e-5;
    if (i > 1e4) throw new Error('the polygon has no ear');
    if (turn(a, b, c) < 1e-5 || left.some(blocks)) continue;
    triangles.push([a, b, c]);
    left.splice(left.indexOf(b), 1);
    i = pick(left.length) - 1;
  }
  return triangles;
}

/** A prism whose caps are each a fan, a strip or cut at random, and whose walls have diagonals either way. */
function extruded(polygon, height, random) {
  const n = polygon.length;
  const cap = () =>
    clipped(polygon, [() => 0, (left) => left - 1, (left) => between(random, 0, left)][between(random, 0, 2)]);
  const bias = random() < 0.5 ? 1 : 0.5;
  const walls = range(n).flatMap((a) => {
    const quad = [a, (a + 1) % n, n + ((a + 1) % n), n + a];
    return (random() < bias ? ['012', '023'] : ['013', '123']).map((half) => [...half].map((k) => quad[k]));
  });
  return {
    points: [0, height].flatMap((z) => polygon.map(([x, y]) => [x, y, z])),
    triangles: [...cap().map((t) => t.toReversed()), ...cap().map((t) => t.map((v) => v + n)), ...walls],
  };
}

const box = (low, high, random) =>
  mapped(
    extruded(
      ['00', '10', '11', '01'].map((corner) => [...corner].map(Number)),
      1,
      random,
    ),
    (point) => point.map((x, k) => (x ? high[k] : low[k])),
  );

/** The faces between the cubes of a grid that differ in `regionAt`: their corners, and the regions behind and before. */
function gridFaces(size, regionAt) {
  const at = (cube) => (cube.every((i) => i >= 0 && i < size) ? regionAt(cube) : 0);
  return range(3 * (size + 1) ** 3).flatMap((i) => {
    const axis = i % 3;
    const cube = [0, 1, 2].map((k) => Math.floor(i / 3 / (size + 1) ** k) % (size + 1));
    const [back, front] = [at(cube.with(axis, cube[axis] - 1)), at(cube)];
    const corners = ['000', '010', '011', '001'].map((step) =>
      cube.map((x, k) => x + Number(step[(k - axis + 3) % 3])),
    );
    return back === front ? [] : [{ corners, back, front }];
  });
}

/** Each face as two triangles with points of their own, as in an STL file. With `named`, they state their regions. */
function tiled(faces, random, named) {
  const shape = { points: [], triangles: [], sides: named ? [] : undefined };
  for (const { corners, back, front } of faces) {
    for (const half of random() < 0.5 ? ['012', '023'] : ['013', '123']) {
      const triangle = [...half].map((k) => shape.points.push(corners[k]) - 1);
      shape.triangles.push(named || back ? triangle : triangle.reverse());
      shape.sides?.push({ back, front });
    }
  }
  return shape;
}

/** Moves the planes of a grid apart by the given widths. */
const spaced = (shape, widths) =>
  mapped(shape, (point) => point.map((i, k) => range(i).reduce((sum, j) => sum + widths(j, k), 0)));

const SHAPES = {
  'twisted prism': (random) => {
    const radii = Array(3 + Math.floor(5 * random())).fill(1);
    const height = 0.2 + 2 * random();
    return lathe([ring(radii, 0), ring(radii, height, 0.6 * random())], [0, 0, 0], [0, 0, height]);
  },
  'star plate': (random) => {
    const radii = range(5 + Math.floor(12 * random())).map(() => 0.15 + random());
    const height = 10 ** (-1.5 * random());
    return lathe([ring(radii, 0), ring(radii, height)], [0, 0, 0], [0, 0, height]);
  },
  spindle: (random) => {
    const radius = 10 ** (2.5 * random() - 2);
    return lathe([ring(Array(3 + Math.floor(30 * random())).fill(radius), 0)], [0, 0, -0.3 * random()], [0, 0, 1]);
  },
  globe: (random) => {
    const [count, around, roughness] = [
      2 + Math.floor(6 * random()),
      4 + Math.floor(9 * random()),
      random() < 0.5 ? 0 : 0.6,
    ];
    const rings = range(count).map((r) => {
      const latitude = Math.PI * ((r + 1) / (count + 1) - 0.5);
      return ring(Array(around).fill(Math.cos(latitude)), Math.sin(latitude)).map((point) => {
        const scale = 1 - roughness * random();
        return point.map((x) => scale * x);
      });
    });
    return lathe(rings, [0, 0, -1], [0, 0, 1]);
  },
  'pinched cup': (random) => {
    const radii = Array(4 + Math.floor(8 * random())).fill(1);
    const gap = 10 ** (-1 - 4 * random());
    return lathe([ring(radii, 0), ring(radii, 1)], [0, 0, 0], [0, 0, gap]);
  },
  // Unit cubes that may touch along edges and at corners, and enclose cavities.
  voxels: (random) => {
    const filled = range(27).map((i) => Number(i === 0 || random() < 0.6));
    return tiled(
      gridFaces(3, ([i, j, k]) => filled[i + 3 * j + 9 * k]),
      random,
    );
  },
  // Each wall folds inwards, so that no tetrahedron on its own corners fits inside.
  schonhardt: (random) => {
    const n = between(random, 3, 12);
    const twist = (Math.PI / 2 - Math.PI / n) * (0.05 + 1.85 * random());
    const { points, triangles } = extruded(ring(Array(n).fill(1), 0), 10 ** (2 * random() - 1), () => 0);
    const top = ring(Array(n).fill(1), points[n][2], twist);
    return { points: [...points.slice(0, n), ...top], triangles };
  },
  // Two sets of notches whose edges all but meet on a saddle. It takes a square number of convex pieces.
  chazelle: (random) => {
    const n = between(random, 2, 7);
    const gap = 10 ** (-0.5 - 3 * random());
    const places = range(n).map((i) => (2 * (i + 0.5)) / n - 1);
    const notches = (lift) =>
      places.map((s) =>
        mapped(
          extruded(
            [
              [-0.4 / n, -2],
              [0.4 / n, -2],
              [0, 0],
            ],
            1,
            random,
          ),
          ([u, w, v]) => lift(s + u, 2 * v - 1, w === 0 ? s * (2 * v - 1) : w),
        ),
      );
    return joined(
      box([-1.2, -1.2, -2.3], [1.2, 1.2, 2.6], random),
      ...notches((s, t, z) => [s, t, z]),
      ...notches((s, t, z) => [t, s, z === -2 ? 2.4 : z + gap]),
    );
  },
  'thin plate': (random) => {
    const radii = range(between(random, 4, 40)).map(() => 0.3 + random());
    return extruded(ring(radii, 0), 10 ** (-1 - 3 * random()), random);
  },
  // Cocircular points under long triangles that a Delaunay mesh has none of.
  'fanned disc': (random) => extruded(ring(Array(between(random, 8, 90)).fill(1), 0), 10 ** (3 * random() - 2), random),
  comb: (random) => {
    const [teeth, slit] = [between(random, 2, 8), 10 ** (-0.3 - 2.5 * random())];
    const top = range(teeth).flatMap((i) => {
      const [x, height] = [teeth - i, 1 + 3 * random()];
      return [
        [x, height],
        [x - 1 + slit, height + random()],
        [x - 1 + slit / 2, 0.2 + 0.5 * random()],
      ];
    });
    return extruded([[0, 0], [teeth, 0], ...top], 10 ** (2 * random() - 1), random);
  },
  needle: (random) => {
    const radii = range(between(random, 3, 12)).map(() => 0.5 + random());
    const [length, taper] = [10 ** (1 + 2.5 * random()), 0.1 + random()];
    return mapped(extruded(ring(radii, 0), length, random), ([x, y, z]) => (z ? [taper * x, taper * y, z] : [x, y, z]));
  },
  lattice: (random) => {
    const [size, bar] = [random() < 0.7 ? 3 : 5, 10 ** (-2 * random())];
    const faces = gridFaces(size, (cube) => Number(cube.filter((i) => i % 2).length < 2));
    return spaced(tiled(faces, random), (i) => (i % 2 ? 1 : bar));
  },
  // A face over a face, a tip over a face, or an edge across an edge.
  'near miss': (random) => {
    const gap = 10 ** (-1 - 3.5 * random());
    const wedge = (side) =>
      extruded(
        [
          [0, 0],
          [side, side],
          [-side, side],
        ],
        2,
        random,
      );
    const slab = box([-1, -1, -1], [1, 1, 0], random);
    const [x, y] = [random() - 0.5, random() - 0.5];
    return [
      () => joined(slab, box([x, y, gap], [x + 1.3, y + 0.4, 1], random)),
      () => joined(slab, lathe([ring(Array(between(random, 3, 20)).fill(1), 0.1 + random())], [x, y, gap], [0, 0, 2])),
      () =>
        joined(
          mapped(wedge(1), ([u, w, v]) => [v - 1, u, w + gap]),
          mapped(wedge(-1), ([u, w, v]) => [-u, v - 1, w]),
        ),
    ][between(random, 0, 2)]();
  },
  torus: (random) => {
    const [m, n, tube, skew] = [
      between(random, 6, 24),
      between(random, 3, 10),
      0.05 + 0.6 * random(),
      between(random, 0, 1),
    ];
    const points = range(m * n).map((v) => {
      const [u, w] = [(2 * Math.PI * Math.floor(v / n)) / m, (2 * Math.PI * (v % n)) / n];
      const radius = 1 + tube * Math.cos(w);
      return [radius * Math.cos(u), radius * Math.sin(u), tube * Math.sin(w) + 0.3 * skew * Math.sin(2 * u)];
    });
    const at = (v, i, j) => ((Math.floor(v / n) + i) % m) * n + ((v + j) % n);
    return {
      points,
      triangles: range(m * n).flatMap((v) => [
        [v, at(v, 1, 0), at(v, 1, 1)],
        [v, at(v, 1, 1), at(v, 0, 1)],
      ]),
    };
  },
  // Thin shells within one another, every other one a cavity.
  onion: (random) => {
    const [skin, ratio] = [SHAPES.globe(random), 1 - 10 ** (-0.5 - 2.5 * random())];
    const layers = range(between(random, 2, 4)).map((i) => mapped(skin, (point) => point.map((x) => x * ratio ** i)));
    return joined(...layers.map((layer, i) => (i % 2 ? inverted(layer) : layer)));
  },
  regions: (random) => {
    const regions = range(27).map((i) => (i === 0 ? 1 : between(random, 0, 3)));
    const widths = range(9).map(() => (random() < 0.7 ? 1 : 10 ** (-2 * random())));
    const faces = gridFaces(3, ([i, j, k]) => regions[i + 3 * j + 9 * k]);
    return spaced(tiled(faces, random, true), (i, k) => widths[3 * k + i]);
  },
};

/** The first seeds keep to the first shapes, whose quality meshes are small. */
const [MILD_SEEDS, MILD_SHAPES] = [60, 6];

/** The volume of all regions together, summed without rounding. */
function volumeOf(points, triangles, sides) {
  const unit = 2 ** (Math.ceil(Math.log2(Math.max(...points.map(Math.abs)))) - 120);
  const at = (v) => range(3).map((k) => BigInt(Math.round(points[3 * v + k] / unit)));
  let sum = 0n;
  triangles.forEach((corners, t) => {
    const [a, b, c] = corners.map(at);
    const sign = BigInt(sides ? Math.sign(sides[t].back) - Math.sign(sides[t].front) : 1);
    for (const k of range(3)) sum += sign * a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
  });
  return (Number(sum) / 6) * unit ** 3;
}

/** The solid for a seed: at random turned, scaled by 1e-30 to 1e30, moved far and rounded to float32. */
export function nastySolid(seed) {
  const random = randomNumbers(seed);
  const [name, shape] = Object.entries(SHAPES)[seed % (seed < MILD_SEEDS ? MILD_SHAPES : Object.keys(SHAPES).length)];
  const { triangles, sides, ...made } = shape(random);
  const placed = random() < 0.75 ? turned({ points: made.points.flat() }, seed).points : made.points.flat();
  const scale = [1, 10 ** (8 * random() - 4), 10 ** (60 * random() - 30)][between(random, 0, 2)];
  const isSingle = random() < 0.5;
  // Rounding must stay well below the narrowest gap.
  const shift = random() < 0.3 ? 0 : 3 * random() * (isSingle ? 1 : 10 ** (6 * random()));
  const points = placed.map((x) => (isSingle ? Math.fround : Number)(scale * (x + shift)));
  const surface = sides
    ? { facets: triangles.map((loop, t) => ({ loops: [loop], ...sides[t] })) }
    : { triangles: triangles.flat() };
  return { name, geometry: { dimension: 3, points, ...surface }, volume: volumeOf(points, triangles, sides) };
}
