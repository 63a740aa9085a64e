/** Measures cells of any order by their shape functions, with nothing from the product. */
import * as assert from 'uvu/assert';
import { itemsOf, sizeOf } from './grids.js';
import { nodeLists } from './mixed-meshes.js';

const simplex = (edges) => (place) => {
  const weights = [1 - place.reduce((a, b) => a + b), ...place];
  return [...weights.map((w) => w * (2 * w - 1)), ...edges.map(([a, b]) => 4 * weights[a] * weights[b])];
};
const LINE = [(t) => (1 - t) * (1 - 2 * t), (t) => t * (2 * t - 1), (t) => 4 * t * (1 - t)];

/** By number of nodes. */
const SHAPE_FUNCTIONS = {
  6: simplex(['01', '12', '20']),
  10: simplex(['01', '12', '20', '03', '13', '23']),
  9: ([u, v]) => ['00', '10', '11', '01', '20', '12', '21', '02', '22'].map(([i, j]) => LINE[i](u) * LINE[j](v)),
};

/** The places of the nodes of each cell, or of each of some faces. */
export function placesOf(mesh, faces) {
  const points = itemsOf(mesh.points, mesh.dimension);
  const [flat, tags, layout] = faces
    ? [faces.faces, faces.tags, faces.layout]
    : [mesh.cells, mesh.regions, mesh.layout];
  return nodeLists(flat, tags.length, layout).map((nodes) => nodes.map((v) => points[v]));
}

const slopes = new Map();
/** For each place and direction, the slope of each shape function. Central differences of quadratics are exact. */
function slopesAt(places, size) {
  if (!slopes.has(places)) {
    const values = (place, k, step) => SHAPE_FUNCTIONS[size](place.with(k, place[k] + step));
    const slope = (place, k) => values(place, k, 0.5).map((value, i) => value - values(place, k, -0.5)[i]);
    slopes.set(
      places,
      places.map((place) => place.map((_, k) => slope(place, k))),
    );
  }
  return slopes.get(places);
}

function jacobians(nodes, places) {
  const [origin] = nodes;
  const column = (weights) =>
    origin.map((_, k) => weights.reduce((sum, w, i) => sum + w * (nodes[i][k] - origin[k]), 0));
  return slopesAt(places, nodes.length).map((rows) => {
    const [a, b, c] = rows.map(column);
    if (!c) return a[0] * b[1] - a[1] * b[0];
    return c.reduce((sum, x, k) => sum + x * (a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]), 0);
  });
}

const lattice = (dimension, steps) =>
  dimension ? lattice(dimension - 1, steps).flatMap((place) => steps.map((t) => [...place, t])) : [[]];
const QUARTERS = [0, 0.25, 0.5, 0.75, 1];
const inSimplex = (place) => place.reduce((a, b) => a + b) <= 1;
const SAMPLES = {
  6: lattice(2, QUARTERS).filter(inSimplex),
  9: lattice(2, QUARTERS),
  10: lattice(3, QUARTERS).filter(inSimplex),
};

/** Rules that are exact for the Jacobian's degree: places and weights. */
const GAUSS = [-1, 1].map((sign) => 0.5 + sign / Math.sqrt(12));
const RULES = {
  6: [itemsOf([0.5, 0, 0.5, 0.5, 0, 0.5], 2), [1 / 6, 1 / 6, 1 / 6]],
  9: [lattice(2, GAUSS), [0.25, 0.25, 0.25, 0.25]],
  10: [
    [[0.25, 0.25, 0.25], ...[0, 1, 2, 3].map((i) => [0, 1, 2].map((k) => (k === i ? 1 / 2 : 1 / 6)))],
    [-2 / 15, 3 / 40, 3 / 40, 3 / 40, 3 / 40],
  ],
};

/** The area or volume of a second-order cell. */
export function curvedSize(nodes) {
  const [places, weights] = RULES[nodes.length];
  return jacobians(nodes, places).reduce((sum, value, i) => sum + weights[i] * value, 0);
}

/** The least Jacobian on a lattice in a second-order cell, over the greatest. */
export function evenness(nodes) {
  const values = jacobians(nodes, SAMPLES[nodes.length]);
  return Math.min(...values) / Math.max(...values.map(Math.abs));
}

/** Requires a positive Jacobian at every sample of every cell, and returns the mesh's area or volume. */
export function soundSize(mesh) {
  const cells = placesOf(mesh);
  for (const nodes of cells) assert.ok(evenness(nodes) > 0, `turned over at ${nodes[0]}`);
  return cells.reduce((sum, nodes) => sum + curvedSize(nodes), 0);
}

/** The signed areas of the triangles at the corners of a polygon. */
export const cornerAreas = (corners) =>
  corners.map((corner, i) => sizeOf([corners.at(i - 1), corner, corners[(i + 1) % corners.length]]));
