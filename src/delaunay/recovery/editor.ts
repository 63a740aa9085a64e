import { orient3dAt } from '../../geometry/predicates.js';
import { EDGE, NONE } from '../../mesh/layout.js';
import type { Boundary } from './boundary.js';
import { edgeKey, faceKey, faceOf, type Tetrahedra, type Triangle } from './tetrahedra.js';
import type { Vertices } from './vertices.js';

/** The most cells in a cavity, and the most vertices around an edge, that are worth trying. */
const CAVITY_LIMIT = 200;
const RING_LIMIT = 40;

/** An exchange of cells that has been worked out but not made. */
export interface Edit {
  old: number[];
  /** Four corners and a region for each new cell. */
  filling: number[][];
  /** The facets of the walls that it creates, by `faceKey`. */
  walls?: Map<string, number>;
  /** The quality of the worst new cell. */
  quality: number;
}

export function unit(vector: number[]): number[] {
  const length = Math.hypot(...vector);
  return length > 0 ? vector.map((value) => value / length) : vector;
}

/** Works out local changes to the mesh once its points are rounded and its outside is gone. */
export class Editor {
  constructor(
    readonly vertices: Vertices,
    readonly mesh: Tetrahedra,
    readonly boundary: Boundary,
  ) {}

  /**
   * The least height of a tetrahedron over its longest edge, roughly; not above 0 unless it is exactly positive.
   * A needle or a wedge that a thin feature forces is no worse than the feature's own aspect.
   */
  quality(a: number, b: number, c: number, d: number): number {
    const { vertices } = this;
    const volume = orient3dAt(vertices.x, 3 * a, 3 * b, 3 * c, 3 * d);
    if (volume === 0) return 0;
    const ab = vertices.dot(a, b, b);
    const ac = vertices.dot(a, c, c);
    const ad = vertices.dot(a, d, d);
    const longest = Math.max(ab, ac, ad, vertices.dot(b, c, c), vertices.dot(b, d, d), vertices.dot(c, d, d));
    const widest = Math.max(
      vertices.span(a, b, c),
      vertices.span(a, b, d),
      vertices.span(a, c, d),
      vertices.span(b, c, d),
    );
    return volume / Math.sqrt(longest * Math.max(widest, (Number.EPSILON * longest) ** 2));
  }

  qualityOf(cell: number): number {
    const { corners } = this.mesh;
    return this.quality(corners[cell], corners[cell + 1], corners[cell + 2], corners[cell + 3]);
  }

  worstOf(cells: number[]): number {
    return cells.reduce((worst, cell) => Math.min(worst, this.qualityOf(cell)), Infinity);
  }

  apply({ old, filling, walls }: Edit): number[] {
    return this.mesh.replace(old, filling, walls);
  }

  /**
   * The best way to do without the edge ab of a cell. An edge inside a facet gives way to the other diagonal of its two
   * walls, which peels a sliver that lies flat on them.
   */
  removeEdge(cell: number, a: number, b: number): Edit | undefined {
    const { mesh } = this;
    const old = mesh.around(cell, a, b);
    const steps = new Map<number, { to: number; region: number }>();
    const hinges = new Map<number, number>();
    for (const around of old) {
      const [c, d] = this.farEdge(around, a, b);
      steps.set(c, { to: d, region: mesh.regions[around >> 2] });
      const [atC, atD] = [mesh.walls[mesh.opposite(around, d)], mesh.walls[mesh.opposite(around, c)]];
      if (atC !== NONE) hinges.set(c, atC);
      if (atD !== NONE) hinges.set(d, atD);
    }
    const edit: Edit = { old, filling: [], quality: Infinity };
    if (hinges.size > 0) {
      if (hinges.size !== 2) return undefined;
      const [[p, facet], [q]] = hinges;
      if (!this.canFlipWalls(old, a, b, p, q)) return undefined;
      edit.walls = new Map([a, b].map((end) => [faceKey([end, p, q]), facet]));
    }
    for (const start of hinges.size > 0 ? hinges.keys() : [this.farEdge(cell, a, b)[0]]) {
      if (!steps.has(start)) continue;
      const ring = [start];
      for (let v = steps.get(start)!.to; v !== start; v = steps.get(v)!.to) {
        ring.push(v);
        if (hinges.has(v)) break;
      }
      edit.quality = Math.min(edit.quality, this.fillRing(a, b, ring, steps.get(start)!.region, edit.filling));
    }
    return edit;
  }

