/** From the settings of a run to what its surface is remeshed to, and from the result to notes for the user. */
import type { SolidGeometry } from '../../geometry/geometry.js';
import { counted } from '../../geometry/solid/draft.js';
import { boundsOf, minus, norm } from '../../geometry/solid/vectors.js';
import type { Surface } from '../../geometry/surface.js';
import { MeshloomError } from '../../errors.js';
import type { RemeshedSolid, SolidGoal } from '../../remesh/solid.js';
import { regionSizesOf } from '../../sizing/regions.js';
import { cellsAcrossAt } from '../../sizing/solid.js';
import { givenSizes } from '../sizes/given.js';
import type { Run } from '../run.js';

/** As shares of the diagonal. */
const DEFAULT_TOLERANCE = 1e-3;
const MOST_NOISE = 4e-3;
/** In thicknesses, where the resolution asks for one cell across a wall. */
const WALL_SIZE = 1;
/** More triangles than this would make more cells than any mesh holds. */
const MOST_TRIANGLES = 2e7;

export function remeshGoal(geometry: SolidGeometry, surface: Surface, run: Run): SolidGoal {
  const { resolution, grading, size, sizes, tagSizes, regionSizes, maxCells } = run.settings;
  const { featureAngle, tolerance, absoluteTolerance } = run.settings;
  const { facetOf, tags, front, back } = surface;
  const diagonal = norm(minus(...boundsOf(surface.points, surface.triangles)));

  // The volume stage asks again, and takes the notes then.
  const { sample, cloud } = givenSizes(run, geometry, []);
  const own = regionSizesOf(surface.maxCellSizes, 3, size);
  const limitIn = (region: number): number => Math.min(regionSizes?.[region] ?? size, own?.get(region) ?? size);
  const limits = Float64Array.from(tags, (tag, facet) =>
    Math.min(size, tagSizes?.[tag] ?? size, limitIn(front[facet]), limitIn(back[facet])),
  );
  const tightens = tolerance === undefined && absoluteTolerance === undefined;
  return {
    featureAngle,
    tolerance: absoluteTolerance ?? (tolerance ?? DEFAULT_TOLERANCE) * diagonal,
    noise: MOST_NOISE * diagonal,
    tightens,
    shifts: tightens && size === Infinity && !sizes && !tagSizes && !regionSizes,
    slope: 1 / (1 + Math.max(resolution, grading)),
    featureSize: 1 / cellsAcrossAt(resolution),
    wallSize: WALL_SIZE / cellsAcrossAt(resolution),
    sizesAt: (places, triangles) => {
      const values = sample?.(places);
      return Float64Array.from(triangles, (t, i) =>
        Math.min(limits[facetOf[t]], values?.[i] ?? size, cloud?.sizeAt(places, 3 * i) ?? size),
      );
    },
    expect: (triangles) => {
      if (triangles <= Math.min(MOST_TRIANGLES, 2 * maxCells)) return;
      const limit = triangles > MOST_TRIANGLES ? 'a mesh can hold' : `the limit of ${maxCells} cells allows`;
      const need = `about ${Number(triangles.toPrecision(2))} triangles`;
      throw new MeshloomError(
        'LIMIT_REACHED',
        `the surface needs ${need} at this size and tolerance, which is more than ${limit}`,
      );
    },
  };
}

export function remeshNotes(given: Surface, remeshed: RemeshedSolid, { tolerance }: SolidGoal): string[] {
  const { surface, deviation, floor, unrounded, shift } = remeshed;
  const short = (value: number): number => Number(value.toPrecision(3));
  const changes = [...given.volumes].map(([region, volume]) => surface.volumes.get(region)! / volume - 1);
  const change = changes.reduce((most, own) => (Math.abs(own) > Math.abs(most) ? own : most));
  const within = deviation > tolerance ? 'which misses' : 'within';
  const notes = [
    `Remeshed the surface with ${counted(surface.facetOf.length, 'triangle')}. The greatest distance found from the smooth surface is ${short(deviation)}, ${within} the tolerance of ${short(tolerance)}.`,
  ];
  if (Math.abs(change) >= 5e-5) {
    const what = changes.length > 1 ? "The most that a region's volume changed is" : 'The volume changed by';
    notes.push(`${what} ${change > 0 ? '+' : ''}${(100 * change).toFixed(2)}%.`);
  }
  if (shift)
    notes.push(
      `The smooth surface was moved by up to ${short(shift)} to keep the volume; with a size or a tolerance it stays.`,
    );
  if (unrounded)
    notes.push(
      `Left ${counted(unrounded, 'triangle')} of the input flat, where the rounded surface crossed itself or could not be followed.`,
    );
  if (floor)
    notes.push(
      `Features narrower than ${floor.toPrecision(2)} have flat cells, since well-shaped ones would be millions.`,
    );
  return notes;
}
