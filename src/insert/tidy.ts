/** After a cut: contracts, splits, swaps and smooths until the cells are like those around them. */
import { centroid, minus } from '../geometry/solid/vectors.js';
import { partsOf, without } from '../query/simplices.js';
import type { Cell, Complex } from './complex.js';
import { contract, LONGEST, targetsOf } from './contract.js';
import { between, leastBy, nearestOn } from './flats.js';
import { lift } from './lift.js';
import { splitAt } from './place.js';
import { lengthIn, SLOPE } from './scale.js';
import { type Facet, isLayer } from './shape.js';
import { descend, pull, relax } from './smooth.js';
import { swapEdge, swapFace } from './swap.js';
import { Track, waysFrom } from './track.js';

export interface Goals {
  /** In degrees. */
  minAngle: number;
  edgeRemoval: boolean;
}

/** In sizes. */
const SHORT = 0.55;
const LONG = 1.1 * LONGEST;
/** By dimension: the quality that a contraction for size may fall to, and the least size as a share of the given. */
const FAIR = { 2: 0.45, 3: 0.2 };
const FINEST = { 2: 1e-3, 3: 0.45 };
/** The size beside a narrow gap or a short edge that cannot go, in lengths of that. */
const FEATURE_SIZE = { 2: 1.2, 3: 1.8 };
/** Only cells under this share of the aim are worth a contraction or a new vertex. */
const DIRE = { 2: 0.95, 3: 0.8 };
const ROUNDS = { first: 5, most: 24 };

/** Whether cutting has put a vertex on a layer that does not need it to meet another wall. */
export function isForeign({ vertices, walls, lines }: Complex, v: number): boolean {
  const own = walls.star(v);
  return (
    vertices[v].extra && own.some(({ label }) => isLayer(label.facet)) && waysFrom(v, own, lines.star(v)).length > 0
  );
}

export class Tidier {
  /** Cells under this quality are poor. */
  private readonly aim: number;
  /** The vertices that have had their move in this round. */
  private relaxed = new Set<number>();
  /** For each facet, those that it shares a vertex with. */
  private readonly contacts = new Map<Facet, Set<Facet>>();

  constructor(
    private readonly complex: Complex,
    private readonly goals: Goals,
  ) {
    const { minAngle } = goals;
    this.aim = complex.dimension === 2 ? Math.min(0.3 + minAngle / 60, 0.9) : Math.min(0.1 + minAngle / 50, 0.65);
  }

  run(): void {
    const { complex } = this;
    const seen = new Set<number>();
    for (let round = 0; round < ROUNDS.most; round++) {
      if (round === ROUNDS.first) this.shrinkAtFeatures([...seen].filter((v) => complex.isLive(v)));
      const due = [...complex.touched];
      complex.touched = new Set();
      this.relaxed = new Set();
      const each = (visit: (v: number) => void): void => {
        for (const v of due) if (complex.isLive(v)) visit(v);
      };
      for (const v of due) seen.add(v);
      each((v) => this.thin(v, round));
      each((v) => this.grade(v));
      each((v) => this.refine(v));
      each((v) => this.settle(v, round));
      const poor = new Set<Cell>();
      each((v) => {
        for (const cell of complex.cells.star(v)) if (this.isPoor(cell)) poor.add(cell);
      });
      for (const cell of poor) if (complex.cells.has(cell) && this.isPoor(cell)) this.improve(cell, round);
    }
    complex.touched.clear();
  }

  private isPoor({ corners }: Cell): boolean {
    return this.complex.quality(corners) < this.aim && corners.some((v) => this.complex.vertices[v].fresh);
  }

  /** Whether a vertex lies on a face that should have stayed whole. */
  private isInLayer(v: number): boolean {
    return this.complex.walls.star(v).some(({ label }) => isLayer(label.facet));
  }

  /** Removes a vertex that cutting made, or one that has a short edge. */
  private thin(v: number, round: number): void {
    const { complex } = this;
    const { extra, fresh, pinned } = complex.vertices[v];
    if (pinned) return;
    const isShort = (u: number): boolean => (fresh || complex.vertices[u].fresh) && complex.length(v, u) < SHORT;
    const mustGo = isForeign(complex, v);
    const isSpare = mustGo || (extra && round < 2);
    if (!isSpare && !complex.cells.neighbours(v).some(isShort)) return;
    const targets = targetsOf(complex, v).filter((u) => isSpare || isShort(u));
    if (targets.length === 0) return;
    const before = complex.worst(complex.cells.star(v));
    const least = Math.min(FAIR[complex.dimension], before * (mustGo ? 1e-2 : round < ROUNDS.first ? 0.5 : 1));
    if (contract(complex, v, targets, least, mustGo ? Infinity : LONGEST) || !mustGo) return;
    // Fewer edges leave fewer cells to turn over.
    for (const u of complex.cells.neighbours(v)) {
      if (swapEdge(complex, v, u, 1e-2) && contract(complex, v, targetsOf(complex, v), 1e-2 * least, Infinity)) return;
    }
    if (round < 2 || !targetsOf(complex, v).some((u) => lift(complex, v, u))) complex.touched.add(v);
  }

  /** Brings a vertex onto its shape, unless it is likely to go. One that cannot get there goes if it can. */
  private settle(v: number, round: number): void {
    const { complex } = this;
    const vertex = complex.vertices[v];
    if (!vertex.astray || vertex.pinned) return;
    // Off its flat face, a vertex is harder to take out of a layer.
    const patience = isForeign(complex, v) ? ROUNDS.most - 2 : this.isInLayer(v) ? ROUNDS.first : vertex.extra ? 2 : 0;
    if (round >= patience) pull(complex, v);
    if (!vertex.astray) return;
    complex.touched.add(v);
    if (round <= ROUNDS.first) return;
    const least = Math.min(FAIR[complex.dimension], complex.worst(complex.cells.star(v)));
    contract(complex, v, targetsOf(complex, v), least);
  }

