/**
 * Makes the faces of a sample into unions of faces of the mesh, one dimension after another: points become vertices,
 * edges become chains of edges, and then every edge that still crosses a triangle is split. See docs/internals/tools.md.
 */
import { MeshloomError } from '../errors.js';
import { boxAround, BoxTree } from '../geometry/solid/box-tree.js';
import { place } from '../geometry/solid/draft.js';
import { centroid, dot, minus, norm, roundingAt, unit, type Vector } from '../geometry/solid/vectors.js';
import { partsOf } from '../query/simplices.js';
import type { Background } from './background.js';
import type { Cell, Complex } from './complex.js';
import { contract } from './contract.js';
import { fillTriangle } from './fill.js';
import {
  ahead,
  between,
  byRidge,
  distance,
  distanceTo,
  edgeKey,
  faceNormal,
  leastBy,
  nearestOn,
  snap,
} from './flats.js';
import type { Patch } from './patch.js';
import { locate, placeVertex, splitAt } from './place.js';
import { lengthIn } from './scale.js';
import type { Facet, Mark, Marked, Sample } from './shape.js';

/** What became of a face of a sample, as lengths or areas. */
export interface Coverage {
  whole: number;
  /** The part that is in the domain, and the part of that which lies on walls that were there before. */
  inside: number;
  onWalls: number;
}

/** In sizes: old vertices this near to the sample make way for its own. */
const CLEARANCE = 0.5;
/** Cutting is finer than the background's tolerance by this factor. If a triangle fails, the others are tried. */
const PRECISIONS = [1e-2, 1e-4, 1, 1e-7, 10];
/** The tolerance at a point is at most this share of the distance to the next. */
const APART = 1e-2;
const LONGEST_CHAIN = 1e5;

/** An edge of the sample. Its chain is labelled with it while the triangles are filled. */
interface Edge {
  ends: number[];
  label: Mark;
  /** The vertices between which it runs in the domain. */
  stretches: number[][];
}

export class Cutter {
  private readonly complex: Complex;
  private readonly points: Vector[];
  private readonly tolerances: number[];
  /** The vertex of each point that is in the domain. */
  private readonly vertices: (number | undefined)[] = [];
  private readonly edges = new Map<number, Edge>();
  /** The vertices that are pinned only for the cut. */
  private readonly held = new Set<number>();
  private readonly retagged = new Map<Facet, Facet>();

  constructor(
    private readonly patch: Patch,
    private readonly background: Background,
    private readonly sample: Sample,
  ) {
    this.complex = patch.complex;
    this.points = [...sample.points];
    const tree = new BoxTree(Float64Array.from(sample.points.flat()), [...sample.points.keys()], 1);
    // However thin a layer is, its sides must not be taken for one.
    this.tolerances = sample.points.map((point) => {
      let tolerance = background.toleranceAt(point);
      tree.search(boxAround([point], tolerance / APART), (other) => {
        tolerance = Math.min(tolerance, APART * distance(point, sample.points[other]) || Infinity);
      });
      return tolerance;
    });
    for (const ends of sample.faces.flatMap(({ corners }) => partsOf(corners, 2))) {
      this.edges.set(edgeKey(ends[0], ends[1]), { ends, label: { facet: { tag: 0 }, hint: 0 }, stretches: [] });
    }
  }

  /** @param clears Whether old vertices may be removed or moved to make room. */
  run(clears: boolean): Coverage[] {
    const { complex, sample } = this;
    if (clears) this.clear();
    this.placePoints(clears);
    for (const edge of this.edges.values()) this.clip(edge, clears);
    for (const edge of this.edges.values()) for (const [a, b] of edge.stretches) this.trace(edge, a, b);
    const coverages = sample.faces.map((face) => this.fill(face));

    const creases = new Map(sample.creases.map(({ corners: [a, b], label }) => [edgeKey(a, b), label]));
    for (const [key, edge] of this.edges) {
      for (const line of this.chainOf(edge)) {
        complex.lines.remove(line);
        if (creases.has(key) && complex.walls.at(line.corners).length)
          complex.lines.add(line.corners, creases.get(key)!);
      }
    }
    for (const point of sample.rigid ? sample.points.keys() : sample.corners) this.held.delete(this.vertices[point]!);
    for (const v of this.held) complex.vertices[v].pinned = false;
    return coverages;
  }

  private cellAt(point: Vector, slack: number): Cell {
    return locate(this.complex, point, this.patch.vertexIn(this.background.locate(point).cell), slack);
  }

  private precisionOf(points: number[]): number {
    return Math.min(...points.map((point) => this.tolerances[point]));
  }

