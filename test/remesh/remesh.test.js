import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate } from '../../dist/src/index.js';
import { remesh } from '../../dist/src/remesh/remesh.js';
import { SmoothSurface } from '../../dist/src/surface/smooth-surface.js';
import { nastySolid } from '../support/nasty-solids.js';
import { cylinder, revolved, sphere, together } from '../support/round-solids.js';
import { box, cube, minus, sided, solid, sum } from '../support/surfaces.js';

const mesh = (geometry, options) => generate(geometry, { remesh: true, threads: 1, ...options });
const below = (value, limit) => assert.ok(value < limit, `${value} is not under ${limit}`);
const greatest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const mean = (corners) => [0, 1, 2].map((k) => sum(corners.map((corner) => corner[k])) / corners.length);
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const distance = (a, b) => Math.hypot(...minus(a, b));
const edgeLengths = (faces) => faces.flatMap(([a, b, c]) => [distance(a, b), distance(b, c), distance(c, a)]);
const meanEdge = (faces) => sum(edgeLengths(faces)) / (3 * faces.length);

/** The places of the corners of each item in a flat list. */
const placesOf = (points, flat, width) =>
  Array.from({ length: flat.length / width }, (_, i) =>
    [...flat.subarray(width * i, width * (i + 1))].map((v) => [...points.subarray(3 * v, 3 * v + 3)]),
  );
const facesOf = ({ points, boundary }, tag) =>
  placesOf(points, boundary.faces, 3).filter((_, i) => tag === undefined || boundary.tags[i] === tag);
const coneVolume = (apex, ...face) => {
  const [a, b, c] = face.map((corner) => minus(corner, apex));
  return sum(cross(a, b).map((value, k) => value * c[k])) / 6;
};
const volumeOf = ({ points, cells, regions }, region) =>
  sum(placesOf(points, cells, 4).map((cell, i) => ((region ?? regions[i]) === regions[i] ? coneVolume(...cell) : 0)));
const enclosedBy = ({ points, triangles }) =>
  sum(placesOf(points, triangles, 3).map((face) => coneVolume([0, 0, 0], ...face)));
const hasNote = ({ report }, pattern) => assert.match(report.notes.join('\n'), pattern);
const hasPoint = ({ points }, place) =>
  placesOf(
    points,
    new Int32Array(points.length / 3).map((_, v) => v),
    1,
  ).some(([point]) => distance(point, place) === 0);

test('refines a coarse sphere to a rounder one, and states how far the mesh is from it', async () => {
  const result = await mesh(sphere(5), { absoluteTolerance: 0.004 });
  const faces = facesOf(result);
  below(greatest(faces.flat().map((corner) => Math.hypot(...corner) - 1)), 0.002);
  const sag = greatest(faces.map((face) => Math.hypot(...mean(face)) - 1));
  const stated = +/smooth surface is ([\d.e-]+), within/.exec(result.report.notes.join())[1];
  assert.ok(stated <= 0.004 && Math.abs(stated - sag) < 0.002, `${stated} for ${sag}`);
  below(1 - volumeOf(result) / ((4 * Math.PI) / 3), 0.01);
  below(15, result.report.angles.least);
});

test('coarsens a dense sphere as far as the tolerance allows', async () => {
  const faces = facesOf(await mesh(sphere(30), { tolerance: 0.01 }));
  below(faces.length, 400);
  below(greatest(faces.map((face) => Math.hypot(...mean(face)) - 1)), 0.01 * 2 * Math.sqrt(3));
});

test('keeps a spike that is higher than the tolerance', async () => {
  const geometry = sphere(16);
  const [x, y, z] = geometry.points.subarray(150, 153);
  geometry.points.set([1.06 * x, 1.06 * y, 1.06 * z], 150);
  const faces = facesOf(await mesh(geometry, { absoluteTolerance: 0.02, featureAngle: 90 }));
  below(1.04, greatest(faces.flat().map((corner) => Math.hypot(...corner))));
});