  /** Merges the Steiner point v into its neighbour w. `star` holds the cells at v. */
  collapse(star: number[], v: number, w: number, floor: number): Edit | undefined {
    const { mesh } = this;
    const edit: Edit = { old: star, filling: [], quality: Infinity };
    for (const cell of star) {
      if (mesh.has(cell, w)) {
        // The cell's two faces without vw become one, which can be only one wall.
        if (mesh.walls[mesh.opposite(cell, v)] !== NONE && mesh.walls[mesh.opposite(cell, w)] !== NONE)
          return undefined;
        continue;
      }
      const [a, b, c] = faceOf(mesh.corners, mesh.opposite(cell, v));
      edit.quality = Math.min(edit.quality, this.quality(w, a, b, c));
      if (edit.quality <= floor) return undefined;
      edit.filling.push([w, a, b, c, mesh.regions[cell >> 2]]);
    }
    edit.walls = this.movedWalls(star, v, w);
    return edit.walls && edit;
  }

  /**
   * The link condition: whatever v and w are both joined to is joined to the edge vw, on the walls and between them.
   * Positive cells before and after a collapse imply it, but a star with inverted cells does not.
   */
  keepsTopology(star: number[], v: number, w: number): boolean {
    const { mesh } = this;
    const other = mesh.around(
      star.find((cell) => mesh.has(cell, w))!,
      w,
    );
    const agree = (simplices: number[][]): boolean => {
      const link = (...centre: number[]): Set<number> => {
        const keys = new Set<number>();
        for (const simplex of simplices) {
          if (!centre.every((u) => simplex.includes(u))) continue;
          const rest = simplex.filter((u) => u !== v && u !== w);
          for (const a of rest) for (const b of rest) keys.add(edgeKey(a, b));
        }
        return keys;
      };
      const [atW, atBoth] = [link(w), link(v, w)];
      return [...link(v)].every((key) => !atW.has(key) || atBoth.has(key));
    };
    const walls = [...this.wallsAt(star, v), ...this.wallsAt(other, w)];
    return (
      agree([...star, ...other].map((cell) => mesh.cornersOf(cell))) &&
      agree(walls.map((face) => faceOf(mesh.corners, face)))
    );
  }

  /**
   * Merges v into w on the walls alone. Between the walls, each sector of the star is filled from a new point, the one
   * that v would be if it sank into that sector. The caller takes these points back if it makes no use of the edit.
   */
  sink(star: number[], v: number, w: number, floor: number): Edit | undefined {
    const { mesh, vertices } = this;
    const edit: Edit = { old: star, filling: [], walls: this.movedWalls(star, v, w), quality: Infinity };
    if (!edit.walls?.size) return undefined;
    const origin = vertices.position(v);
    const reach = mesh.neighboursOf(star, v).reduce((most, u) => Math.max(most, vertices.distance(v, u)), 0);
    for (const rest = new Set(star); rest.size > 0;) {
      const [start] = rest;
      const sector = mesh.flood(start, (face) => mesh.corners[face] !== v && mesh.walls[face] === NONE);
      for (const cell of sector) rest.delete(cell);
      const walls = this.wallsAt(sector, v);
      const shell = [...sector.map((cell) => mesh.opposite(cell, v)), ...walls]
        .map((face) => faceOf(mesh.corners, face))
        .filter((triangle) => !(triangle.includes(v) && triangle.includes(w)))
        .map((triangle) => triangle.map((corner) => (corner === v ? w : corner)) as Triangle);
      // The two walls on vw are the two sides of the wedge, so their normals add up along its bisector.
      const sides = walls.map((face) => faceOf(mesh.corners, face)).filter((triangle) => triangle.includes(w));
      if (sides.length !== 2) return undefined;
      const [m, n] = sides.map((triangle) => unit(this.normal(triangle)));
      const outwards = unit(m.map((value, k) => value + n[k]));
      const apex = vertices.add(origin);
      let [position, best] = [origin, floor];
      for (let depth = reach / 2; depth > reach * Math.max(best, Number.EPSILON); depth /= 2) {
        const trial = origin.map((value, k) => value - depth * outwards[k]);
        vertices.x.set(trial, 3 * apex);
        let worst = Infinity;
        for (const [a, b, c] of shell) if ((worst = Math.min(worst, this.quality(apex, a, b, c))) <= best) break;
        if (worst > best) [position, best] = [trial, worst];
        else if (position !== origin) break;
      }
      if (position === origin) return undefined;
      vertices.x.set(position, 3 * apex);
      for (const triangle of shell) edit.filling.push([apex, ...triangle, mesh.regions[start >> 2]]);
      edit.quality = Math.min(edit.quality, best);
    }
    return edit;
  }

