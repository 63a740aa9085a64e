/** Turns the input's facets and triangles into triangles on welded points. */
import type { Facet } from '../geometry.js';
import { nextFace, NONE, previousFace } from '../planar/linked-triangles.js';
import { constrainedTriangulation, type Triangulation } from '../planar/triangulation.js';
import { orient2d, orient2dAt } from '../predicates.js';
import { type Draft, place } from './draft.js';
import { type Edge, triangleOf } from './edges.js';
import { dropCollapsed } from './mend.js';
import { type Corners, edgesOf, Mark, type Triangle, Triangles } from './triangles.js';
import { dominantAxis, dot, minus, norm, normalOf, roundingAt, turnAbout, unit } from './vectors.js';

/** A polygon may leave its plane by this part of its width and stay one facet: six printed digits explain that much. */
const FLAT = 1e-5;
/** Beyond this part of its width, the choice of diagonals would decide the shape. */
const TOO_WARPED = 0.1;

/** Picks the triangles of a polygon out of the triangulation of its convex hull. */
class Polygon {
  /** Sorted, so that a polygon that is given twice is cut the same way twice. */
  private readonly vertices: number[];
  private readonly local: Map<number, number>;
  private readonly xy: Float64Array;

  constructor(
    private readonly draft: Draft,
    private readonly origin: number,
    private readonly loops: number[][],
    private readonly axis: number,
  ) {
    this.vertices = [...new Set(loops.flat())].sort((a, b) => a - b);
    this.local = new Map(this.vertices.map((point, i) => [point, i]));
    this.xy = Float64Array.from(this.vertices.flatMap((point) => this.project(draft.at(point))));
  }

  private project(point: number[]): number[] {
    return [point[(this.axis + 1) % 3], point[(this.axis + 2) % 3]];
  }

  private refuse(fault: string, edges = this.loops.flatMap(edgesOf)): never {
    return this.draft.refuse(`${this.draft.nameOrigin(this.origin)} ${fault}`, [], edges);
  }

  /** The triangles, wound like the outline. Loops and segments that remain inside are added to the draft. */
  triangulate(holes: number[][] | undefined): Corners[] {
    const { draft, vertices } = this;
    const hull = this.triangulateHull();
    const kept = holes ? this.enclosed(hull, holes) : this.insideOddly(hull);
    const outline = this.loops[0];
    const area = edgesOf(outline).reduce(
      (sum, [a, b]) => sum + turnAbout(draft.points, this.axis, outline[0], a, b),
      0,
    );
    const triangles: Corners[] = [];
    hull.neighbours.forEach((twin, face) => {
      if (!kept[triangleOf(face)]) return;
      const [apex, a, b] = [face, nextFace(face), previousFace(face)].map((corner) => vertices[hull.triangles[corner]]);
      if (face % 3 === 0) triangles.push(area < 0 ? [apex, b, a] : [apex, a, b]);
      if (twin > face && hull.segmentOf[face] !== NONE && kept[triangleOf(twin)]) draft.segments.push([a, b]);
    });
    if (triangles.length === 0) this.refuse('encloses no area');
    return triangles;
  }

  private triangulateHull(): Triangulation {
    const { draft } = this;
    const edges = this.loops.flatMap(edgesOf);
    const result = constrainedTriangulation(
      this.xy,
      edges.flat().map((point) => this.local.get(point)!),
    );
    if (!('conflict' in result)) return result;
    const { kind, first, second } = result.conflict;
    if (kind === 'duplicate') {
      this.refuse(`is not flat: it folds over itself at ${draft.namePoint(this.vertices[first])}`);
    }
    const pair = [edges[first], edges[second]];
    this.refuse(`crosses itself: the edge ${draft.nameEdge(pair[0])} crosses that ${draft.nameEdge(pair[1])}`, pair);
  }

  /** The triangles inside an odd number of loops. An edge that two loops share, or one runs twice, bounds nothing. */
  private insideOddly({ triangles, neighbours, segmentOf }: Triangulation): boolean[] {
    const { draft, xy } = this;
    const ends = (face: number): Edge => [triangles[nextFace(face)], triangles[previousFace(face)]];
    const bounds = new Map<number, boolean>();
    const linked: number[][] = this.vertices.map(() => []);
    segmentOf.forEach((segment, face) => {
      if (segment === NONE || neighbours[face] > face) return;
      const [a, b] = ends(face);
      bounds.set(draft.edgeKey(a, b), false);
      linked[a].push(b);
      linked[b].push(a);
    });
    const compare = (a: number, b: number): number => Math.sign(xy[2 * a] - xy[2 * b] || xy[2 * a + 1] - xy[2 * b + 1]);
    for (const edge of this.loops.filter((loop) => loop.length > 2).flatMap(edgesOf)) {
      const [from, to] = edge.map((point) => this.local.get(point)!);
      // A vertex of another loop may have cut the edge into pieces.
      for (let at = from; at !== to;) {
        const next = linked[at].find(
          (v) => compare(at, v) === compare(from, to) && orient2dAt(xy, 2 * from, 2 * to, 2 * v) === 0,
        )!;
        bounds.set(draft.edgeKey(at, next), !bounds.get(draft.edgeKey(at, next)));
        at = next;
      }
    }
    const isBound = (face: number): boolean => bounds.get(draft.edgeKey(...ends(face))) ?? false;
    const inside = new Array<boolean>(triangles.length / 3);
    const entries = [neighbours.indexOf(NONE)];
    inside[triangleOf(entries[0])] = isBound(entries[0]);
    for (const entry of entries) {
      for (const face of [entry, nextFace(entry), previousFace(entry)]) {
        const twin = neighbours[face];
        if (twin === NONE || inside[triangleOf(twin)] !== undefined) continue;
        inside[triangleOf(twin)] = inside[triangleOf(face)] !== isBound(face);
        entries.push(twin);
      }
    }
    return inside;
  }

