/** Inserts one sample into the patch, and says what fell short. */
import { place } from '../geometry/solid/draft.js';
import { norm } from '../geometry/solid/vectors.js';
import { type Coverage, Cutter } from './cut.js';
import { faceNormal, leastBy } from './flats.js';
import type { Patch } from './patch.js';
import type { Family } from './plan.js';
import { refuseMiss } from './reach.js';
import type { Context } from './shape.js';
import { type Goals, isForeign, Tidier } from './tidy.js';
import { Track } from './track.js';

/** In sizes: a vertex that is farther than this from its shape is reported. */
const ON_SHAPE = 2e-3;

/** The quality of a triangle that is about six times as long as it is thick. */
const STRETCHED = 0.3;

const percent = (share: number): string => `${+(100 * share).toPrecision(share > 0.99 ? 4 : 2)}%`;

export function insertFamily(patch: Patch, { sample, known, members }: Family, context: Context, goals: Goals): void {
  const { background, notes, quasiStructured } = context;
  const unknown = sample.faces.filter(({ label }) => !known.has(label.facet));
  const cut =
    patch.givenCount > 0 ? new Cutter(patch, background, { ...sample, faces: unknown }).run(!quasiStructured) : [];
  let next = 0;
  const coverages = sample.faces.map(({ corners, label }): Coverage => {
    const whole = norm(faceNormal(corners.map((point) => sample.points[point])));
    return known.has(label.facet)
      ? { whole, inside: whole, onWalls: whole }
      : (cut[next++] ?? { whole, inside: 0, onWalls: 0 });
  });
  let first = 0;
  for (const { name, faces } of members) {
    const sum = (key: keyof Coverage): number =>
      coverages.slice(first, first + faces).reduce((all, one) => all + one[key], 0);
    const [whole, inside, onWalls] = [sum('whole'), sum('inside'), sum('onWalls')];
    if (inside === 0) refuseMiss(name, { ...sample, faces: sample.faces.slice(first, first + faces) }, background);
    const outside = inside < 1e-4 * whole ? 'nearly all' : percent(1 - inside / whole);
    if (inside < 0.9999 * whole) notes.push(`${outside} of ${name} is outside the domain, and was left out`);
    if (onWalls > 0)
      notes.push(`${percent(onWalls / whole)} of ${name} lies on walls of the mesh, which keep their tags`);
    first += faces;
  }
  // The lines of a quasi-structured mesh matter more than the last degrees.
  new Tidier(patch.complex, quasiStructured ? { ...goals, minAngle: goals.minAngle / 4 } : goals).run();
}

/** 2D: whether a good part of the cells in a fresh patch are stretched. */
export function isStretched({ complex }: Patch): boolean {
  const cells = complex.dimension === 2 ? complex.cells.all() : [];
  return cells.filter(({ corners }) => complex.quality(corners) < STRETCHED).length > cells.length / 5;
}

/** Notes the vertices that are off their shapes, or spoil a layer. Returns the places of those added to old walls. */
export function reviewVertices({ complex, givenCount }: Patch, notes: string[]): number[][] {
  const { walls, vertices } = complex;
  const where = (v: number): number[] => complex.at(v).slice(0, complex.dimension);
  const onWalls = [...vertices.keys()].filter((v) => walls.star(v).length > 0);
  const gapOf = (v: number): number => new Track(complex, v).gap(complex.at(v));
  const astray = onWalls.filter(
    (v) => vertices[v].astray && !vertices[v].pinned && gapOf(v) > ON_SHAPE * vertices[v].size,
  );
  const worst = leastBy(astray, (v) => -gapOf(v));
  if (worst !== undefined) {
    const how = `the farthest by ${gapOf(worst).toPrecision(2)} at ${place(where(worst))}`;
    notes.push(`vertices that walls beside them keep off the smooth shape: ${astray.length}, ${how}`);
  }
  const foreign = onWalls.filter((v) => isForeign(complex, v));
  if (foreign.length)
    notes.push(
      `vertices that one layer needs and the others lack: ${foreign.length}, the first at ${place(where(foreign[0]))}`,
    );
  return onWalls.filter((v) => v >= givenCount && walls.star(v).some(({ label }) => label.facet.basis)).map(where);
}