  /** The walls at v once v is merged into w, unless one of them would turn over. */
  private movedWalls(star: number[], v: number, w: number): Map<string, number> | undefined {
    const walls = new Map<string, number>();
    for (const face of this.wallsAt(star, v)) {
      const triangle = faceOf(this.mesh.corners, face);
      if (triangle.includes(w)) continue;
      const moved = triangle.map((corner) => (corner === v ? w : corner)) as Triangle;
      if (!this.alike(triangle, moved)) return undefined;
      walls.set(faceKey(moved), this.mesh.walls[face]);
    }
    return walls;
  }

  wallsAt(star: number[], v: number): number[] {
    const { corners, walls } = this.mesh;
    const faces = [];
    for (const cell of star) {
      for (let face = cell; face < cell + 4; face++) if (walls[face] !== NONE && corners[face] !== v) faces.push(face);
    }
    return faces;
  }

  /** Joins `apex` to the shell of a cavity, which grows from `seed` until every new cell is better than `floor`. */
  cone(seed: number, apex: number, floor: number): Edit | undefined {
    const { mesh } = this;
    const cavity = new Set([seed]);
    const shell: [face: number, quality: number][] = [];
    for (const cell of cavity) {
      for (let face = cell; face < cell + 4; face++) {
        const [a, b, c] = faceOf(mesh.corners, face);
        const touches = a === apex || b === apex || c === apex;
        const quality = touches ? Infinity : this.quality(apex, a, b, c);
        if (quality > floor) shell.push([face, quality]);
        else if (mesh.walls[face] !== NONE || cavity.size > CAVITY_LIMIT) return undefined;
        else cavity.add(mesh.twins[face] & ~3);
      }
    }
    const edit: Edit = { old: [...cavity], filling: [], quality: Infinity };
    const faces: Triangle[] = [];
    for (const [face, quality] of shell) {
      if (mesh.walls[face] === NONE && cavity.has(mesh.twins[face] & ~3)) continue;
      const triangle = faceOf(mesh.corners, face);
      faces.push(triangle);
      if (quality === Infinity) continue;
      edit.filling.push([apex, ...triangle, mesh.regions[seed >> 2]]);
      edit.quality = Math.min(edit.quality, quality);
    }
    return this.isSound(edit, faces, apex) ? edit : undefined;
  }

  /** Twice the area of a triangle, along its right-hand normal. */
  normal([a, b, c]: Triangle): number[] {
    const { x } = this.vertices;
    return [0, 1, 2].map((k) => {
      const [i, j] = [(k + 1) % 3, (k + 2) % 3];
      const [ai, aj] = [x[3 * a + i], x[3 * a + j]];
      return (x[3 * b + i] - ai) * (x[3 * c + j] - aj) - (x[3 * b + j] - aj) * (x[3 * c + i] - ai);
    });
  }

