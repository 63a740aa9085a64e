/** 3D: geometries as figures. Those that share points are one figure, so that together they may close. */
import type { SolidGeometry } from '../geometry/geometry.js';
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { rowOf } from '../geometry/rows.js';
import { checkInput } from '../geometry/solid/check-input.js';
import { stitchRims, weldRims } from '../geometry/solid/cracks.js';
import { Draft, refuseFaults } from '../geometry/solid/draft.js';
import { DisjointSets, grouped } from '../geometry/solid/groups.js';
import { intersectingPairs, intersectionFault } from '../geometry/solid/intersections.js';
import { dropRepeatedTriangles, weldPoints } from '../geometry/solid/mend.js';
import { triangulateFacets } from '../geometry/solid/polygons.js';
import { leakingFaces } from '../geometry/solid/regions.js';
import { coordinateRounding } from '../geometry/solid/rounding.js';
import { removeSlivers } from '../geometry/solid/slivers.js';
import { boundsOf, pointAt, unit, type Vector } from '../geometry/solid/vectors.js';
import { draftOf } from '../remesh/crossings.js';
import { remesh } from '../remesh/remesh.js';
import { Foot } from '../surface/foot.js';
import { Jet } from '../surface/patches.js';
import type { Triangulation } from '../surface/sample.js';
import { SmoothSurface } from '../surface/smooth-surface.js';
import { SLOPE } from './background.js';
import { crossingFaces, refuseAt } from './crossings.js';
import { between, distance, edgeKey, squareTo } from './flats.js';
import type { Contact, Facet, Figure, Mark, Marked, Sample, Setting } from './shape.js';

/** A sample strays from its surface by at most these shares of the size there, and of its own diagonal. */
const TOLERANCE = { size: 0.1, diagonal: 0.006 };
/** The size beside a narrow face or a short crease, in widths or lengths of that. */
const FEATURE_SIZE = 2;
/** The places at which the mesh's size is looked up for the tolerance. */
const PROBES = 200;

/**
 * The figure of each geometry.
 * @param named Those that are to be figures of their own.
 */
export function surfaceFigures(geometries: SolidGeometry[], named: Set<number>, setting: Setting): Figure[] {
  const drafts = geometries.map((geometry) => mended(geometry, setting.notes));
  const sets = new DisjointSets(drafts.length);
  const owners = new Map<string, number>();
  drafts.forEach((draft, shape) => {
    for (const face of drafts.length > 1 && !named.has(shape) ? leakingFaces(draft) : []) {
      const key = String(
        draft.edges
          .ends(face)
          .map((point) => String(draft.at(point)))
          .sort(),
      );
      sets.join(owners.get(key) ?? shape, shape);
      owners.set(key, shape);
    }
  });
  const figures: Figure[] = [];
  for (const group of grouped(drafts.keys(), (shape) => sets.find(shape))) {
    const name = group.map((shape) => geometries[shape].source?.file || `shape ${shape}`).join(' with ');
    const figure = new SurfaceFigure(
      name,
      united(
        group.map((shape) => drafts[shape]),
        setting,
      ),
      setting,
    );
    for (const shape of group) figures[shape] = figure;
  }
  return figures;
}

/** As for a solid, but rims may stay open, and sides mean nothing. */
function mended({ points, facets, triangles, triangleTags, names, source }: SolidGeometry, notes: string[]): Draft {
  const sideless = Array.isArray(facets)
    ? facets.map((facet) => ({ ...facet, front: undefined, back: undefined }))
    : facets;
  const geometry: SolidGeometry = { dimension: 3, points, facets: sideless, triangles, triangleTags, names, source };
  checkInput(geometry);
  const draft = new Draft(geometry);
  const welded = weldPoints(draft);
  // An STL file repeats every point, which is no news.
  draft.notes = [];
  triangulateFacets(draft, welded);
  if (draft.triangles.count === 0) draft.refuse('no facet has an area');
  const rounding = coordinateRounding(draft);
  dropRepeatedTriangles(draft);
  weldRims(draft, leakingFaces(draft), rounding);
  stitchRims(draft, leakingFaces(draft), rounding);
  let crossing = intersectingPairs(draft);
  if (crossing.length > 0 && leakingFaces(draft).length === 0 && removeSlivers(draft, rounding))
    crossing = intersectingPairs(draft);
  if (crossing.length > 0) refuseFaults(draft, [intersectionFault(draft, crossing)]);
  for (const note of draft.notes) notes.push(`${source?.file || 'a shape'}: ${note}`);
  return draft;
}

/** The triangles of some drafts, wound alike, with their new tags for kinds. */
function united(drafts: Draft[], { tags }: Setting): Triangulation {
  const points = Float64Array.from(drafts.flatMap((draft) => [...draft.points]));
  let first = 0;
  const corners = drafts.flatMap(({ triangles, pointCount }) => {
    first += pointCount;
    return Array.from(triangles.corners, (point) => point + first - pointCount);
  });
  const kinds = drafts.flatMap((draft) =>
    Array.from(draft.triangles.tag, (own) => tags.of(draft, draft.geometry, own)),
  );
  const welded = weldPoints(draftOf(points, Int32Array.from(corners)));
  const whole = draftOf(
    points,
    Int32Array.from(corners, (point) => welded[point]),
  );
  const { isReversed } = whole.skins;
  whole.turnOver(whole.triangles.where((t) => isReversed[t]));
  return { points, triangles: whole.triangles.corners, kinds };
}

