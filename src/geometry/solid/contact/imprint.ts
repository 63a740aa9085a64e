/**
 * Each flat face that is touched is triangulated afresh round what touches it. Faces that rest on each other are
 * triangulated together, so where they overlap they get the same triangles.
 */
import { NONE } from '../../planar/linked-triangles.js';
import { BoxTree } from '../box-tree.js';
import { closePoints, splitFaces, stopFinder } from '../cracks.js';
import type { Draft } from '../draft.js';
import { type Edge, facesOf, triangleOf } from '../edges.js';
import { type Facets, frameOf, growFacets } from '../facets.js';
import { DisjointSets, grouped, Groups } from '../groups.js';
import type { Pair } from '../intersections.js';
import { cutSegment } from '../junctions.js';
import { fillOutlines } from '../outlines.js';
import type { Corners, Triangle } from '../triangles.js';
import { dot, pointAt } from '../vectors.js';
import { crossingOf, heightOver, isNearTriangle } from './nearness.js';

/** Flat faces in one plane, with the edges and points of others that rest on them. */
interface Patch {
  sheets: Set<number>;
  edges: Edge[];
  points: number[];
}

/** An edge that an outline runs both ways bounds nothing. A sliver's outline is all such edges once it is cut. */
function withoutSlits(outline: Edge[]): Edge[] {
  const edges = new Set(outline.map(String));
  return outline.filter(([a, b]) => !edges.has(String([b, a])));
}

class Imprinter {
  /** The flat faces: each polygon, and each plane of a tessellation. */
  private readonly sheets: Facets;
  private readonly members: Groups;

  constructor(
    private readonly draft: Draft,
    private readonly reach: number,
  ) {
    this.sheets = growFacets(draft, { tessellationAngle: 0, rounding: reach });
    this.members = new Groups(this.sheets.facetOf, this.sheets.count);
  }

  /** The edges of some triangles that bound their sheets. */
  private rimOf(triangles: Iterable<number>): Edge[] {
    const rim = [...triangles].flatMap(facesOf).filter((face) => this.sheets.neighbours[face] === NONE);
    return rim.map((face) => this.draft.edges.ends(face));
  }

  private findPatches(pairs: Pair[]): Patch[] {
    const { draft, reach } = this;
    const { facetOf, count } = this.sheets;
    const planes = new DisjointSets(count);
    const marks: { sheet: number; edges: Edge[]; points: number[] }[] = [];
    const bothWays = pairs.flatMap((pair) => [pair, pair.toReversed()]);
    for (const [t, other] of bothWays) {
      const corners = draft.triangles.cornersOf(other);
      const level = corners.filter((point) => Math.abs(heightOver(draft, t, point)) <= reach);
      const cosine = dot(pointAt(this.sheets.normals, facetOf[t]), pointAt(this.sheets.normals, facetOf[other]));
      if (level.length === 3 && Math.abs(cosine) > 0.9) planes.join(facetOf[t], facetOf[other]);
      const points = level.filter((point) => isNearTriangle(draft, point, t, reach));
      const edges = this.rimOf([other]).filter((edge) => edge.every((end) => level.includes(end)));
      marks.push({ sheet: facetOf[t], edges, points });
    }
    return grouped(marks, ({ sheet }) => planes.find(sheet)).map((own) => ({
      sheets: new Set(own.map(({ sheet }) => sheet)),
      edges: this.distinct(own.flatMap(({ edges }) => edges)),
      points: own.flatMap(({ points }) => points),
    }));
  }

  private distinct(edges: Edge[]): Edge[] {
    return grouped(edges, (edge) => this.draft.edgeKey(...edge)).map(([edge]) => edge);
  }

