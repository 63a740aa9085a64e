/** Shapes with known distances, placed at random in small meshes, and an audit of what insertion makes of them. */
import * as assert from 'uvu/assert';
import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { generatePlanar } from '../../dist/src/pipeline/generate/planar.js';
import { generateSolid } from '../../dist/src/pipeline/generate/solid.js';
import { insertShapes } from '../../dist/src/pipeline/insert/shapes.js';
import { Run } from '../../dist/src/pipeline/run.js';
import { resolveSettings } from '../../dist/src/pipeline/options/settings.js';
import { Team } from '../../dist/threads/team.js';
import { cubeWithCore, randomNumbers, unitCube } from './boxes.js';
import { grid, itemsOf, keyOf, sizeOf } from './grids.js';
import { cylinder, sphere } from './round-solids.js';

const runOf = (options, dimension, job) =>
  new Run(new Team(), resolveSettings({ threads: 1, ...options }, dimension, job));

/** These work on this thread, which is quicker for small meshes. */
export const insertedHere = (mesh, shapes, options = {}) =>
  insertShapes(conformMesh(mesh), [shapes].flat(), runOf(options, mesh.dimension, 'insert'));
export const meshedHere = (geometry, size) =>
  (geometry.dimension === 2 ? generatePlanar : generateSolid)(geometry, runOf({ size }, geometry.dimension));

const minus = (a, b) => a.map((x, k) => x - b[k]);
const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
export const gap = (a, b) => Math.hypot(...minus(a, b));

/** The length of an edge, or the area of a triangle. */
export function measureOf([origin, ...others]) {
  const [u, v] = others.map((point) => minus(point, origin));
  return v ? Math.hypot(...[0, 1, 2].map((k) => u[k] * v.at(k - 1) - v[k] * u.at(k - 1))) / 2 : Math.hypot(...u);
}

export const moved = (mesh, place) => ({
  ...mesh,
  points: Float64Array.from(itemsOf(mesh.points, mesh.dimension).flatMap(place)),
});

/** The unit square or cube in n steps a side, with a second region from the first step on. */
export function unitGrid(dimension, n) {
  const mesh = moved(grid(dimension, n), (point) => point.map((x) => x / n));
  return { ...mesh, boundary: { ...mesh.boundary, tags: mesh.boundary.tags.map((tag) => Math.min(tag, 2)) } };
}

export const polyline = (points, closed = false) => ({
  dimension: 2,
  points: points.flat(),
  patches: [{ kind: 'polyline', points: closed ? [...points.keys(), 0] : [...points.keys()] }],
});

export const circle = (centre, radius) => ({
  dimension: 2,
  points: centre,
  patches: [{ kind: 'circle', center: 0, radius }],
});

export const ball = (centre, radius) => moved(sphere(12, radius), (point) => point.map((x, k) => x + centre[k]));

/** The image of the unit square, as n by n pairs of triangles. */
export function sheet(place, n = 1) {
  const steps = [...Array(n + 1).keys()];
  const squares = steps.slice(1).flatMap((_, i) => steps.slice(1).map((_, j) => (n + 1) * i + j));
  return {
    dimension: 3,
    points: steps.flatMap((i) => steps.flatMap((j) => place(i / n, j / n))),
    triangles: squares.flatMap((v) => [v, v + n + 1, v + n + 2, v, v + n + 2, v + 1]),
  };
}

const sided = (geometry, ...sides) => geometry.patches.map((patch, i) => ({ ...patch, ...sides[i] }));
// prettier-ignore
const UNIT_SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]];
const squareWith = (inner) => ({
  dimension: 2,
  points: [...UNIT_SQUARE.flat(), 0.5, 0.5],
  patches: [
    ...sided(polyline(UNIT_SQUARE, true), { left: 1, right: 0, tag: 1 }),
    { kind: 'circle', center: 4, radius: 0.2, right: 1, ...inner },
  ],
});

/** Meshes in the unit box, each made once. Those of grids have vertices at all multiples of their step. */
const BASES = {
  2: [
    { name: 'grid', step: 1 / 8, make: () => unitGrid(2, 8) },
    { name: 'hole', make: () => meshedHere(squareWith({ left: 0, tag: 2 }), 0.07) },
    { name: 'inclusion', make: () => meshedHere(squareWith({ left: 2 }), 0.07) },
  ],
  3: [
    { name: 'grid', step: 1 / 5, make: () => unitGrid(3, 5) },
    { name: 'cube', make: () => meshedHere(unitCube(), 0.18) },
    { name: 'core', make: () => meshedHere(cubeWithCore(), 0.2) },
    {
      name: 'ball',
      make: () =>
        meshedHere(
          moved(sphere(4, 0.55), (point) => point.map((x) => x + 0.5)),
          0.2,
        ),
    },
  ],
};

