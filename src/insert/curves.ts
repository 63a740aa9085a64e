/** 2D: the patches of a geometry as figures. Patches that meet at their ends are one figure. */
import type { PlanarGeometry } from '../geometry/geometry.js';
import { Curve, CurveList, turnBetween } from '../geometry/planar/curves.js';
import { Outline } from '../geometry/planar/outline.js';
import { joinEdges } from '../geometry/planar/runs.js';
import { smoothRuns } from '../geometry/planar/smooth-runs.js';
import { DisjointSets, grouped } from '../geometry/solid/groups.js';
import type { Vector } from '../geometry/solid/vectors.js';
import { crossingFaces, refuseAt } from './crossings.js';
import { distance, leastBy } from './flats.js';
import { type Leg, Path } from './path.js';
import type { Facet, Figure, Landmarks, Mark, Sample, Context } from './shape.js';
import { Spacing } from './spacing.js';

/** A leg with the points at its ends, and its patch. */
interface Strand extends Omit<Leg, 'isReversed'> {
  ends: number[];
  patch: number;
  /** It runs against its patch. */
  isBackward: boolean;
}

interface Branch {
  path: Path;
  facet: Facet;
  ends: number[];
}

/** Edges that still cross after this many halvings stand for curves that do. */
const MOST_UNCROSSINGS = 14;
/** In radians: curves that meet at less than this go on smoothly. */
const TANGENT = 0.02;

/**
 * The figure of each patch.
 * @param first The number that its first patch has among all shapes.
 * @param named The shapes that are to be figures of their own.
 */
export function curveFigures(geometry: PlanarGeometry, first: number, named: Set<number>, context: Context): Figure[] {
  const { points, patches, source } = geometry;
  // A shape has no sides.
  const sideless = Array.isArray(patches) ? patches.map((patch) => ({ ...patch, left: 1, right: 1 })) : patches;
  const outline = new Outline({
    dimension: 2,
    points,
    patches: sideless,
    source: source && { ...source, notes: [] },
  });
  const isApart = (patch: number): boolean => named.has(first + patch);
  const kindOf = (patch: number): number => (isApart(patch) ? ~patch : (patches[patch].tag ?? 0));
  const strands = strandsOf(outline, kindOf, context.featureAngle);

  const sets = new DisjointSets(patches.length);
  const patchAt = new Map<number, number>();
  outline.patchOf.forEach((patch, curve) => {
    for (const word of isApart(patch) ? [] : [Curve.Start, Curve.End]) {
      const end = outline.curves.get(curve, word);
      sets.join(patchAt.get(end) ?? patch, patch);
      patchAt.set(end, patch);
    }
  });
  const figures = new Map<number, Figure>();
  const earliest = (group: Strand[]): number => group.reduce((least, { patch }) => Math.min(least, patch), Infinity);
  for (const group of grouped(strands, ({ patch }) => sets.find(patch)).sort((a, b) => earliest(a) - earliest(b))) {
    const patch = earliest(group);
    const name = source?.lines
      ? `the ${patches[patch].kind} on line ${source.lines[patch]} of ${source.file}`
      : `shape ${first + patch}`;
    figures.set(sets.find(patch), new CurveFigure(name, outline, group, geometry, context));
  }
  return patches.map((_, patch) => figures.get(sets.find(patch))!);
}

/** Polylines are taken for samples of smooth curves, and the other patches as they are. */
function strandsOf(
  { curves, patchOf, xy }: Outline,
  kindOf: (patch: number) => number,
  featureAngle: number,
): Strand[] {
  const given = patchOf.map((patch, curve) => {
    return { curves, curve, patch, ends: [curves.get(curve, Curve.Start), curves.get(curve, Curve.End)] };
  });
  const lines = given.filter(({ curve }) => curves.isStraight(curve));
  const list = new CurveList();
  // A polyline that is a figure of its own may share points with others, so each kind is splined alone.
  const runs = grouped(lines, ({ patch }) => kindOf(patch)).flatMap((alike) => {
    const walls = {
      points: Float64Array.from(xy),
      ends: alike.flatMap(({ ends }) => ends),
      tags: new Int32Array(alike.length),
    };
    return smoothRuns(walls, featureAngle).map(({ shape, vertices, edges, coefficients }) => {
      list.add(shape, vertices[0], vertices.at(-1)!, coefficients);
      const { patch, ends } = alike[edges[0]];
      return { patch, ends: [vertices[0], vertices.at(-1)!], isBackward: ends[0] !== vertices[0] };
    });
  });
  const splines = list.share(0);
  return [
    ...runs.map((run, curve) => ({ ...run, curves: splines, curve })),
    ...given.filter(({ curve }) => !curves.isStraight(curve)).map((strand) => ({ ...strand, isBackward: false })),
  ];
}

class CurveFigure implements Figure {
  readonly corners: Vector[];
  private readonly branches: Branch[];
  private readonly isSplined: boolean;

