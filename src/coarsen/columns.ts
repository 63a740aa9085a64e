/**
 * Changes to a wall that reach through all the layers on it at once. One layer at a time they would be invalid, since
 * a curved wall moves by far more than a layer's thickness.
 */
import { dot } from '../geometry/solid/vectors.js';
import { Cell, FACE, Kind, kindOf, labelOf, Link, NONE, SIDE } from '../mesh/layout.js';
import { segmentOf } from '../mesh/segments.js';
import { coneFrom } from './cone.js';
import type { Contraction } from './contraction.js';
import type { Flip } from './flips.js';
import { type Layers, spanLine } from './layers.js';
import { precedes } from './places.js';
import type { Removable } from './prise.js';
import type { Shape } from './shape.js';
import {
  cornersOf,
  type Key,
  keyOf,
  merged,
  unitNormal,
  type Wall,
  wallAt,
  wallQuality,
  wallsAround,
} from './walls.js';

export class Columns {
  constructor(
    private readonly contraction: Contraction,
    private readonly layers: Layers,
    private readonly shape: Shape,
  ) {}

  /** A line is held back by the cells over its top, so those are the ones to loosen. */
  at(root: number): Removable {
    const { roots, columns } = this.layers;
    return {
      hub: columns.get(root)!.at(-1)!,
      mayCut: (end) => !roots[end],
      remove: (least) => this.remove(root, least),
    };
  }

  /** Merges a whole line into the one beside it that leaves the best wall. Leaves the root gathered. */
  private remove(root: number, least: number): boolean {
    const { contraction, shape } = this;
    const { around, database } = contraction;
    const { roots, columns, lids } = this.layers;
    const line = columns.get(root)!;
    around.gather(root);
    const floor = wallsAround(around).filter(({ corners }) => this.isFloor(corners));
    const targets = Array.from(around.targets.items.subarray(0, around.targets.length))
      .filter((w) => !roots[w] || columns.has(w))
      .map((w) => ({ w, quality: +!!roots[w] && wallQuality(shape.places, merged(floor, root, w)) }))
      .sort((a, b) => b.quality - a.quality || (precedes(database, a.w, b.w) ? -1 : 1));
    const touches = (corners: number[]): boolean => corners.some((v) => roots[v] === root);
    const mergeInto = (w: number, opened?: number): boolean => {
      const target = columns.get(w) ?? [w];
      const merges = [[root, w]];
      if (lids.has(line.at(-1)!)) merges.unshift([line.at(-1)!, target.at(-1)!]);
      if (!merges.every(([from, to]) => contraction.mayFollow(from, to))) return false;
      const vanishes = opened ? (face: number[]) => touches(face) || this.joins(face, [w, opened]) : touches;
      if (!this.refill(opened ? [...line, ...target] : line, vanishes, target, least)) return false;
      for (const [from, to] of merges) contraction.shorten(from, to);
      for (const v of line) around.evict(v);
      return true;
    };
    // If the diagonals round the line all rise the same way, no cone fits. One side must then be cut anew as well.
    const sidesAt = (w: number): number[] =>
      floor
        .flatMap(({ corners }) => (corners.includes(w) ? corners.filter((v) => v !== w && v !== root) : []))
        .filter((v) => columns.has(v) && columns.has(w))
        .sort((a, b) => (precedes(database, a, b) ? -1 : 1));
    const isGone =
      targets.some(({ w }) => mergeInto(w)) || targets.some(({ w }) => sidesAt(w).some((side) => mergeInto(w, side)));
    if (!isGone) around.gather(root);
    return isGone;
  }

  /** Flips an edge of the wall, and the faces that stand on it. */
  flip({ ends, apex, across }: Flip, least: number): boolean {
    const { database, segments } = this.contraction;
    const { columns, lids } = this.layers;
    if (![...ends, apex, across].every((v) => columns.has(v))) return false;
    const tops = [...ends, apex, across].map((root) => columns.get(root)!.at(-1)!);
    if (tops.some((top) => lids.has(top))) {
      if (!tops.every((top) => lids.has(top)) || segmentOf(database, segments!, tops[0], tops[1]) !== NONE)
        return false;
    }
    const vanishes = (face: number[]): boolean => this.joins(face, ends);
    return [apex, across].some((root) => this.refill(columns.get(ends[0])!, vanishes, columns.get(root)!, least));
  }

  /** Whether some vertices have one on each of the lines with the given roots. */
  private joins(vertices: number[], lines: number[]): boolean {
    return lines.every((root) => vertices.some((v) => this.layers.roots[v] === root));
  }

  private isFloor(corners: number[]): boolean {
    return corners.every((v) => !this.layers.depths[v]);
  }

  private isCeiling(corners: number[]): boolean {
    const { roots, lids } = this.layers;
    return corners.some((v) => lids.has(v)) && corners.every((v) => lids.has(v) || !roots[v]);
  }

