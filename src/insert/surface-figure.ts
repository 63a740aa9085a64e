/** 3D: the smooth surface through some triangles, and its sample at the size of the mesh. */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { rowOf } from '../geometry/rows.js';
import { grouped } from '../geometry/solid/groups.js';
import { boundsOf, pointAt, unit, type Vector } from '../geometry/solid/vectors.js';
import { remesh } from '../remesh/remesh.js';
import { Foot } from '../surface/foot.js';
import { Jet } from '../surface/patches.js';
import type { Triangulation } from '../surface/sample.js';
import { SmoothSurface } from '../surface/smooth-surface.js';
import { crossingFaces, refuseAt } from './crossings.js';
import { between, distance, edgeKey, squareTo } from './flats.js';
import { SLOPE } from './scale.js';
import type { Contact, Facet, Figure, Mark, Marked, Sample, Context } from './shape.js';

/** A sample strays from its surface by at most these shares of the size there, and of its own diagonal. */
const TOLERANCE = { size: 0.1, diagonal: 0.006 };
/** The size beside a narrow face or a short crease, in widths or lengths of that. */
const FEATURE_SIZE = 2;
/** The places at which the mesh's size is looked up for the tolerance. */
const PROBES = 200;

export class SurfaceFigure implements Figure {
  readonly corners: Vector[];
  private readonly smooth: SmoothSurface;
  private readonly tolerance: number;
  private readonly sheets: Facet[] = [];
  private readonly creases: Facet[] = [];
  private readonly foot = new Foot();

  constructor(
    readonly name: string,
    private readonly triangulation: Triangulation,
    private readonly context: Context,
  ) {
    const { points, triangles } = triangulation;
    let size = 0;
    for (let i = 0; i < triangles.length; i += Math.ceil(triangles.length / PROBES)) {
      const point = pointAt(points, triangles[i]);
      size = Math.max(size, context.background.scaleAt(point).size - SLOPE * context.background.locate(point).gap);
    }
    this.tolerance = Math.min(TOLERANCE.size * size, TOLERANCE.diagonal * distance(...boundsOf(points, triangles)));
    this.smooth = new SmoothSurface(triangulation, context.featureAngle, this.tolerance);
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
    const { smooth, context } = this;
    const sizesAt = (places: Float64Array): Float64Array =>
      new Float64Array(places.length / 3).map((_, i) => context.background.scaleAt(pointAt(places, i)).size);
    const goal = {
      tolerances: this.tolerances(),
      sizesAt,
      slope: SLOPE,
      featureSize: FEATURE_SIZE,
      expect: context.expect,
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