  constructor(
    readonly name: string,
    private readonly outline: Outline,
    strands: Strand[],
    geometry: PlanarGeometry,
    private readonly context: Context,
  ) {
    const { patches } = geometry;
    this.isSplined = strands.some(({ curves, curve }) => curves !== outline.curves && !curves.isStraight(curve));
    const headingAt = ({ curves, curve }: Strand, end: number): number => {
      const last = curves.get(curve, Curve.Last);
      return end === 0 ? curves.heading(curve, 0, 1) : curves.heading(curve, last, last - 1);
    };
    const isSmooth = (one: Strand, other: Strand, point: number): boolean => {
      const [a, b] = one === other ? [0, 1] : [one, other].map(({ ends }) => ends.indexOf(point));
      return Math.abs(turnBetween(headingAt(one, a) + Math.PI, headingAt(other, b))) < TANGENT;
    };
    const degrees = new Map<number, number>();
    const ends = strands.flatMap((strand) => strand.ends);
    for (const end of ends) degrees.set(end, (degrees.get(end) ?? 0) + 1);
    const tags = Int32Array.from(strands, ({ patch }) => patches[patch].tag ?? 0);
    const runs = joinEdges(ends, tags, ([, point], [a, b]) => a !== b && isSmooth(strands[a], strands[b], point));
    this.branches = runs.map(({ vertices, edges }) => {
      const [first, last] = [strands[edges[0]], strands[edges.at(-1)!]];
      const isLoop =
        vertices[0] === vertices.at(-1) && degrees.get(vertices[0]) === 2 && isSmooth(first, last, vertices[0]);
      const legs = edges.map((edge, i) => ({ ...strands[edge], isReversed: strands[edge].ends[0] !== vertices[i] }));
      const branchEnds = [vertices[0], vertices.at(-1)!];
      // It runs as its patch does, so that its normals point to the patch's right.
      if (legs[0].isReversed !== first.isBackward) {
        for (const leg of legs.reverse()) leg.isReversed = !leg.isReversed;
        branchEnds.reverse();
      }
      const path = new Path(legs, isLoop);
      return {
        path,
        facet: { tag: context.tags.of(this, geometry, tags[edges[0]]), guide: path.guide },
        ends: branchEnds,
      };
    });
    const corners = new Set(this.branches.flatMap((branch) => (branch.path.isLoop ? [] : branch.ends)));
    this.corners = [...corners].map((point) => this.at(point));
  }

  private at(point: number): Vector {
    return [this.outline.xy[2 * point], this.outline.xy[2 * point + 1], 0];
  }

  nearest(place: Vector): Mark {
    const marks = this.branches.map(({ path, facet }) => ({ path, facet, hint: path.nearest(place) }));
    const { facet, hint } = leastBy(marks, ({ path, hint }) => distance(path.at(hint), place))!;
    return { facet, hint };
  }

  nearestCrease(): undefined {}

  sample(landmarks: Landmarks): Sample {
    const { background, quasiStructured } = this.context;
    const spacings = this.branches.map(({ path }) => new Spacing(path, background, this.name));
    let parameters = spacings.map((spacing) => spacing.parameters(landmarks, quasiStructured));
    for (let round = 0; ; round++) {
      const sample = this.sampleAt(parameters);
      const crossing = crossingFaces(sample);
      if (crossing.length === 0) return { ...sample, rigid: quasiStructured };
      if (round === MOST_UNCROSSINGS || crossing.length > 1e4) {
        const advice = this.isSplined ? ' (as splined; a smaller feature angle keeps the corners of polylines)' : '';
        refuseAt(`${this.name}${advice} crosses or touches itself`, sample, crossing);
      }
      const halved = new Set(crossing);
      let face = 0;
      parameters = parameters.map((list, b) =>
        list.flatMap((s, i) => (i > 0 && halved.has(face++) ? [spacings[b].middle(list[i - 1], s), s] : s)),
      );
    }
  }

  private sampleAt(parameters: number[][]): Sample {
    const sample: Sample = { points: [], corners: [], faces: [], creases: [] };
    const numbers = new Map<number, number>();
    this.branches.forEach(({ path, facet, ends }, b) => {
      const list = parameters[b];
      const placeOf = (end: number): Vector => (path.isLoop ? path.at(list[0]) : this.at(end));
      for (const end of ends) if (!numbers.has(end)) numbers.set(end, sample.points.push(placeOf(end)) - 1);
      const [first, last] = ends.map((end) => numbers.get(end)!);
      if (!path.isLoop) sample.corners.push(first, last);
      const row = [first, ...list.slice(1, -1).map((s) => sample.points.push(path.at(s)) - 1), last];
      for (let i = 1; i < row.length; i++) {
        sample.faces.push({ corners: [row[i - 1], row[i]], label: { facet, hint: (list[i - 1] + list[i]) / 2 } });
      }
    });
    return sample;
  }
}