test('makes good cells of a cylinder of slivers, and keeps its creases and tags', async () => {
  const geometry = cylinder(6, 200);
  const triangleTags = placesOf(geometry.points, geometry.triangles, 3).map((face) => (mean(face)[2] === 0 ? 7 : 3));
  const result = await mesh({ ...geometry, triangleTags }, { tagSizes: { 7: 0.1 } });
  assert.ok(facesOf(result, 7).every((face) => face.every(([, , z]) => z === 0)));
  const isOnSide = ([x, y]) => Math.abs(Math.hypot(x, y) - 1) < 0.008;
  assert.ok(facesOf(result, 3).every((face) => face.every(isOnSide) || face.every(([, , z]) => z === 6)));
  below(Math.abs(meanEdge(facesOf(result, 7)) / 0.1 - 1), 0.15);
  below(result.report.boundaryFaces, 5000);
  below(20, result.report.angles.least);
  below(Math.abs(volumeOf(result) / enclosedBy(geometry) - 1), 0.01);
});

test('lifts slivers onto a surface that bulges by more than their width', async () => {
  const result = await mesh(
    revolved(
      [
        [0, -0.2],
        [0.05, 0],
        [0, 1],
      ],
      32,
    ),
    { minAngle: 1 },
  );
  hasNote(result, /within the tolerance/);
  below(result.report.boundaryFaces, 6000);
});

test('keeps the volume of a slender body, unless a tolerance asks for the round one', async () => {
  const circle = Array.from({ length: 14 }, (_, i) => [
    1 + 0.1 * Math.cos((Math.PI * i) / 7),
    0.1 * Math.sin((Math.PI * i) / 7),
  ]);
  const ring = revolved(circle, 60);
  const kept = await mesh(ring);
  below(Math.abs(volumeOf(kept) / enclosedBy(ring) - 1), 0.01);
  hasNote(kept, /moved by up to/);
  below(1.015, volumeOf(await mesh(ring, { tolerance: 4e-4 })) / enclosedBy(ring));
});

test('keeps nested regions, and gives each its size', async () => {
  const geometry = { ...together(sphere(6), sphere(6, 0.5)), innerShells: 'region' };
  const seeds = [
    { point: [0, 0, 0], region: 5 },
    { point: [0, 0, 0.8], region: 2 },
  ];
  const result = await mesh({ ...geometry, regionSeeds: seeds }, { regionSizes: { 5: 0.08 }, tolerance: 0.004 });
  const wall = placesOf(result.points, result.interfaces.faces, 3);
  below(Math.abs(meanEdge(wall) / 0.08 - 1), 0.15);
  below(Math.abs(volumeOf(result, 5) / (Math.PI / 6) - 1), 0.015);
});

test('follows a size function over the surface', async () => {
  const faces = facesOf(await mesh(sphere(6), { sizes: (x) => 0.2 + 0.1 * x, tolerance: 0.01 }));
  below(Math.abs(meanEdge(faces.filter((face) => mean(face)[0] < -0.8)) / 0.11 - 1), 0.15);
  below(Math.abs(meanEdge(faces.filter((face) => mean(face)[0] > 0.8)) / 0.29 - 1), 0.2);
});

test('divides the edge that two bodies touch along, for a size that is asked for beside it', async () => {
  const sizes = (x, y, z) => (distance([x, y, z], [0.88, 0.88, 0.5]) < 0.1 ? 0.025 : 1);
  const { report } = await mesh(solid([...cube(0, 1), ...box([1, 1, 0], [2, 2, 1])]), { sizes });
  assert.equal(report.unmet, []);
});