  /** The triangles that cannot be reached from outside, or from a hole point, without crossing a loop. */
  private enclosed({ triangles, neighbours, segmentOf }: Triangulation, holes: number[][]): boolean[] {
    const { xy } = this;
    const kept = new Array<boolean>(triangles.length / 3).fill(true);
    const entries = [...neighbours.keys()].filter((face) => neighbours[face] === NONE && segmentOf[face] === NONE);
    for (const hole of holes) {
      const [x, y] = this.project(hole);
      const isLeft = (face: number): boolean => {
        const [a, b] = [2 * triangles[nextFace(face)], 2 * triangles[previousFace(face)]];
        return orient2d(xy[a], xy[a + 1], xy[b], xy[b + 1], x, y) >= 0;
      };
      const holder = kept.findIndex((_, t) => isLeft(3 * t) && isLeft(3 * t + 1) && isLeft(3 * t + 2));
      if (holder >= 0) entries.push(3 * holder);
      else this.draft.notes.push(`The hole point ${place(hole)} lies outside ${this.draft.nameOrigin(this.origin)}.`);
    }
    for (const entry of entries) {
      if (!kept[triangleOf(entry)]) continue;
      kept[triangleOf(entry)] = false;
      for (const face of [entry, nextFace(entry), previousFace(entry)]) {
        if (neighbours[face] !== NONE && segmentOf[face] === NONE) entries.push(neighbours[face]);
      }
    }
    return kept;
  }
}

function greatest(points: number[], measure: (point: number) => number): { point: number; value: number } {
  const best = { point: points[0], value: 0 };
  for (const point of points) {
    const value = measure(point);
    if (value > best.value) [best.point, best.value] = [point, value];
  }
  return best;
}

/** The axis to look along at the points, and how far they leave their plane for their width. None if collinear. */
function fitPlane(draft: Draft, points: number[]): { axis: number; warp: number } | undefined {
  const first = points.reduce((a, b) => Math.min(a, b));
  const base = draft.at(first);
  const far = greatest(points, (point) => norm(minus(draft.at(point), base)));
  const wide = greatest(points, (point) => norm(normalOf(draft.points, first, far.point, point)));
  if (wide.value === 0) return;
  const normal = unit(normalOf(draft.points, first, far.point, wide.point));
  const height = greatest(points, (point) => Math.abs(dot(minus(draft.at(point), base), normal))).value;
  return { axis: dominantAxis(normal), warp: Math.max(0, height - roundingAt(base)) / far.value };
}

/** `welded` maps each point to the one that stands for it. */
export function triangulateFacets(draft: Draft, welded: Int32Array): void {
  const { facets = [], triangles = [], triangleTags } = draft.geometry;
  let collapsed = 0;
  let warped = 0;

  const pieces: Triangle[] = [];

  const addFacet = ({ loops: given, holes, tag, front, back }: Facet, origin: number): void => {
    const loops = given.map((loop) => Array.from(loop, (point) => welded[point]));
    const labels = { origin, marks: Mark.FlatOrigin as number, tag: tag ?? 0, front: front ?? 0, back: back ?? 0 };
    const [outline] = loops;
    if (loops.length === 1 && outline.length === 3 && !holes?.length) {
      pieces.push({ corners: [outline[0], outline[1], outline[2]], ...labels });
      return;
    }
    for (const loop of loops) if (loop.length < 3) draft.freePoints.push(...loop);
    const plane = fitPlane(draft, loops.flat());
    if (!plane) {
      for (const loop of loops) {
        if (loop.length < 3) draft.segments.push(...edgesOf(loop));
        else collapsed++;
      }
      return;
    }
    if (plane.warp > TOO_WARPED) {
      const fault = `is not flat: it leaves its plane by ${Math.round(100 * plane.warp)}% of its width`;
      draft.refuse(`${draft.nameOrigin(origin)} ${fault}`, [], loops.flatMap(edgesOf));
    }
    if (plane.warp > FLAT) {
      labels.marks = 0;
      warped++;
    }
    // With no closed outline to cut from, segments can only enclose the facet together.
    const cutOut = holes ?? (outline.length < 3 ? [] : undefined);
    for (const corners of new Polygon(draft, origin, loops, plane.axis).triangulate(cutOut)) {
      pieces.push({ corners, ...labels });
    }
  };

  facets.forEach(addFacet);
  const table = new Triangles(pieces.length + triangles.length / 3);
  pieces.forEach((piece, t) => table.set(t, piece));
  for (let i = 0; i < triangles.length; i++) table.corners[3 * pieces.length + i] = welded[triangles[i]];
  for (let t = pieces.length; t < table.count; t++) table.origin[t] = facets.length + t - pieces.length;
  if (triangleTags) table.tag.set(triangleTags, pieces.length);
  draft.triangles = table;
  draft.note('Dropped', collapsed + dropCollapsed(draft), 'facet', 'with no area');
  draft.note('Cut', warped, 'warped facet', 'into flat triangles');
}