/** Each kind gives a shape about the origin, with the distance from it of a point. Open ones reach r from there. */
const KINDS = {
  2: {
    circle: (r) => ({ shape: circle([0, 0], r), off: (p) => Math.hypot(...p) - r, closed: true }),
    segment: (r) => ({
      shape: polyline([
        [-r, 0],
        [r, 0],
      ]),
      off: ([, y]) => y,
    }),
    line: () => ({
      shape: polyline([
        [-3, 0],
        [3, 0],
      ]),
      off: ([, y]) => y,
    }),
    square: (r) => ({
      shape: polyline(
        UNIT_SQUARE.map((p) => p.map((x) => r * (2 * x - 1))),
        true,
      ),
      off: (p) => Math.max(...p.map(Math.abs)) - r,
      closed: true,
    }),
    wave: (r) => {
      const height = (x) => 0.2 * r * Math.sin((3 * x) / r);
      const xs = Array.from({ length: 301 }, (_, i) => r * (i / 75 - 2));
      return { shape: polyline(xs.map((x) => [x, height(x)])), off: ([x, y]) => y - height(x) };
    },
  },
  3: {
    ball: (r) => ({ shape: ball([0, 0, 0], r), off: (p) => Math.hypot(...p) - r, closed: true }),
    plate: (r) => ({ shape: sheet((u, v) => [r * (2 * u - 1), r * (2 * v - 1), 0]), off: (p) => p[2] }),
    plane: () => ({ shape: sheet((u, v) => [4 * u - 2, 4 * v - 2, 0]), off: (p) => p[2] }),
    box: (r) => ({
      shape: moved(unitCube(), (p) => p.map((x) => r * (2 * x - 1))),
      off: (p) => Math.max(...p.map(Math.abs)) - r,
      closed: true,
    }),
    can: (r) => ({
      shape: moved(cylinder(2, 48), ([x, y, z]) => [r * x, r * y, r * (z - 1)]),
      off: ([x, y, z]) => Math.max(Math.hypot(x, y), Math.abs(z)) - r,
      closed: true,
    }),
    saddle: (r) => {
      const height = (x, y) => (0.3 * x * y) / r;
      const place = (x, y) => [x, y, height(x, y)];
      return {
        shape: sheet((u, v) => place(r * (3 * u - 1.5), r * (3 * v - 1.5)), 16),
        off: ([x, y, z]) => z - height(x, y),
      };
    },
  },
};

function randomAxes(dimension, random, isAligned) {
  const axes = [];
  const first = Math.floor(dimension * random());
  for (let i = 0; i < dimension; i++) {
    const guess = Array.from({ length: dimension }, (_, k) =>
      isAligned ? +(k === (first + i) % dimension) : random() - 0.5,
    );
    const rest = axes.reduce(
      (left, axis) =>
        minus(
          left,
          axis.map((x) => x * dot(left, axis)),
        ),
      guess,
    );
    axes.push(rest.map((x) => x / Math.hypot(...rest)));
  }
  return axes;
}

/**
 * A third of the placements are aligned: they lie along the axes, with centre and radius at multiples of a step, so
 * that they pass through vertices, run along faces and end on the boundary. Some of those are off by rounding.
 */
export function placement(dimension, seed) {
  const random = randomNumbers(7919 * seed + 13);
  const pick = (list) => list[Math.floor(random() * list.length)];
  random();
  const base = pick(BASES[dimension]);
  const [kind, make] = pick(Object.entries(KINDS[dimension]));
  const isAligned = random() < 1 / 3;
  const step = base.step ?? 0.25;
  const snapped = (x) => (isAligned ? step * Math.max(1, Math.round(x / step)) : x);
  const noise = isAligned ? pick([0, 0, 1e-15, 1e-8, 1e-5]) : 0;
  const centre = Array.from({ length: dimension }, () => snapped(0.15 + 0.7 * random()) + noise * (random() - 0.5));
  const { shape, off, closed } = make(snapped(0.1 + 0.3 * random()));
  const axes = randomAxes(dimension, random, isAligned);
  const local = (point) => axes.map((axis) => dot(axis, minus(point, centre)));
  return {
    name: `${dimension}D seed ${seed}: ${isAligned ? 'aligned ' : ''}${kind} in ${base.name}`,
    mesh: (base.mesh ??= base.make()),
    shape: moved(shape, (p) =>
      centre.map(
        (x, k) =>
          x +
          dot(
            p,
            axes.map((axis) => axis[k]),
          ),
      ),
    ),
    off: (point) => off(local(point)),
    closed,
  };
}