test('keeps a flat body exactly, with its drawn segments, its free points and a baffle', async () => {
  const [first, ...faces] = cube(0, 1);
  // prettier-ignore
  const [line, loose, baffle] = [[[0, 0.2, 0.3], [0, 0.7, 0.6]], [[0.2, 0.2, 0.2], [0.3, 0.4, 0.2]],
    [[0.6, 0.2, 0.2], [0.6, 0.8, 0.2], [0.6, 0.8, 0.8]]];
  const free = [0.9, 0.5, 0.97];
  const inner = sided([loose, baffle], 1, 1).map((facet) => ({ ...facet, tag: 9 }));
  const geometry = solid(
    [{ loops: [first, line, [[0, 0.1, 0.9]]], front: 0, back: 1 }, ...sided(faces, 0, 1), ...inner],
    { freePoints: [free] },
  );
  const result = await mesh(geometry, { size: 0.25 });
  hasNote(result, /Remeshed/);
  below(Math.abs(volumeOf(result) - 1), 1e-12);
  for (const place of [...line, ...loose, ...baffle, free, [0, 0.1, 0.9]])
    assert.ok(hasPoint(result, place), String(place));
  const areaOf = ([a, b, c]) => Math.hypot(...cross(minus(b, a), minus(c, a))) / 2;
  below(Math.abs(sum(placesOf(result.points, result.interfaces.faces, 3).map(areaOf)) - 0.18), 1e-12);
});

test('does not let bodies cross that are closer than the tolerance, or than their bulges', async () => {
  for (const gap of [0.02, -0.01]) {
    // Two triangles face each other across the gap between the round bodies.
    const other = sphere(4);
    other.points.forEach((value, i) => (other.points[i] = value + (2 + gap) / Math.sqrt(3)));
    const result = await mesh(together(sphere(4), other), { tolerance: 0.01, size: 0.2 });
    hasNote(result, gap > 0 ? /Remeshed/ : /of the input flat/);
    assert.is(new Set(result.regions).size, 2);
  }
});

test('keeps a cavity that is smaller and shallower than the tolerance inside the body', async () => {
  const cavity = sphere(1, 0.002);
  cavity.points.forEach((value, i) => (cavity.points[i] = value + 0.992 * [0.36, 0.48, 0.8][i % 3]));
  const result = await mesh(together(sphere(12), cavity), { tolerance: 0.02 });
  hasNote(result, /Remeshed/);
  assert.ok(hasPoint(result, [...cavity.points.subarray(0, 3)]));
});

test('gives the same mesh at any scale and on any number of threads', async () => {
  const options = { reproducible: true, tolerance: 0.004 };
  const [one, other] = [await mesh(sphere(4), options), await mesh(sphere(4, 2 ** -40), { ...options, threads: 3 })];
  assert.equal(other.cells, one.cells);
  assert.equal(
    other.points.map((value) => value * 2 ** 40),
    one.points,
  );
});

test('refuses at once a tolerance or a size that no mesh could meet', async () => {
  for (const options of [{ tolerance: 1e-12 }, { size: 1e-5 }, { size: 0.01, maxCells: 1000 }]) {
    const error = await mesh(sphere(4), options).catch((error) => error);
    assert.is(error.code, 'LIMIT_REACHED');
  }
});

test('remeshes an open surface, with its rim on the circle', () => {
  const { points, triangles } = sphere(5);
  const smooth = new SmoothSurface({ points, triangles: triangles.slice(0, triangles.length / 2) });
  const sizesAt = (_, near) => Array.from(near, () => 0.1);
  const result = remesh(smooth, { tolerances: Float64Array.of(0.01), sizesAt, slope: 0.5, featureSize: 2 });
  const faces = placesOf(result.points, result.triangles, 3);
  below(Math.abs(meanEdge(faces) / 0.1 - 1), 0.1);
  const rim = faces.flatMap((face, t) => face.filter((_, i) => result.creases[3 * t + ((i + 1) % 3)] >= 0));
  assert.ok(rim.length > 50 && rim.every(([x, y, z]) => z === 0 && Math.abs(Math.hypot(x, y) - 1) < 1e-3));
  // A disc's Euler characteristic.
  assert.is(result.points.length / 3 - (3 * faces.length + rim.length) / 2 + faces.length, 1);
});

test('meshes nasty solids within the tolerance', async () => {
  for (const seed of [61, 63, 64, 65, 67, 68, 69, 70, 72, 73, 166]) {
    hasNote(await mesh(nastySolid(seed).geometry, { tolerance: 0.004, minAngle: 5 }), /within the tolerance/);
  }
});

test.run();
