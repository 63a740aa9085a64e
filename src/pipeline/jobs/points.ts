/** The leader's side of the jobs on sets of points. */
import { MeshloomError } from '../../errors.js';
import { rowOf, rowsOf } from '../../geometry/rows.js';
import type { DelaunayMesh, PointSet, ScatteredData } from '../../interpolate/data.js';
import { joinFields, largestOf, probesOf, splitFields } from '../../interpolate/fields.js';
import { sampleLine } from '../../interpolate/line.js';
import { linked, outerFaces } from '../../interpolate/locator.js';
import {
  inUnit,
  mergeValues,
  meshPoints,
  type PointMesh,
  type Sites,
  sitesOf,
  unitOf,
} from '../../interpolate/point-sets.js';
import { hireFor, sample, type Samples } from '../../interpolate/sample.js';
import { project, spanOf } from '../../interpolate/span.js';
import { ROUNDING } from '../../interpolate/weigher.js';
import { conformMesh } from '../../mesh/conform/conform.js';
import { refuse } from '../../mesh/conform/draft.js';
import type { Field, Mesh, RawMesh } from '../../mesh/mesh.js';
import type { InterpolateOptions } from '../options/options.js';
import type { InterpolatedFields, InterpolatedValues, InterpolationReport } from '../report.js';
import type { Run } from '../run.js';

export interface PointInput extends Pick<InterpolateOptions, 'outside' | 'mesh'> {
  data: PointSet | ScatteredData | RawMesh;
  targets?: PointSet | RawMesh;
}

/** Points that have been checked. */
type Points = PointSet & { points: Float64Array };

/** Values at the targets. Gaps and the slack, up to which a gap is only rounding, are in the data's `unitOf`. */
interface Outcome extends Samples, Pick<InterpolationReport, 'cells' | 'span' | 'duplicates' | 'conflicts'> {
  slack: number;
  mesh?: DelaunayMesh;
}

type Interpolation = InterpolatedValues | InterpolatedFields;

const SPANS = ['in one place', 'on a line', 'in a plane'];

export function performPointJob(job: 'interpolate' | 'delaunay', input: PointInput, run: Run): Interpolation | Mesh {
  const result =
    job === 'interpolate' ? interpolateAt(input, run) : meshOfPoints(checked(input.data, 'the points'), run);
  run.advance({ fraction: 1 });
  return result;
}

const doublesOf = (list: ArrayLike<number>): Float64Array =>
  list instanceof Float64Array ? list : Float64Array.from(list);

function checked({ dimension, points: given, source }: PointSet, what: string): Points {
  const points = doublesOf(given);
  const bad = points.findIndex((x) => !Number.isFinite(x));
  if (bad >= 0) refuse(source, `a coordinate of point ${Math.floor(bad / dimension)} of ${what} is ${points[bad]}`);
  if (points.length % dimension) refuse(source, `${what} must have ${dimension} coordinates for each point`);
  return { dimension, points, source };
}

function meshOfPoints(data: Points, run: Run): DelaunayMesh {
  const { dimension, points, source } = data;
  if (!points.length) refuse(source, 'there are no points');
  const scaled = inUnit(points, unitOf(points));
  const sites = run.phase('merge', 0.05, () => sitesOf(scaled, dimension));
  const mesh = meshSites(scaled, dimension, sites, run);
  if (!mesh.cells.length)
    refuse(source, `the points all lie ${SPANS[dimension - 1]}, so they have no ${dimension}D mesh`);
  return run.phase('compact', 1, () => finished(mesh, data, sites));
}

const meshSites = (points: Float64Array, dimension: 2 | 3, { firsts }: Sites, run: Run): PointMesh =>
  run.phase('delaunay', 0.8, () =>
    meshPoints(rowsOf(points, dimension, firsts), dimension, (cells, share) =>
      run.advance({ cells, fraction: 0.8 * share }),
    ),
  );

/** The mesh with the given coordinates, in the given order. */
function finished(mesh: PointMesh, { dimension, points }: Points, { firsts, siteOf }: Sites): DelaunayMesh {
  const { cells, order } = mesh;
  const faces = outerFaces(mesh).faces.map((v) => order[v]);
  for (let i = 0; i < cells.length; i++) cells[i] = order[cells[i]];
  return {
    dimension,
    points: rowsOf(points, dimension, firsts),
    cells,
    regions: new Int32Array(cells.length / (dimension + 1)).fill(1),
    boundary: { faces, tags: new Int32Array(faces.length / dimension).fill(1) },
    interfaces: { faces: new Int32Array(), tags: new Int32Array() },
    names: { regions: {}, boundaries: {} },
    vertexOf: siteOf,
  };
}

