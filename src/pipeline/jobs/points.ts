/** The leader's side of the jobs on sets of points. */
import { splitQuadrilaterals } from '../../coarsen/split-quadrilaterals.js';
import { rowOf, rowsOf } from '../../geometry/rows.js';
import type { DelaunayMesh, PointSet, ScatteredData } from '../../interpolate/data.js';
import { joinFields, largestOf, probesOf, splitFields } from '../../interpolate/fields.js';
import { sampleLine } from '../../interpolate/line.js';
import { linked } from '../../interpolate/locator.js';
import { inUnit, mergeValues, type Sites, sitesOf, unitOf } from '../../interpolate/point-sets.js';
import { hireFor, sample, type Samples } from '../../interpolate/sample.js';
import { project, spanOf } from '../../interpolate/span.js';
import { ROUNDING } from '../../interpolate/weigher.js';
import { conformMesh } from '../../mesh/conform/conform.js';
import { refuse } from '../../mesh/conform/draft.js';
import type { Field, Mesh, RawMesh } from '../../mesh/mesh.js';
import type { InterpolateOptions } from '../options/options.js';
import type { InterpolatedFields, InterpolatedValues, InterpolationReport } from '../report.js';
import type { Run } from '../run.js';
import { checkedPoints, doublesOf, inGivenOrder, meshOfPoints, meshSites, type Points, SPANS } from './point-mesh.js';

export interface PointInput extends Pick<InterpolateOptions, 'outside' | 'mesh'> {
  data: PointSet | ScatteredData | RawMesh;
  targets?: PointSet | RawMesh;
}

/** Values at the targets. Gaps and the slack, up to which a gap is only rounding, are in the data's `unitOf`. */
interface Outcome extends Samples, Pick<InterpolationReport, 'cells' | 'span' | 'duplicates' | 'conflicts'> {
  slack: number;
  mesh?: DelaunayMesh;
}

type Interpolation = InterpolatedValues | InterpolatedFields;

export function performPointJob(job: 'interpolate' | 'delaunay', input: PointInput, run: Run): Interpolation | Mesh {
  const result =
    job === 'interpolate' ? interpolateAt(input, run) : meshOfPoints(checkedPoints(input.data, 'the points'), run);
  run.advance({ fraction: 1 });
  return result;
}

function interpolateAt(input: PointInput, run: Run): Interpolation {
  const given = input.data;
  const mesh = 'cells' in given ? run.phase('conform', 0.05, () => splitQuadrilaterals(conformMesh(given))) : undefined;
  const data = checkedPoints(mesh ?? given, 'the data');
  const targets = checkedPoints(input.targets!, 'the targets');
  const { dimension } = data;
  if (targets.dimension !== dimension) {
    refuse(targets.source, `the targets are ${targets.dimension}D, but the data is ${dimension}D`);
  }
  const field = mesh ? fieldOfMesh(mesh) : fieldOfPoints(data, (given as ScatteredData).values);
  const notes = [...(data.source?.notes ?? []), ...(targets.source?.notes ?? [])];
  if (mesh?.layout)
    notes.push('the mesh has other cells than first-order simplices, so its nodes count as scattered data');

  const unit = unitOf(data.points);
  const [from, to] = [data, targets].map(({ points }) => inUnit(points, unit));
  const outcome =
    mesh && !mesh.layout
      ? fromCells({ ...mesh, points: from }, field, { ...input.targets!, points: to }, run)
      : fromPoints(data, from, field, to, { run, notes, unit, keepsMesh: input.mesh });

  const { values, gaps, cells, span, duplicates, conflicts } = outcome;
  const { outside, count, worst } = markOutside(outcome, input.outside === 'nan' ? field.components : 0);
  const report = {
    dimension,
    points: data.points.length / dimension,
    targets: gaps.length,
    cells,
    span,
    duplicates,
    conflicts,
    outside: count,
    ...(count > 0 && {
      farthest: { target: worst, at: rowOf(targets.points, dimension, worst), distance: unit * gaps[worst] },
    }),
    threads: run.settings.threads,
    ...run.times(),
    notes,
  };
  if (mesh) return { fields: splitFields(values, mesh.fields!), outside, report };
  return { components: field.components, values, outside, ...(outcome.mesh && { mesh: outcome.mesh }), report };
}

function fieldOfMesh({ fields, source }: Mesh): Field {
  if (!fields) refuse(source, 'the mesh has no fields on its vertices, so there is nothing to interpolate');
  return joinFields(fields);
}

