import { Team } from '../../threads/team.js';
import type { Field, Mesh } from '../mesh/mesh.js';
import type { Simplices } from '../quality/cell-shape.js';
import { linked } from './locator.js';
import { sample } from './sample.js';
import { ROUNDING } from './weigher.js';

/** A vertex is sought this share of the way into one of its own cells, or further if rounding would undo that. */
const NUDGE = 2 ** -32;
const LONGEST_NUDGE = 2 ** -8;

/** The vertex fields of one simplex mesh at the vertices of another of the same domain, by linear interpolation. */
export function carryFields(from: Mesh, to: Mesh, team = new Team()): Record<string, Field> {
  const { fields = {} } = from;
  const targets = { points: to.points, probes: probesOf(to), slack: ROUNDING * largestOf(to.points) };
  return splitFields(sample(team, linked(from), joinFields(fields), targets).values, fields);
}

export function largestOf(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  return largest;
}

/**
 * A place beside each vertex, in one of its own cells. The two sides of a slit have vertices at the same places, and
 * each must take the values of its own side.
 */
export function probesOf({ dimension, points, cells }: Simplices): Float64Array {
  const corners = dimension + 1;
  const probes = points.slice();
  const done = new Uint8Array(points.length / dimension);
  const inwards = new Float64Array(dimension);
  for (let corner = 0; corner < cells.length; corner++) {
    const at = dimension * cells[corner];
    if (done[cells[corner]]) continue;
    done[cells[corner]] = 1;
    const first = corner - (corner % corners);
    let magnitude = 0;
    for (let k = 0; k < dimension; k++) {
      inwards[k] = 0;
      for (let i = first; i < first + corners; i++) inwards[k] += points[dimension * cells[i] + k] - points[at + k];
      magnitude = Math.max(magnitude, Math.abs(points[at + k]));
    }
    const nudge = Math.min(Math.max(NUDGE, (ROUNDING * magnitude) / largestOf(inwards)), LONGEST_NUDGE);
    for (let k = 0; k < dimension; k++) probes[at + k] += nudge * inwards[k];
  }
  return probes;
}

const widthOf = (fields: Field[]): number => fields.reduce((sum, { components }) => sum + components, 0);

/** One field with the components of all, side by side. */
export function joinFields(fields: Record<string, Field>): Field {
  const all = Object.values(fields);
  if (all.length === 1) return all[0];
  const width = widthOf(all);
  const joined = new Float64Array(all.reduce((sum, { values }) => sum + values.length, 0));
  let column = 0;
  for (const { components, values } of all) {
    for (let i = 0, row = column; i < values.length; row += width) {
      for (let k = 0; k < components; k++) joined[row + k] = values[i++];
    }
    column += components;
  }
  return { components: width, values: joined };
}

/** Undoes `joinFields` on other rows. */
export function splitFields(joined: Float64Array, like: Record<string, Field>): Record<string, Field> {
  const width = widthOf(Object.values(like));
  let column = 0;
  const entries = Object.entries(like).map(([name, { components }]) => {
    if (components === width) return [name, { components, values: joined }];
    const values = new Float64Array((joined.length / width) * components);
    for (let i = 0, row = column; i < values.length; row += width) {
      for (let k = 0; k < components; k++) values[i++] = joined[row + k];
    }
    column += components;
    return [name, { components, values }];
  });
  return Object.fromEntries(entries);
}