  private clear(): void {
    const { complex } = this;
    const gaps = new Map<number, number>();
    for (const { corners } of this.sample.faces) {
      const face = corners.map((point) => this.points[point]);
      const centre = centroid(face);
      if (this.background.locate(centre).gap > 0) continue;
      const near = new Set(this.cellAt(centre, this.precisionOf(corners)).corners);
      for (const v of near) {
        const gap = lengthIn(complex.vertices[v], minus(nearestOn(face, complex.at(v)), complex.at(v)));
        if (gap < Math.min(CLEARANCE, gaps.get(v) ?? Infinity)) gaps.set(v, gap);
      }
    }
    for (const [v] of [...gaps].sort((a, b) => a[1] - b[1])) {
      if (complex.vertices[v].pinned || complex.walls.star(v).length) continue;
      const least = Math.min(0.03, complex.worst(complex.cells.star(v)));
      contract(complex, v, complex.cells.neighbours(v), least, Infinity);
    }
  }

  private placePoints(hasRoom: boolean): void {
    const { complex, points, background } = this;
    const steps = points.map((): Vector[] => []);
    for (const { ends } of this.edges.values())
      for (const end of ends) steps[end].push(minus(points[ends[0]], points[ends[1]]));
    points.forEach((point, i) => {
      const tolerance = this.tolerances[i];
      if (steps[i].length === 0 || background.locate(point).gap > tolerance) return;
      const v = (this.vertices[i] = this.hold(point, point, tolerance, hasRoom));
      const vertex = complex.vertices[v];
      const mean = steps[i].reduce((sum, step) => sum + lengthIn(vertex, step), 0) / steps[i].length;
      vertex.size *= Math.min(1, 1.15 * mean);
      vertex.extra = false;
      points[i] = complex.at(v);
    });
  }

  /** @param beside A place on the side of the point that is meant, should the mesh have a slit there. */
  private hold(point: Vector, beside: Vector, reach: number, hasRoom: boolean): number {
    const v = placeVertex(this.complex, this.cellAt(beside, reach), point, reach, hasRoom) ?? this.fail(point);
    const vertex = this.complex.vertices[v];
    if (!vertex.pinned) this.held.add(v);
    Object.assign(vertex, { pinned: true, fresh: true, astray: true });
    this.complex.touched.add(v);
    return v;
  }

  /** Finds the stretches of an edge that lie in the domain, and makes vertices of their ends. */
  private clip(edge: Edge, hasRoom: boolean): void {
    const { background } = this;
    const [a, b] = edge.ends.map((end) => this.points[end]);
    const precision = PRECISIONS[0] * this.precisionOf(edge.ends);
    const shares: number[] = [];
    for (const wall of background.wallsNear([a, b], precision)) {
      const share = background.isOuter(wall) && crossing(background.wall(wall).map(background.at), a, b, precision);
      if (share) shares.push(share);
    }
    const step = precision / distance(a, b);
    const cuts = [0];
    for (const share of shares.sort((s, t) => s - t))
      if (share > cuts.at(-1)! + 2 * step && share < 1 - 2 * step) cuts.push(share);
    cuts.push(1);
    for (let i = 1; i < cuts.length; i++) {
      const middle = between(a, b, (cuts[i - 1] + cuts[i]) / 2);
      if (background.locate(middle).gap > precision) continue;
      const ends = [cuts[i - 1], cuts[i]].map((share, k) => {
        const own = share === k ? this.vertices[edge.ends[k]] : undefined;
        return own ?? this.hold(between(a, b, share), between(a, b, share + (k ? -step : step)), precision, hasRoom);
      });
      edge.stretches.push(ends);
    }
  }

  /** Walks from one vertex to another, and splits each face or edge that is in the way. */
  private trace(edge: Edge, from: number, to: number): void {
    const { complex } = this;
    const precision = PRECISIONS[0] * this.precisionOf(edge.ends);
    for (let v = from, steps = 0; v !== to; steps++) {
      const next = complex.cells.at([v, to]).length ? to : this.stepFrom(v, to, precision);
      if (steps > LONGEST_CHAIN) this.fail(complex.at(v));
      complex.lines.add([v, next], edge.label);
      v = next;
    }
  }

  private stepFrom(v: number, to: number, precision: number): number {
    const { complex } = this;
    const [origin, goal] = [complex.at(v), complex.at(to)];
    // Where the ray to the goal meets the plane of each face opposite v, and by how much it misses the face.
    const exits = complex.cells.star(v).flatMap(({ corners }) => {
      const share = 1 / (1 - complex.volume(corners, v, to) / complex.volume(corners));
      if (!(share > 0 && share < 2)) return [];
      const face = corners.filter((u) => u !== v);
      const point = between(origin, goal, share);
      return { face, point, miss: distanceTo(face.map(complex.at), point) / share };
    });
    const exit = leastBy(exits, ({ miss }) => miss) ?? this.fail(origin);
    for (const reach of [precision, 100 * precision]) {
      const { part, point } = snap(exit.face, complex.at, exit.point, reach);
      if (dot(minus(point, origin), minus(goal, origin)) <= 0) continue;
      const next = part.length === 1 ? part[0] : splitAt(complex, part, point);
      if (next !== undefined) return next;
    }
    return this.fail(origin);
  }

