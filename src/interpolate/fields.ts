import type { Field, Mesh } from '../mesh/mesh.js';
import { Locator } from './locator.js';

/**
 * A vertex is sought this share of the way into one of its own cells. The two sides of a slit have vertices at the
 * same places, and each must take the values of its own side.
 */
const NUDGE = 2 ** -32;

/** The vertex fields of one simplex mesh at the vertices of another of the same domain, by linear interpolation. */
export function carryFields(from: Mesh, to: Mesh): Record<string, Field> {
  const { dimension, points, cells } = to;
  const corners = dimension + 1;
  const count = points.length / dimension;
  const fields = Object.entries(from.fields ?? {}).map(([name, old]) => ({
    name,
    old,
    values: new Float64Array(old.components * count),
  }));
  const locator = new Locator(from);
  const done = new Uint8Array(count);
  const point = new Float64Array(dimension);
  const nudged = new Float64Array(dimension);
  for (let corner = 0; corner < cells.length; corner++) {
    const vertex = cells[corner];
    if (done[vertex]) continue;
    done[vertex] = 1;
    const first = corner - (corner % corners);
    for (let k = 0; k < dimension; k++) {
      point[k] = points[dimension * vertex + k];
      let inwards = 0;
      for (let i = first; i < first + corners; i++) inwards += points[dimension * cells[i] + k] - point[k];
      nudged[k] = point[k] + NUDGE * inwards;
    }
    const cell = locator.locate(nudged);
    locator.weigh(cell, point);
    for (let i = 0; i < corners; i++) {
      const weight = locator.weights[i];
      // Skipping a weight of 0 keeps a neighbour's NaN or infinity out.
      if (weight === 0) continue;
      const source = from.cells[corners * cell + i];
      for (const { old, values } of fields) {
        const { components } = old;
        for (let k = 0; k < components; k++)
          values[components * vertex + k] += weight * old.values[components * source + k];
      }
    }
  }
  return Object.fromEntries(fields.map(({ name, old, values }) => [name, { ...old, values }]));
}