  /** Lets the size grow no faster than `SLOPE` from a vertex where it has been lowered. */
  private grade(start: number): void {
    const { complex } = this;
    for (const waiting = [start]; waiting.length;) {
      const v = waiting.pop()!;
      const { size, givenSize } = complex.vertices[v];
      if (size > 0.7 * givenSize) continue;
      for (const u of complex.cells.neighbours(v)) {
        if (this.lower(u, size + SLOPE * complex.span(v, u))) waiting.push(u);
      }
    }
  }

  private lower(v: number, size: number): boolean {
    const vertex = this.complex.vertices[v];
    if (size > 0.95 * vertex.size) return false;
    vertex.size = size;
    vertex.fresh = true;
    this.complex.touched.add(v);
    return true;
  }

  /** Lowers the size at narrow gaps between features that no contraction can bring together. */
  private shrinkAtFeatures(vertices: number[]): void {
    const { complex, contacts } = this;
    const { walls, lines, cells, dimension } = complex;
    const facetsAt = (v: number): Facet[] => [...new Set(walls.star(v).map(({ label }) => label.facet))];
    const isFixed = (v: number): boolean =>
      complex.vertices[v].pinned || waysFrom(v, walls.star(v), lines.star(v)).length === 0;
    const onWalls = vertices.filter((v) => walls.star(v).length > 0);
    for (const facets of onWalls.map(facetsAt)) {
      for (const facet of facets) contacts.set(facet, new Set([...(contacts.get(facet) ?? []), ...facets]));
    }
    for (const v of onWalls) {
      const shrink = (others: number[], facets: Facet[], areFixed: boolean): void => {
        const { size, givenSize } = complex.vertices[v];
        const gap = lengthIn(
          complex.vertices[v],
          minus(nearestOn(others.map(complex.at), complex.at(v)), complex.at(v)),
        );
        if (gap > SHORT || ![v, ...others].some((u) => complex.vertices[u].fresh)) return;
        // Layers are meant to be thin, and their faces cannot be split to suit smaller cells.
        if (this.isInLayer(v) || facets.some(isLayer)) return;
        const isApart = !facetsAt(v).some((own) => facets.some((facet) => contacts.get(own)!.has(facet)));
        if (isApart || (areFixed && isFixed(v)))
          this.lower(v, Math.max(FEATURE_SIZE[dimension] * gap * size, FINEST[dimension] * givenSize));
      };
      for (const u of cells.neighbours(v)) if (walls.star(u).length > 0) shrink([u], facetsAt(u), isFixed(u));
      for (const { corners } of cells.star(v)) {
        for (const wall of walls.at(without(corners, [v]))) shrink(wall.corners, [wall.label.facet], true);
      }
    }
  }

  /** Halves the longest edge at a vertex, if that is too long. The new vertex is pulled onto its shape later. */
  private refine(v: number): void {
    const { complex } = this;
    if (!complex.vertices[v].fresh) return;
    const long = complex.cells.neighbours(v).filter((u) => complex.length(v, u) > LONG && this.maySplit([v, u]));
    const u = leastBy(long, (end) => -complex.span(v, end));
    if (u === undefined) return;
    const made = splitAt(complex, [v, u], between(complex.at(v), complex.at(u), 0.5));
    if (made === undefined) return;
    complex.vertices[made].extra = false;
    pull(complex, made);
  }

  private maySplit(edge: number[]): boolean {
    return !this.complex.walls.at(edge).some(({ label }) => label.facet.rigid);
  }

  /** Puts a vertex on an edge and smooths it, if that raises the worst cell there. */
  private split(edge: number[]): boolean {
    const { complex } = this;
    if (complex.length(edge[0], edge[1]) < SHORT || !this.maySplit(edge)) return false;
    const v = complex.draftAmong(centroid(edge.map(complex.at)), edge);
    const cells = complex.cells.pieces(edge, v);
    const track = new Track(complex, v, complex.walls.pieces(edge, v), complex.lines.pieces(edge, v));
    const place = track.settle(complex.at(v));
    if (!place) return false;
    complex.put(v, place);
    descend(complex, v, cells, track, 5);
    if (!(complex.worst(cells) > 1.1 * complex.worst(complex.cells.at(edge)))) return false;
    complex.split(edge, v);
    return true;
  }

  /** Offers a poor cell the changes from cheap to dear. */
  private improve(cell: Cell, round: number): void {
    const { complex } = this;
    const { corners } = cell;
    const edges = partsOf(corners, 2);
    if (complex.dimension === 3 && this.goals.edgeRemoval && edges.some(([a, b]) => swapEdge(complex, a, b))) return;
    if (corners.some((_, i) => swapFace(complex, cell, i))) return;
    const before = complex.quality(corners);
    for (const v of corners) {
      if (this.relaxed.has(v)) continue;
      this.relaxed.add(v);
      if (relax(complex, v) && !this.isPoor(cell)) return;
    }
    const quality = complex.quality(corners);
    if (round < 2 || quality > 1.05 * before || quality > DIRE[complex.dimension] * this.aim) return;
    for (const v of corners) {
      const targets = targetsOf(complex, v).filter((u) => corners.includes(u));
      if (contract(complex, v, targets, 1.05 * complex.worst(complex.cells.star(v)))) return;
    }
    edges.some((edge) => this.split(edge));
  }
}