function fieldsOf(given: PointInput['data'], { dimension, points, source }: Points): Record<string, Field> {
  if (!points.length) refuse(source, 'the data has no points');
  if ('cells' in given) {
    if (given.fields) return given.fields;
    refuse(source, 'the mesh has no fields on its vertices, so there is nothing to interpolate');
  }
  const { values } = given as ScatteredData;
  const components = (dimension * values.length) / points.length;
  if (!Number.isInteger(components) || components < 1) {
    refuse(
      source,
      `the data must have a flat array of values, equally many for each of its ${points.length / dimension} points`,
    );
  }
  return { values: { components, values: doublesOf(values) } };
}

function interpolateAt(input: PointInput, run: Run): Interpolation {
  const raw = input.data;
  const mesh = 'cells' in raw ? run.phase('conform', 0.05, () => conformMesh(raw)) : undefined;
  const data = checked(mesh ?? raw, 'the data');
  const targets = checked(input.targets!, 'the targets');
  const { dimension } = data;
  if (targets.dimension !== dimension) {
    refuse(targets.source, `the targets are ${targets.dimension}D, but the data is ${dimension}D`);
  }
  const fields = fieldsOf(mesh ?? raw, data);
  const field = joinFields(fields);
  const notes = [...(data.source?.warnings ?? []), ...(targets.source?.warnings ?? [])];
  if (mesh?.layout)
    notes.push('the mesh has other cells than first-order simplices, so its nodes count as scattered data');
  const onCells = mesh && !mesh.layout;
  if (onCells && input.mesh) throw new MeshloomError('INVALID_OPTION', 'mesh applies only to scattered data');

  const unit = unitOf(data.points);
  const [from, to] = [data, targets].map(({ points }) => inUnit(points, unit));
  const outcome = onCells
    ? fromCells({ ...mesh, points: from }, field, { ...input.targets!, points: to }, run)
    : fromPoints(data, from, field, to, { run, notes, unit, keep: input.mesh ? fields : undefined });

  const { values, gaps, slack, mesh: made, ...counts } = outcome;
  const { components } = field;
  const outside = new Uint8Array(gaps.length);
  let [count, worst] = [0, 0];
  for (let target = 0; target < gaps.length; target++) {
    if (gaps[target] <= slack) continue;
    outside[target] = 1;
    count++;
    if (gaps[target] > gaps[worst]) worst = target;
    if (input.outside === 'nan') values.fill(NaN, components * target, components * (target + 1));
  }
  const report = {
    dimension,
    points: data.points.length / dimension,
    targets: gaps.length,
    ...counts,
    outside: count,
    ...(count > 0 && {
      farthest: { target: worst, at: rowOf(targets.points, dimension, worst), distance: unit * gaps[worst] },
    }),
    threads: run.settings.threads,
    ...run.times(),
    notes,
  };
  const found = { ...(!mesh && { components, values }), fields: splitFields(values, fields) };
  return { ...found, outside, ...(made && { mesh: made }), report };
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
  /** The fields that the mesh is to hold, if it is wanted. */
  keep?: Record<string, Field>;
}

/** @param from The data's points in their unit, as the targets `to` are. */
function fromPoints(data: Points, from: Float64Array, field: Field, to: Float64Array, context: Context): Outcome {
  const { run, notes, unit, keep } = context;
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
    const lack = keep ? `, and there is no ${dimension}D mesh` : '';
    notes.push(`the data lies ${SPANS[span]}${within}, so the targets are projected there${lack}`);
  }

  const sites = run.phase('merge', 0.05, () => sitesOf(known.points, width));
  const [means, dissenters] = mergeValues(field, sites);
  const duplicates = sites.siteOf.length - sites.firsts.length;
  if (dissenters.length) {
    const first = `the first at (${rowOf(data.points, dimension, dissenters[0]).join(', ')})`;
    notes.push(`points that repeat a place with other values, where the mean is used: ${dissenters.length}, ${first}`);
  }
  if (duplicates > dissenters.length) {
    notes.push(`points that repeat a place with the same values: ${duplicates - dissenters.length}`);
  }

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
    duplicates,
    conflicts: dissenters.length,
    mesh: keep && !flat ? { ...finished(mesh!, data, sites), fields: splitFields(means, keep) } : undefined,
  };
}
