/** The stretched layers of a mesh: which of their vertices stay, and their thinning along the marching lines. */
import { Cell, Kind, kindOf, Point } from '../mesh/layout.js';
import type { Contraction } from './contraction.js';
import { keptStations, type Line, LineFinder } from './lines.js';
import type { Neighbourhood } from './neighbourhood.js';
import { Fate, type Selection } from './selection.js';

/** Above a layer, isotropic vertices keep clear of it as if its length scale were this share of its width. */
const CLEARANCE = 0.5;

export class Layers {
  /** For each vertex on a line, its root; and 0 for all others. */
  readonly roots: Int32Array;
  /** How many steps each is from its root. */
  readonly depths: Int32Array;
  /** By its root, each line that can go as a whole. */
  readonly columns = new Map<number, number[]>();
  /** The vertices at which lines end on a wall. */
  readonly lids = new Set<number>();
  readonly lines: Line[];
  /** How many times wider the cells get: directional coarsening in 2D keeps every line. */
  private readonly widening: number;

  /** @param candidates The vertices from which lines may start. */
  constructor(
    private readonly around: Neighbourhood,
    candidates: Iterable<number>,
    private readonly places: Float64Array,
    private readonly directional: boolean,
  ) {
    this.roots = new Int32Array(around.vertexCount);
    this.depths = new Int32Array(around.vertexCount);
    this.widening = directional && around.database.corners === 3 ? 1 : 2;
    this.lines = new LineFinder(around, places).find(candidates);
    for (const line of this.lines) {
      const root = line[0].vertex;
      if (line.at(-1)!.hasLanded) this.lids.add(line.at(-1)!.vertex);
      if (!this.roots[root] && this.widening > 1 && this.isColumn(line)) this.columns.set(root, []);
      else this.columns.delete(root);
      for (const { vertex } of line) this.roots[vertex] = root;
    }
  }

  /** Decides the fate of every vertex on a line, except those that are decided already. */
  choose(selection: Selection, fates: Uint8Array, spacing: number): void {
    const { points, labels } = this.around.database;
    for (const line of this.lines) {
      line.forEach(({ vertex, narrowest }, i) => {
        if (i > 0) points[(vertex << Point.Shift) + Point.Size] = CLEARANCE * narrowest;
        else if (kindOf(labels[vertex]) === Kind.Corner) points[(vertex << Point.Shift) + Point.Size] = narrowest;
      });
    }
    this.chooseRoots(selection, fates, spacing);
    for (const line of this.lines) {
      const kept = this.keptOf(line);
      const stays = fates[line[0].vertex] === Fate.Stays;
      line.forEach(({ vertex }, i) => (fates[vertex] ||= stays && kept[i] ? Fate.Stays : Fate.Goes));
    }
  }

  /** The roots coarsen with their wall; or, where that is stretched too, along its own lines. */
  private chooseRoots(selection: Selection, fates: Uint8Array, spacing: number): void {
    const roots = new Set(this.lines.map(([{ vertex }]) => vertex));
    const isSolid = this.around.database.corners === 4;
    const onWall = isSolid ? new LineFinder(this.around, this.places, roots).find(roots) : [];
    const trial = fates.slice();
    for (const root of roots) if (!this.columns.has(root)) trial[root] = Fate.Stays;
    for (const [first] of this.directional ? onWall : []) trial[first.vertex] = Fate.Stays;
    const before = trial.slice();
    for (const line of [...this.lines, ...onWall]) for (const { vertex } of line.slice(1)) trial[vertex] ||= Fate.Goes;
    selection.choose(trial, spacing);
    for (const line of onWall) {
      if (trial[line[0].vertex] === Fate.Goes) continue;
      const kept = keptStations(line, this.places, 2, Infinity);
      line.forEach(({ vertex }, i) => (trial[vertex] = before[vertex] || (kept[i] ? Fate.Stays : Fate.Goes)));
    }
    for (const root of roots) fates[root] = trial[root];
  }

  /**
   * Merges the vertices of the layers that go into the ones under them. Each cell between lines has an edge on one of
   * them before and after, so none turns over however thin it is. Lines that go are thinned too, to match the others.
   * @returns The vertices that stayed although their line does.
   */
  thin(contraction: Contraction, fates: Uint8Array, isHeld: (vertex: number) => boolean): number[] {
    const stayed: number[] = [];
    for (const line of this.lines) {
      const kept = this.keptOf(line);
      const left = [line[0].vertex];
      for (let i = 1; i < line.length; i++) {
        const { vertex } = line[i];
        if (!kept[i] && !isHeld(vertex) && contraction.removeInto(vertex, left.at(-1)!)) continue;
        if (fates[vertex] === Fate.Goes && fates[left[0]] === Fate.Stays) stayed.push(vertex);
        this.depths[vertex] = left.push(vertex) - 1;
      }
      if (this.columns.has(left[0])) this.columns.set(left[0], left);
    }
    return stayed;
  }

  private keptOf(line: Line): boolean[] {
    return keptStations(line, this.places, this.directional ? 4 : 2, this.widening);
  }

  /** Whether a line stands on an outer wall, and is as free to move where it ends as at its root. */
  private isColumn(line: Line): boolean {
    const { labels } = this.around.database;
    const [root, top] = [line[0].vertex, line.at(-1)!.vertex];
    if (kindOf(labels[line[1].vertex]) >= kindOf(labels[root]) || !this.isOnOuterWall(root)) return false;
    return !this.lids.has(top) || (this.isOnOuterWall(top) && kindOf(labels[top]) <= kindOf(labels[root]));
  }

  private isOnOuterWall(vertex: number): boolean {
    const { walls, database } = this.around;
    this.around.gather(vertex);
    const faces = walls.items.subarray(0, walls.length);
    return faces.length > 0 && faces.every((face) => database.cells[face + Cell.Links] < 0);
  }
}

/** Whether two of some vertices are on one line. */
export const spanLine = (roots: Int32Array, vertices: ArrayLike<number>): boolean => {
  for (let i = 1; i < vertices.length; i++) {
    for (let j = 0; j < i; j++) if (roots[vertices[i]] && roots[vertices[i]] === roots[vertices[j]]) return true;
  }
  return false;
};