class SurfaceFigure implements Figure {
  readonly corners: Vector[];
  private readonly smooth: SmoothSurface;
  private readonly tolerance: number;
  private readonly sheets: Facet[] = [];
  private readonly creases: Facet[] = [];
  private readonly foot = new Foot();

  constructor(
    readonly name: string,
    private readonly triangulation: Triangulation,
    private readonly setting: Setting,
  ) {
    const { points, triangles } = triangulation;
    let size = 0;
    for (let i = 0; i < triangles.length; i += Math.ceil(triangles.length / PROBES)) {
      const point = pointAt(points, triangles[i]);
      size = Math.max(size, setting.background.scaleAt(point).size - SLOPE * setting.background.locate(point).gap);
    }
    this.tolerance = Math.min(TOLERANCE.size * size, TOLERANCE.diagonal * distance(...boundsOf(points, triangles)));
    this.smooth = new SmoothSurface(triangulation, setting.featureAngle, this.tolerance);
    const { isCorner } = this.smooth.creases;
    this.corners = [...isCorner.keys()].filter((point) => isCorner[point]).map((point) => pointAt(points, point));
  }

  private onSheet(triangle: number): Mark {
    const { smooth, foot } = this;
    const guide = (place: Vector, hint: number): Contact => {
      smooth.project(place, hint, foot);
      return { point: foot.position, normals: [smooth.normalAt(foot)] };
    };
    const facet = (this.sheets[smooth.sheetOf[triangle]] ??= { tag: this.triangulation.kinds![triangle], guide });
    return { facet, hint: triangle };
  }

  private onCrease(link: number): Mark {
    const { smooth, foot } = this;
    const { edges, from, to, creaseOf } = smooth.creases;
    const guide = (place: Vector, hint: number): Contact => {
      smooth.projectOnCrease(place, hint, foot);
      smooth.patches.along(edges[foot.link], from[foot.link], to[foot.link], foot.share);
      return { point: foot.position, normals: squareTo(unit(pointAt(smooth.patches.jet, Jet.ByU / 3)), 3) };
    };
    return { facet: (this.creases[creaseOf[link]] ??= { tag: 0, guide }), hint: link };
  }

  nearest(place: Vector): Mark {
    return this.onSheet(this.smooth.nearest(place).triangle);
  }

  nearestCrease(place: Vector): Mark | undefined {
    return this.smooth.creases.count ? this.onCrease(this.smooth.nearestOnCrease(place).link) : undefined;
  }

  /** For each sheet: the tolerance, or less if the sheet belongs to a small body. */
  private tolerances(): Float64Array {
    const { sample, sheetOf } = this.smooth;
    const { partOf } = sample.flood(Uint8Array.from(sample.faceOf, (face) => +(sample.twins[face] === NONE)));
    const tolerances: number[] = [];
    for (const body of grouped(partOf.keys(), (t) => partOf[t])) {
      const corners = Int32Array.from(body.flatMap((t) => rowOf(sample.triangles, 3, t)));
      const tolerance = Math.min(this.tolerance, TOLERANCE.diagonal * distance(...boundsOf(sample.points, corners)));
      for (const t of body) tolerances[sheetOf[t]] = tolerance;
    }
    return Float64Array.from(tolerances);
  }

  sample(): Sample {
    const { smooth, setting } = this;
    const sizesAt = (places: Float64Array): Float64Array =>
      new Float64Array(places.length / 3).map((_, i) => setting.background.scaleAt(pointAt(places, i)).size);
    const goal = {
      tolerances: this.tolerances(),
      sizesAt,
      slope: SLOPE,
      featureSize: FEATURE_SIZE,
      expect: setting.expect,
    };
    const { points: coordinates, triangles, origins, creases, numbers, crossing } = remesh(smooth, goal);
    const points = Array.from({ length: coordinates.length / 3 }, (_, i) => pointAt(coordinates, i));
    const faces = Array.from(origins, (origin, t) => ({
      corners: rowOf(triangles, 3, t),
      label: this.onSheet(origin),
    }));
    if (crossing.length > 0) {
      const advice = 'a smaller feature angle keeps it nearer to its triangles';
      refuseAt(
        `${this.name} would cross itself once smooth (${advice})`,
        { points, faces },
        crossingFaces({ points, faces }),
      );
    }
    const lines = new Map<number, Marked>();
    creases.forEach((crease, face) => {
      const [a, b] = [triangles[nextFace(face)], triangles[previousFace(face)]];
      if (crease === NONE || lines.has(edgeKey(a, b))) return;
      const isOwn = (link: number): boolean => smooth.creases.creaseOf[link] === crease;
      const { link } = smooth.nearestOnCrease(between(points[a], points[b], 0.5), isOwn);
      lines.set(edgeKey(a, b), { corners: [a, b], label: this.onCrease(link) });
    });
    return { points, faces, creases: [...lines.values()], corners: [...numbers].filter((point) => point !== NONE) };
  }
}