  /** Appends a point wherever two of the edges cross, and returns all the stops that edges are to be cut at. */
  private addCrossings(edges: Edge[], known: number[]): number[] {
    const { draft, reach } = this;
    // Edges that run along each other become the same edges, and so do not cross.
    const stopsOn = stopFinder(draft, known, reach);
    const parts = this.distinct(this.distinct(edges).flatMap((edge) => cutSegment(draft, edge, stopsOn(edge))));
    const added: number[] = [];
    new BoxTree(draft.points, parts.flat(), 2, reach).somePair((i, j) => {
      added.push(...(crossingOf(draft, parts[i], parts[j], reach) ?? []));
      return false;
    });
    const first = draft.pointCount;
    const points = new Float64Array(draft.points.length + added.length);
    points.set(draft.points);
    points.set(added, draft.points.length);
    draft.points = points;
    const stops = [
      ...known.toSorted((a, b) => a - b),
      ...Array.from({ length: added.length / 3 }, (_, i) => first + i),
    ];
    const repeats = closePoints(draft, stops, reach);
    return stops.filter((point) => point < first || !repeats.has(point));
  }

  /** Puts the new triangles of a patch's sheets in `pieces`. False if it cannot be triangulated. */
  private refill(patch: Patch, cut: (edge: Edge) => Edge[], pieces: Map<number, Triangle[]>): boolean {
    const { draft, members, sheets } = this;
    const own = [...patch.sheets];
    const normal = pointAt(sheets.normals, own[0]);
    const isOpposed = own.map((sheet) => dot(normal, pointAt(sheets.normals, sheet)) < 0);
    const outlines = own.map((sheet, i) => {
      const outline = withoutSlits(this.rimOf(members.of(sheet)).flatMap(cut));
      return isOpposed[i] ? outline.map(([a, b]): Edge => [b, a]) : outline;
    });
    const edges = patch.edges.flatMap(cut);
    const vertices = [...new Set([...patch.points, ...edges.flat()])];
    const fillings = fillOutlines(draft.points, frameOf(sheets, own[0]), vertices, edges, outlines);
    if (!fillings) return false;
    own.forEach((sheet, i) => {
      for (const t of members.of(sheet)) pieces.set(t, []);
      const [first] = members.of(sheet);
      const model = draft.triangles.get(first);
      const wound = ([a, b, c]: Corners): Triangle => ({ ...model, corners: isOpposed[i] ? [a, c, b] : [a, b, c] });
      pieces.set(first, fillings[i].map(wound));
    });
    return true;
  }

  /** The faces on some edges, among the rims of the sheets that have no `pieces`. */
  private facesBeside(edges: Edge[], pieces: Map<number, Triangle[]>): number[] {
    const { draft } = this;
    const { neighbours } = this.sheets;
    const keys = new Set(edges.map((edge) => draft.edgeKey(...edge)));
    return [...neighbours.keys()].filter(
      (face) =>
        neighbours[face] === NONE &&
        !pieces.has(triangleOf(face)) &&
        keys.has(draft.edgeKey(...draft.edges.ends(face))),
    );
  }

  /** Returns whether every patch could be triangulated. */
  run(pairs: Pair[]): boolean {
    const { draft, members } = this;
    const patches = this.findPatches(pairs);
    for (const patch of patches) {
      const own = [...patch.sheets].flatMap((sheet) => [...members.of(sheet)]);
      patch.edges = patch.edges.concat(this.rimOf(own));
      patch.points = patch.points.concat(own.flatMap((t) => draft.triangles.cornersOf(t)));
    }
    const edges = patches.flatMap((patch) => patch.edges);
    const known = [...new Set(patches.flatMap(({ points }) => points))];
    const stopsOn = stopFinder(draft, this.addCrossings(edges, known), this.reach);
    const cut = (edge: Edge): Edge[] => cutSegment(draft, edge, stopsOn(edge));

    const pieces = new Map<number, Triangle[]>();
    if (!patches.every((patch) => this.refill(patch, cut, pieces))) return false;
    const split = splitFaces(draft, this.facesBeside(edges, pieces), stopsOn);
    draft.triangles = draft.triangles.replace(new Map([...pieces, ...split]));
    draft.segments = draft.segments.flatMap(cut);
    draft.note('Split', patches.length, 'flat face', 'where parts of the surface touch');
    return true;
  }
}

/** Makes triangles that touch within `reach` share their vertices and edges. The caller checks that none intersect. */
export const imprint = (draft: Draft, pairs: Pair[], reach: number): boolean => new Imprinter(draft, reach).run(pairs);
