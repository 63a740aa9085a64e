/** Poor tetrahedral meshes of known domains, built without the mesher, and what an improvement must keep of them. */
import * as assert from 'uvu/assert';
import { dihedralAngles, measureSolid, randomNumbers, turned } from './boxes.js';
import { grid, itemsOf, keyOf, sizeOf } from './grids.js';
import { minus } from './surfaces.js';

/** Each domain gives the region of an octant of the unit cube, or 0, from a 0 or 1 for each axis. */
export const DOMAINS = {
  cube: { regionOf: () => 1 },
  regions: { regionOf: (x, y, z) => (x ? 2 + y * z : 1) },
  baffle: { regionOf: () => 1, baffle: true },
  'bodies on an edge': { regionOf: (x, y) => +(x === y) },
  'bodies on a point': { regionOf: (x, y, z) => +(x === y && y === z) },
};

/** The faces of some cells, each with the cells that have it. */
export function facesOf(cells) {
  const faces = new Map();
  cells.forEach((cell, i) =>
    cell.forEach((_, k) => {
      const face = cell.toSpliced(k, 1);
      faces.set(keyOf(face), { face, sides: [...(faces.get(keyOf(face))?.sides ?? []), i] });
    }),
  );
  return [...faces.values()];
}

/** Pushes the vertices about until some cells are nearly flat. Those on the planes of the octants stay on them. */
function jitter(places, cells, n, random) {
  places.forEach((place, v) => {
    const star = cells.filter((cell) => cell.includes(v));
    for (let tries = 0; tries < 10; tries++) {
      places[v] = place.map((x) => (x % (n / 2) ? x + 1.2 * (random() - 0.5) : x));
      if (star.every((cell) => sizeOf(cell.map((w) => places[w])) > 0.005)) return;
    }
    places[v] = place;
  });
}

/**
 * A domain cut into n steps a side, jittered, and turned unless the seed is 0. An outer face's tag tells its plane and
 * its side of y = 1/2, so that tags also meet within a plane. The baffle has tag 99, and lies on z = 1/2 where x < 1/2.
 */
export function roughSolid({ regionOf, baffle }, seed, n = 4) {
  const whole = grid(3, n);
  const sites = itemsOf(whole.points, 3);
  const octantOf = (vertices) => [0, 1, 2].map((k) => +vertices.some((v) => sites[v][k] > n / 2));
  const cells = itemsOf(whole.cells, 4).filter((cell) => regionOf(...octantOf(cell)));
  const regions = cells.map((cell) => regionOf(...octantOf(cell)));
  const [boundary, interfaces] = [0, 1].map(() => ({ faces: [], tags: [] }));
  for (const { face, sides } of facesOf(cells)) {
    const axis = [0, 1, 2].findIndex((k) => face.every((v) => sites[v][k] === sites[face[0]][k]));
    const level = (2 * sites[face[0]][axis]) / n;
    const [x, y] = octantOf(face);
    const add = (list, tag) => list.faces.push(...face) && list.tags.push(tag);
    if (sides.length === 1) add(boundary, 1 + 6 * axis + 2 * level + y);
    else if (regions[sides[0]] !== regions[sides[1]]) add(interfaces, 50 + y);
    else if (baffle && axis === 2 && level === 1 && !x) add(interfaces, 99);
  }
  const places = [...sites];
  jitter(places, cells, n, randomNumbers(seed));
  const unit = { points: places.flat().map((x) => x / n) };
  const typed = ({ faces, tags }) => ({ faces: Int32Array.from(faces), tags: Int32Array.from(tags) });
  return {
    ...whole,
    points: Float64Array.from((seed ? turned(unit, seed) : unit).points),
    cells: Int32Array.from(cells.flat()),
    regions: Int32Array.from(regions),
    boundary: typed(boundary),
    interfaces: typed(interfaces),
  };
}

/** The mesh with every point mapped. */
export const warped = (mesh, map) => ({ ...mesh, points: Float64Array.from(itemsOf(mesh.points, 3).flatMap(map)) });

/** The coordinates of the corners of each cell or face in a flat list. */
export const placesOf = ({ points }, flat, width) =>
  itemsOf(flat, width).map((item) => item.map((v) => [...points.subarray(3 * v, 3 * v + 3)]));

export const dihedralsOf = (mesh) => placesOf(mesh, mesh.cells, 4).map(dihedralAngles);

/** Every outer and inner wall by its tag and its corners' coordinates. */
export const wallsOf = (mesh) =>
  [mesh.boundary, mesh.interfaces]
    .flatMap(({ faces, tags }) => placesOf(mesh, faces, 3).map((face, i) => `${tags[i]}: ${face.sort().join(' ')}`))
    .sort();

/** The volume of each region and the area of each tag, with their first moments, which tell where they are. */
function momentsOf(mesh) {
  const moments = {};
  const add = (name, size, corners) => {
    const centre = [0, 1, 2].map((k) => corners.reduce((sum, p) => sum + p[k], 0) / corners.length);
    [1, ...centre].forEach(
      (x, k) => (moments[`${name}, moment ${k}`] = (moments[`${name}, moment ${k}`] ?? 0) + size * x),
    );
  };
  placesOf(mesh, mesh.cells, 4).forEach((cell, i) => add(`region ${mesh.regions[i]}`, sizeOf(cell), cell));
  for (const { faces, tags } of [mesh.boundary, mesh.interfaces]) {
    placesOf(mesh, faces, 3).forEach((face, i) => {
      const shadows = [0, 1, 2].map((k) => sizeOf(face.map((p) => minus(p, face[0]).toSpliced(k, 1))));
      add(`tag ${tags[i]}`, Math.hypot(...shadows), face);
    });
  }
  return moments;
}

/** Requires a valid mesh in which every region and tag is as large as it was, and in the same place. */
export function assertSameDomain(mesh, given, slack = 1e-12) {
  assert.is(measureSolid(mesh).inverted, 0);
  const faces = facesOf(itemsOf(mesh.cells, 4));
  assert.ok(faces.every(({ sides }) => sides.length <= 2));
  assert.is(faces.filter(({ sides }) => sides.length === 1).length, mesh.boundary.tags.length);
  const [found, wanted] = [mesh, given].map(momentsOf);
  assert.equal(Object.keys(found).sort(), Object.keys(wanted).sort());
  for (const name in wanted) {
    assert.ok(Math.abs(found[name] - wanted[name]) <= slack, `${name}: ${found[name]} should be ${wanted[name]}`);
  }
}