function fieldOfPoints({ dimension, points, source }: Points, values: ArrayLike<number>): Field {
  const count = points.length / dimension;
  if (!count) refuse(source, 'the data has no points');
  const components = values.length / count;
  if (!Number.isInteger(components) || components < 1) {
    refuse(source, `the data must have a flat array of values, equally many for each of its ${count} points`);
  }
  return { components, values: doublesOf(values) };
}

/** Flags the targets outside the data, and finds the farthest. The `blanked` values of each become NaN. */
function markOutside(
  { values, gaps, slack }: Outcome,
  blanked: number,
): { outside: Uint8Array; count: number; worst: number } {
  const outside = new Uint8Array(gaps.length);
  let [count, worst] = [0, 0];
  for (let target = 0; target < gaps.length; target++) {
    if (gaps[target] <= slack) continue;
    outside[target] = 1;
    count++;
    if (gaps[target] > gaps[worst]) worst = target;
    values.fill(NaN, blanked * target, blanked * (target + 1));
  }
  return { outside, count, worst };
}

function fromCells(mesh: Mesh, field: Field, targets: Points & Partial<RawMesh>, run: Run): Outcome {
  const { dimension } = mesh;
  const { points, cells, layout } = targets;
  const linkedCells = run.phase('link', 0.5, () => linked(mesh));
  const samples = run.phase('interpolate', 1, () => {
    const probes = cells && !layout ? probesOf({ dimension, points, cells: new Int32Array(cells) }) : undefined;
    return sample(run.team, linkedCells, field, { points, probes, slack: ROUNDING });
  });
  return { ...samples, slack: ROUNDING, cells: mesh.regions.length, span: dimension, duplicates: 0, conflicts: 0 };
}

interface Context {
  run: Run;
  notes: string[];
  unit: number;
  keepsMesh?: boolean;
}

/** @param from The data's points in their unit, as the targets `to` are. */
function fromPoints(data: Points, from: Float64Array, field: Field, to: Float64Array, context: Context): Outcome {
  const { run, notes, unit, keepsMesh } = context;
  const { dimension } = data;
  const flat = run.phase('span', 0.03, () => spanOf(from, dimension));
  const span = flat ? flat.axes.length : dimension;
  // Data in one place is a line of one point.
  const width = Math.max(span, 1);
  const [known, asked] = [from, to].map((points) => {
    if (!flat) return { points, heights: new Float64Array() };
    const { along, gaps } = project(points, dimension, flat);
    return { points: span ? inUnit(along, 1) : new Float64Array(gaps.length), heights: gaps };
  });
  const thickness = largestOf(known.heights);
  if (flat) {
    const within = thickness > ROUNDING ? `, to within ${+(unit * thickness).toPrecision(2)}` : '';
    const lack = keepsMesh ? `, and there is no ${dimension}D mesh` : '';
    notes.push(`the data lies ${SPANS[span]}${within}, so the targets are projected there${lack}`);
  }

  const sites = run.phase('merge', 0.05, () => sitesOf(known.points, width));
  const [means, dissenters] = mergeValues(field, sites);
  notes.push(...repeatNotes(data, sites, dissenters));

  const { components } = field;
  if (span > 1) hireFor(run.team, to.length / dimension);
  const mesh = span > 1 ? meshSites(known.points, span as 2 | 3, sites, run) : undefined;
  const samples = run.phase('interpolate', 1, () =>
    mesh
      ? sample(run.team, mesh, { components, values: rowsOf(means, components, mesh.order) }, { ...asked, slack: 0 })
      : sampleLine(rowsOf(known.points, 1, sites.firsts), { components, values: means }, asked.points),
  );
  asked.heights.forEach((height, target) => (samples.gaps[target] = Math.hypot(height, samples.gaps[target])));
  return {
    ...samples,
    slack: ROUNDING + 2 * thickness,
    cells: mesh ? mesh.cells.length / (span + 1) : sites.firsts.length - 1,
    span,
    duplicates: sites.siteOf.length - sites.firsts.length,
    conflicts: dissenters.length,
    mesh:
      keepsMesh && !flat
        ? { ...inGivenOrder(mesh!, data, sites), fields: { values: { components, values: means } } }
        : undefined,
  };
}

function repeatNotes({ points, dimension }: Points, { firsts, siteOf }: Sites, dissenters: number[]): string[] {
  const notes: string[] = [];
  if (dissenters.length) {
    const first = `the first at (${rowOf(points, dimension, dissenters[0]).join(', ')})`;
    notes.push(`points that repeat a place with other values, where the mean is used: ${dissenters.length}, ${first}`);
  }
  const agreeing = siteOf.length - firsts.length - dissenters.length;
  if (agreeing) notes.push(`points that repeat a place with the same values: ${agreeing}`);
  return notes;
}