  /** Whether a cone closes up with the cavity's shell, and keeps every vertex and every piece of a line. */
  private isSound({ old, filling }: Edit, shell: Triangle[], apex: number): boolean {
    const kept = new Set<number>();
    const faces = new Map<string, number>();
    const count = (key: string): unknown => faces.set(key, (faces.get(key) ?? 0) + 1);
    for (const triangle of shell) count(faceKey(triangle));
    for (const cell of filling) {
      for (let k = 0; k < 4; k++) {
        count(faceKey(faceOf(cell, k)));
        for (let j = 0; j <= k; j++) kept.add(edgeKey(cell[j], cell[k]));
      }
    }
    for (const uses of faces.values()) if (uses !== 2) return false;
    return old.every((cell) =>
      this.mesh.cornersOf(cell).every((v, _, corners) => {
        if (v !== apex && !kept.has(edgeKey(v, v))) return false;
        return corners.every((w) => kept.has(edgeKey(v, w)) || !this.boundary.pieces.has(edgeKey(v, w)));
      }),
    );
  }

  /** Whether `after` faces the way that `before` does, and has not shrunk to a line. */
  private alike(before: Triangle, after: Triangle): boolean {
    const [m, n] = [this.normal(before), this.normal(after)];
    const [a, b, c] = after;
    const longest = Math.max(this.vertices.dot(a, b, b), this.vertices.dot(b, c, c), this.vertices.dot(c, a, a));
    const area = Math.hypot(...n);
    return area > 1e-9 * longest && m[0] * n[0] + m[1] * n[1] + m[2] * n[2] > 0.99 * Math.hypot(...m) * area;
  }

  private canFlipWalls(ring: number[], a: number, b: number, p: number, q: number): boolean {
    const { mesh } = this;
    const larger: Triangle = this.vertices.span(a, b, p) > this.vertices.span(b, a, q) ? [a, b, p] : [b, a, q];
    if (!this.alike(larger, [a, q, p]) || !this.alike(larger, [b, p, q])) return false;
    const sliver = ring.find((cell) => mesh.has(cell, p) && mesh.has(cell, q));
    if (sliver === undefined) return mesh.find(p, q) === NONE;
    // The new diagonal is there already, and must lie on nothing else.
    if (this.boundary.pieces.has(edgeKey(p, q))) return false;
    return this.wallsAt(mesh.around(sliver, p, q), p).every((face) => mesh.corners[face] === q);
  }

  /** The corners c, d of a cell for which a, b, c, d is positive. */
  private farEdge(cell: number, a: number, b: number): number[] {
    const corners = this.mesh.cornersOf(cell);
    for (let edge = 0; ; edge += 4) {
      const [p, q] = [corners[EDGE[edge]], corners[EDGE[edge + 1]]];
      if (p === a && q === b) return [corners[EDGE[edge + 2]], corners[EDGE[edge + 3]]];
      if (p === b && q === a) return [corners[EDGE[edge + 3]], corners[EDGE[edge + 2]]];
    }
  }

  /** Triangulates a polygon around ab so that the worst cell over or under it is best, and returns that quality. */
  private fillRing(a: number, b: number, ring: number[], region: number, filling: number[][]): number {
    const n = ring.length;
    if (n > RING_LIMIT) return -Infinity;
    const best = new Array<number>(n * n).fill(Infinity);
    const via = new Array<number>(n * n).fill(NONE);
    for (let i = n - 3; i >= 0; i--) {
      for (let j = i + 2; j < n; j++) {
        best[i * n + j] = 0;
        for (let k = i + 1; k < j; k++) {
          let quality = Math.min(best[i * n + k], best[k * n + j]);
          if (quality > best[i * n + j]) quality = Math.min(quality, this.quality(ring[i], ring[k], ring[j], b));
          if (quality > best[i * n + j]) quality = Math.min(quality, this.quality(a, ring[i], ring[k], ring[j]));
          if (quality <= best[i * n + j]) continue;
          best[i * n + j] = quality;
          via[i * n + j] = k;
        }
      }
    }
    const emit = (i: number, j: number): void => {
      const k = via[i * n + j];
      if (k === NONE) return;
      filling.push([ring[i], ring[k], ring[j], b, region], [a, ring[i], ring[k], ring[j], region]);
      emit(i, k);
      emit(k, j);
    };
    emit(0, n - 1);
    return best[n - 1];
  }
}