  private cellsAt(vertices: number[]): number[] {
    const { beside } = this.contraction;
    const cells = new Set<number>();
    for (const v of vertices) {
      beside.gather(v);
      for (let i = 0; i < beside.star.length; i++) cells.add(beside.star.items[i] & Link.Cell);
    }
    // By place, since their order decides that of the new cells' corners.
    const ranked = Array.from(cells, (cell) => [beside.database.rankOf(cell), cell]);
    return ranked.sort(([a], [b]) => a - b).map(([, cell]) => cell);
  }

  /** Of the cells at some vertices, replaces those with a face that vanishes by a cone from a line, if all is well. */
  private refill(near: number[], vanishes: (face: number[]) => boolean, line: number[], least: number): boolean {
    const { contraction, layers, shape } = this;
    const { database, measure } = contraction;
    const { cells, corners, points, labels } = database;
    const qualityOf = ([a, b, c, d]: number[]): number => measure(points, a, b, c, d);
    const cavity = this.cellsAt(near).filter((cell) => vanishes([...cells.subarray(cell, cell + corners)]));
    const rim: number[] = [];
    const old: Wall[] = [];
    for (const cell of cavity) {
      const own = [...cells.subarray(cell, cell + corners)];
      if (!spanLine(layers.roots, own)) least = Math.min(least, qualityOf(own) >> 1);
      for (let face = cell; face < cell + corners; face++) {
        const link = cells[face + Cell.Links];
        if (!vanishes(cornersOf(database, face))) rim.push(face);
        else if (link < 0) old.push(wallAt(database, face));
        else if (link & Link.Wall) return false;
      }
    }
    // Only the cells above the layer are held to their angles.
    const isSound = (cell: number[]): boolean => qualityOf(cell) > (spanLine(layers.roots, cell) ? 0 : least);
    const walls = old.map((wall) => wall.corners);
    const [floor, ceiling] = [walls.filter((wall) => this.isFloor(wall)), walls.filter((wall) => this.isCeiling(wall))];
    const faces = rim.map((face) => cornersOf(database, face));
    const cone = coneFrom(line, faces, [floor, ceiling], layers, isSound);
    const made = cone && looseFaces(cone, faces)?.map((face) => this.wallLike(old, face, line));
    if (!made || !database.reserveCells(cone.length)) return false;
    const redrawing = { old, made, apexOf: (wall: Wall) => line.at(this.isCeiling(wall.corners) ? -1 : 0)! };
    const isOnWalls = made.every(({ corners, feature }) =>
      corners.every((v) => kindOf(labels[v]) > Kind.Facet || labels[v] === labelOf(Kind.Facet, feature)),
    );
    if (!isOnWalls || made.length > old.length || !shape.permits(redrawing)) return false;
    shape.replace(redrawing);
    this.commit(cavity, rim, cone, made);
    return true;
  }

  /** A new wall lies on the feature of the old one that shares most of its corners, and then most of its direction. */
  private wallLike(old: Wall[], corners: number[], line: number[]): Wall {
    const { places } = this.shape;
    const normal = unitNormal(places, { corners });
    const scores = old.map(
      (wall) =>
        3 * corners.filter((v) => !line.includes(v) && wall.corners.includes(v)).length +
        dot(normal, unitNormal(places, wall)),
    );
    return { ...old[scores.indexOf(Math.max(...scores))], corners };
  }

  private commit(cavity: number[], rim: number[], cone: number[][], made: Wall[]): void {
    const { database, around } = this.contraction;
    const { cells, regions } = database;
    const region = regions[cavity[0] >> Cell.Shift];
    const beyond = new Map(made.map(({ corners, feature }) => [keyOf(corners), [~feature, feature]]));
    for (const face of rim) {
      const { corners, feature } = wallAt(database, face);
      beyond.set(keyOf(corners), [cells[face + Cell.Links], feature]);
    }
    for (const cell of cavity) database.kill(cell);
    for (const vertices of cone) {
      const cell = database.newCell();
      cells.set(vertices, cell);
      regions[cell >> Cell.Shift] = region;
      around.house(cell);
      vertices.forEach((_, face) => {
        const key = keyOf(vertices.toSpliced(face, 1));
        const [link, wall] = beyond.get(key) ?? [];
        if (link === undefined) beyond.set(key, [cell + face, NONE]);
        else database.attach(cell, face, link, wall);
      });
    }
  }
}

/** The faces of some cells that meet neither another of them nor the rim; or nothing, if they do not fill the rim. */
function looseFaces(cone: number[][], rim: number[][]): number[][] | undefined {
  const faces = new Map<Key, number[][]>(rim.map((face) => [keyOf(face), []]));
  const rimKeys = new Set(faces.keys());
  for (const cell of cone) {
    const table = cell.length === 4 ? FACE : SIDE;
    cell.forEach((_, face) => {
      const corners = cell.slice(1).map((_, k) => cell[table[4 * face + k]]);
      const key = keyOf(corners);
      if (!faces.get(key)?.push(corners)) faces.set(key, [corners]);
    });
  }
  const loose: number[][] = [];
  for (const [key, uses] of faces) {
    if (rimKeys.has(key) ? uses.length !== 1 : uses.length > 2) return undefined;
    if (!rimKeys.has(key) && uses.length === 1) loose.push(uses[0]);
  }
  return rimKeys.size === rim.length ? loose : undefined;
}