/** The faces of a mesh's walls as lists of points, by tag. */
export function wallsOf(mesh) {
  const points = itemsOf(mesh.points, mesh.dimension);
  const walls = new Map();
  for (const { faces, tags } of [mesh.boundary, mesh.interfaces]) {
    itemsOf(faces, mesh.dimension).forEach((face, i) => {
      if (!walls.has(tags[i])) walls.set(tags[i], []);
      walls.get(tags[i]).push(face.map((v) => points[v]));
    });
  }
  return walls;
}

export function cellsOf({ dimension, points, cells }) {
  const places = itemsOf(points, dimension);
  return itemsOf(cells, dimension + 1).map((cell) => cell.map((v) => places[v]));
}

export const total = (items, measure) => items.reduce((sum, item) => sum + measure(item), 0);
export const regionSize = (mesh, region) =>
  total(
    cellsOf(mesh).filter((_, i) => mesh.regions[i] === region),
    sizeOf,
  );

export function assertNear(found, wanted, tolerance, what) {
  assert.ok(Math.abs(found - wanted) <= tolerance * Math.abs(wanted), `${what} is ${found}, not ${wanted}`);
}

/** Cells are positive and meet face to face, walls are faces of theirs, and the old domain and tags keep their size. */
export function assertSound(mesh, old) {
  const { dimension } = mesh;
  const sides = new Map();
  itemsOf(mesh.cells, dimension + 1).forEach((cell, i) => {
    for (const key of cell.map((_, k) => keyOf(cell.toSpliced(k, 1))))
      sides.set(key, [...(sides.get(key) ?? []), mesh.regions[i]]);
  });
  for (const [count, { faces }] of [
    [1, mesh.boundary],
    [2, mesh.interfaces],
  ]) {
    for (const key of itemsOf(faces, dimension).map(keyOf)) {
      assert.is(sides.get(key)?.length, count, 'a wall is no face of the cells');
      sides.delete(key);
    }
  }
  assert.ok(
    [...sides.values()].every((pair) => pair.length === 2 && pair[0] === pair[1]),
    'a wall is missing',
  );
  const sizes = cellsOf(mesh).map(sizeOf);
  assert.ok(
    sizes.every((size) => size > 0),
    'a cell is not positive',
  );
  assertNear(total(sizes, Number), total(cellsOf(old), sizeOf), 1e-9, 'the total size');
  const walls = wallsOf(mesh);
  for (const [tag, faces] of wallsOf(old)) {
    if (tag !== 0) assertNear(total(walls.get(tag), measureOf), total(faces, measureOf), 1e-9, `tag ${tag}`);
  }
}

/** The faces with tags that the old mesh lacks. */
export function insertedFaces(mesh, old) {
  const known = wallsOf(old);
  return [...wallsOf(mesh)].flatMap(([tag, faces]) => (tag === 0 || known.has(tag) ? [] : faces));
}

/** `place` takes the vertices with one tag to those with another, and the faces to the faces. */
export function assertMatch(mesh, tag, other, place) {
  const [faces, targets] = [tag, other].map((own) => wallsOf(mesh).get(own));
  const points = targets.flat();
  const numberOf = (point) => points.findIndex((known) => gap(known, point) < 1e-5);
  const keysOf = (list, map) => list.map((face) => keyOf(face.map((point) => numberOf(map(point))))).sort();
  assert.equal(
    keysOf(faces, place),
    keysOf(targets, (point) => point),
  );
}

/** Inserts a placement and audits the result. Returns it, with the distance of the vertex that is farthest off. */
export function audited({ mesh: old, shape, off, closed }) {
  const mesh = insertedHere(old, shape);
  assertSound(mesh, old);
  const stray = insertedFaces(mesh, old)
    .flat()
    .reduce((most, point) => Math.max(most, Math.abs(off(point))), 0);
  const depths = new Map();
  cellsOf(mesh).forEach((cell, i) => {
    const depth = off(cell[0].map((_, k) => total(cell, (point) => point[k]) / cell.length));
    if (Math.abs(depth) < 0.03 || !closed) return;
    assert.is(depths.get(mesh.regions[i]) ?? depth < 0, depth < 0, 'a region is on both sides of the shape');
    depths.set(mesh.regions[i], depth < 0);
  });
  return { mesh, stray };
}