  private chainOf({ stretches, label }: Edge): Marked[] {
    const chain = new Set<Marked>();
    const reached = new Set(stretches.flat());
    for (const v of reached) {
      for (const line of this.complex.lines.star(v)) {
        if (line.label !== label) continue;
        chain.add(line);
        for (const u of line.corners) reached.add(u);
      }
    }
    return [...chain];
  }

  private fill({ corners, label }: Marked): Coverage {
    const { complex } = this;
    const face = corners.map((point) => this.points[point]);
    const border = partsOf(corners, 2).flatMap(([a, b]) => this.chainOf(this.edges.get(edgeKey(a, b))!));
    const pieces = complex.dimension === 2 ? border.map((line) => line.corners) : this.piecesOf(corners, border);
    const mark = this.sample.rigid ? { ...label, facet: { ...label.facet, rigid: true } } : label;
    const coverage = { whole: norm(faceNormal(face)), inside: 0, onWalls: 0 };
    for (const piece of pieces) {
      const size = norm(faceNormal(piece.map(complex.at)));
      const [old] = complex.walls.at(piece);
      coverage.inside += size;
      for (const v of piece) Object.assign(complex.vertices[v], { fresh: true, astray: true });
      if (!old) complex.walls.add(piece, mark);
      else if (old.label.facet.tag !== 0 || !old.label.facet.basis) coverage.onWalls += size;
      else old.label = { ...old.label, facet: this.retag(old.label.facet, label.facet.tag) };
    }
    return coverage;
  }

  /** The part of an untagged interface that the shape lies on takes its tag. */
  private retag(facet: Facet, tag: number): Facet {
    if (this.retagged.get(facet)?.tag !== tag) this.retagged.set(facet, { ...facet, tag });
    return this.retagged.get(facet)!;
  }

  private piecesOf(corners: number[], border: Marked[]): number[][] {
    const { complex, background } = this;
    const triangle = corners.map((point) => this.points[point]);
    const own = corners.map((point) => this.vertices[point]!);
    const isWhole = border.length === 3 && border.every((line) => line.corners.every((v) => own.includes(v)));
    if (isWhole && new Set(own).size === 3 && complex.cells.at(own).length) return [own];

    // A corner of the domain may poke through the triangle without touching its edges.
    const tolerance = this.precisionOf(corners);
    const seeds = new Set<number>();
    const outer = background.wallsNear(triangle, 0).filter((wall) => background.isOuter(wall));
    for (const { ridge } of byRidge(outer.map((wall) => ({ corners: background.wall(wall) })))) {
      const [a, b] = ridge.map(background.at);
      const share = crossing(triangle, a, b, 0);
      if (share) for (const v of this.cellAt(between(a, b, share), tolerance).corners) seeds.add(v);
    }
    for (const precision of PRECISIONS) {
      const pieces = fillTriangle(complex, triangle, border, seeds, precision * tolerance);
      if (pieces) return pieces;
    }
    return this.fail(centroid(triangle));
  }

  /** The input is at fault where the cut would have to be finer than the rounding. */
  private fail(point: Vector): never {
    const { points } = this.sample;
    const nearest = leastBy(points.keys(), (i) => distance(points[i], point)) ?? 0;
    const failure = `the shape could not be cut into the cells near ${place(point.slice(0, this.complex.dimension))}`;
    // A cut across a thin cell leaves pieces that are thinner by as much again.
    const finest = (PRECISIONS[0] * this.tolerances[nearest] ** 2) / this.background.toleranceAt(points[nearest]);
    if (finest > roundingAt(points[nearest])) throw new MeshloomError('INTERNAL', failure);
    const cause = 'the cells, the shape or the gap between its layers are too small there for coordinates of that size';
    throw new MeshloomError('INVALID_GEOMETRY', `${failure}: ${cause}`);
  }
}

/** The share of the way from a to b at which that edge passes through a face, if its ends are clear of the plane. */
function crossing(face: Vector[], a: Vector, b: Vector, precision: number): number | undefined {
  const normal = unit(faceNormal(face));
  const [from, to] = [a, b].map((end) => dot(normal, minus(end, face[0])));
  if (from * to >= 0 || Math.min(Math.abs(from), Math.abs(to)) <= 1e-3 * precision) return;
  const share = from / (from - to);
  const slack = precision + 1e-9 * distance(a, b);
  return distanceTo(face, ahead(a, minus(b, a), share)) <= slack ? share : undefined;
}
