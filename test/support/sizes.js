/** Measures of a mesh against a size function, in either dimension, that share no code with the product. */
import * as assert from 'uvu/assert';
import { runMeshJob } from '../../dist/src/pipeline/verbs/meshes.js';
import { itemsOf, keyOf, sizeOf } from './grids.js';

/** Adapts with the invariant checker on after every phase. */
export const adaptChecked = (mesh, options, stress) =>
  runMeshJob('adapt', mesh, { threads: 1, maxCells: 200000, ...options }, { testing: { check: true, ...stress } });

export const verticesOf = ({ points, dimension }) => itemsOf(points, dimension);
export const gap = (a, b) => Math.hypot(...a.map((x, k) => x - b[k]));

/** The middle and the length of each edge of the cells, or of some faces. */
export function edgesIn(mesh, items = itemsOf(mesh.cells, mesh.dimension + 1)) {
  const places = verticesOf(mesh);
  const pairs = new Map();
  for (const item of items) item.forEach((a, i) => item.slice(0, i).forEach((b) => pairs.set(keyOf([a, b]), [a, b])));
  return [...pairs.values()].map(([a, b]) => ({
    middle: places[a].map((x, k) => (x + places[b][k]) / 2),
    length: gap(places[a], places[b]),
  }));
}

export const cellsIn = (mesh, region) =>
  itemsOf(mesh.cells, mesh.dimension + 1).filter((_, i) => mesh.regions[i] === region);
export const facesWith = ({ boundary, dimension }, tag) =>
  itemsOf(boundary.faces, dimension).filter((_, i) => boundary.tags[i] === tag);

/** Edges are within a fifth of the size on average, and nine in ten are from 0.5 to 1.7 times it. */
export function assertFollows(edges, size) {
  const ratios = edges.map(({ middle, length }) => length / (typeof size === 'number' ? size : size(...middle)));
  const mean = ratios.reduce((a, b) => a + b) / ratios.length;
  assert.ok(Math.abs(mean - 1) < 0.2, `edges are ${mean} sizes long on average`);
  const share = ratios.filter((ratio) => ratio > 0.5 && ratio < 1.7).length / ratios.length;
  assert.ok(share > 0.9, `only ${share} of the edges are near their size`);
}

/** The area or volume of each region. Every cell must be positive. */
export function regionMeasures(mesh) {
  const places = verticesOf(mesh);
  const measures = {};
  itemsOf(mesh.cells, mesh.dimension + 1).forEach((cell, i) => {
    const measure = sizeOf(cell.map((v) => places[v]));
    assert.ok(measure > 0);
    measures[mesh.regions[i]] = (measures[mesh.regions[i]] ?? 0) + measure;
  });
  return measures;
}

export function assertSameRegions(mesh, given) {
  const [found, wanted] = [mesh, given].map(regionMeasures);
  assert.equal(Object.keys(found), Object.keys(wanted));
  for (const region in wanted) assert.ok(Math.abs(found[region] / wanted[region] - 1) < 1e-9, `region ${region}`);
}

/** The unit square: its bottom has tag 1 and its top tag 3, and x < 0.5 is region 2. */
export const halvedSquare = () => ({
  dimension: 2,
  points: [0, 0, 0.5, 0, 1, 0, 1, 1, 0.5, 1, 0, 1],
  patches: [
    [0, 1, 2, 1],
    [1, 2, 1, 1],
    [2, 3, 1, 2],
    [3, 4, 1, 3],
    [4, 5, 2, 3],
    [5, 0, 2, 4],
    [4, 1, 1, 0, 2],
  ].map(([from, to, left, tag, right = 0]) => ({ kind: 'polyline', points: [from, to], left, right, tag })),
});
