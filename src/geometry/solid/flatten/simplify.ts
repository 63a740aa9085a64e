/** Triangulates facets afresh without their spare vertices, where that keeps the surface sound. */
import { nextFace, NONE, previousFace } from '../../planar/linked-triangles.js';
import type { Draft } from '../draft.js';
import { type Edge, triangleOf } from '../edges.js';
import { type Facets, frameOf, linkFacets } from '../facets.js';
import { clashingTriangles } from '../intersections.js';
import { fillOutlines } from '../outlines.js';
import { keepsVolumes, regionVolumes } from '../shells.js';
import type { Corners, Triangles } from '../triangles.js';
import { dot, normalOf, pointAt } from '../vectors.js';
import { type Flatness, SpareVertices } from './spare-vertices.js';

/** The part of its volume that a region may gain or lose. */
const VOLUME_CHANGE = 1e-5;
/** Each round keeps the facets that would have touched. So many rounds mean a surface that is best left alone. */
const MOST_ROUNDS = 12;

class Simplifier {
  private readonly given: Triangles;
  /** The given edges that have more than two faces. */
  private readonly crowds: { ends: Edge; count: number }[];

  constructor(
    private readonly draft: Draft,
    private readonly facets: Facets,
    private readonly spare: SpareVertices,
  ) {
    this.given = draft.triangles;
    this.crowds = draft.edges.crowded.map((faces) => ({ ends: draft.edges.ends(faces[0]), count: faces.length }));
  }

  /** The facet's triangles without its spare vertices. None if its outline would then cross or touch itself. */
  private retriangulate(facet: number, kept: number[]): Corners[] | undefined {
    const { draft, facets, spare } = this;
    const { corners } = this.given;
    if (kept.length < 3) return;
    const outline: Edge[] = [];
    for (const t of spare.members.of(facet)) {
      for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
        const from = corners[corner];
        if (spare.isSpare[from] || facets.neighbours[previousFace(corner)] !== NONE) continue;
        outline.push([from, spare.endOfRun(from, corners[nextFace(corner)])]);
      }
    }
    const filling = fillOutlines(draft.points, frameOf(facets, facet), kept, outline, [outline])?.[0];
    const normal = pointAt(facets.normals, facet);
    return filling?.every((triangle) => dot(normalOf(draft.points, ...triangle), normal) > 0) ? filling : undefined;
  }

  /** Puts the new triangles in the draft, after those that stay. Returns the facet of each, and 1 for the new. */
  private install(revised: Map<number, { filling: Corners[] }>): { facetOf: Int32Array; isNew: Uint8Array } {
    const { facetOf } = this.facets;
    const rows = this.given.where((t) => !revised.has(facetOf[t]));
    const firstNew = rows.length;
    for (const [facet, { filling }] of revised) {
      const [model] = this.spare.members.of(facet);
      for (let i = 0; i < filling.length; i++) rows.push(model);
    }
    const table = this.given.select(rows);
    let corner = 3 * firstNew;
    for (const { filling } of revised.values()) for (const point of filling.flat()) table.corners[corner++] = point;
    this.draft.triangles = table;
    return {
      facetOf: new Int32Array(rows).map((t) => facetOf[t]),
      isNew: new Uint8Array(rows.length).fill(1, firstNew),
    };
  }

  /** Returns the facets of the simpler triangles. A facet that fails keeps all its vertices, in its neighbours too. */
  run(): Int32Array | undefined {
    const { draft, spare } = this;
    const revised = new Map<number, { kept: number; filling: Corners[] }>();
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let failed: number[] = [];
      for (const [facet, points] of spare.vertices) {
        const kept = points.filter((point) => !spare.isSpare[point]);
        if (kept.length === revised.get(facet)?.kept) continue;
        revised.delete(facet);
        if (kept.length === points.length) continue;
        const filling = this.retriangulate(facet, kept);
        if (filling) revised.set(facet, { kept: kept.length, filling });
        else failed.push(facet);
      }
      if (failed.length === 0) {
        if (revised.size === 0) return;
        const { facetOf, isNew } = this.install(revised);
        const clashes = [...clashingTriangles(draft, facetOf, isNew), ...this.onTakenEdges()];
        failed = clashes.filter((t) => isNew[t]).map((t) => facetOf[t]);
        if (failed.length === 0) return facetOf;
      }
      for (const facet of new Set(failed)) spare.keepAllOf(facet);
    }
  }

  /** The triangles on an edge that has more than two, and is none of the creases that had as many. */
  private onTakenEdges(): number[] {
    const { draft, spare } = this;
    const { edges } = draft;
    const counts = new Map<number, number>();
    for (const { ends, count } of this.crowds) {
      for (const [from, next] of [ends, ends.toReversed()]) {
        if (!spare.isSpare[from]) counts.set(draft.edgeKey(from, spare.endOfRun(from, next)), count);
      }
    }
    const taken = edges.crowded.filter((faces) => counts.get(draft.edgeKey(...edges.ends(faces[0]))) !== faces.length);
    return taken.flat().map(triangleOf);
  }
}

/** Drawn segments are a sign that every vertex is meant. */
export function removeSpareVertices(draft: Draft, facets: Facets, flatness: Flatness): Facets {
  if (draft.segments.length > 0) return facets;
  const undo = draft.checkpoint();
  const strictly = (rounding: number): Flatness => ({ rounding, lift: rounding, sine: 0 });
  for (const tried of [flatness, strictly(flatness.rounding), strictly(flatness.rounding / 16)]) {
    const spare = new SpareVertices(draft, facets, tried);
    if (spare.count === 0) break;
    const volumes = regionVolumes(draft);
    const facetOf = new Simplifier(draft, facets, spare).run();
    if (facetOf && keepsVolumes(volumes, regionVolumes(draft), VOLUME_CHANGE)) {
      draft.note('Removed', spare.count, 'point', 'from flat faces and straight creases');
      return linkFacets(draft, facetOf, facets.normals);
    }
    undo();
  }
  return facets;
}
