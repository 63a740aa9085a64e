import { NONE } from '../../mesh/layout.js';
import type { Boundary } from './boundary.js';
import { fillRing } from './ring.js';
import { Table } from './table.js';
import { faceOf, type Tetrahedra, type Triangle, type Wall } from './tetrahedra.js';
import type { Vertices } from './vertices.js';

/** The most cells in a cavity that are worth trying. */
const CAVITY_LIMIT = 200;

/** An exchange of cells that has been worked out but not made. */
export interface Edit {
  old: number[];
  /** Four corners and a region for each new cell. */
  filling: number[][];
  /** The walls that it creates. */
  walls?: Wall[];
  /** The quality of the worst new cell. */
  quality: number;
}

export function unit(vector: number[]): number[] {
  const length = Math.hypot(...vector);
  return length > 0 ? vector.map((value) => value / length) : vector;
}

/** Works out local changes to the mesh once its points are rounded and its outside is gone. */
export class Editor {
  private readonly kept = new Table();
  private readonly unpaired = new Table();

  constructor(
    readonly vertices: Vertices,
    readonly mesh: Tetrahedra,
    readonly boundary: Boundary,
  ) {}

  /** Whether v was added off the boundary, and may go again. */
  isFree(v: number): boolean {
    return v >= this.vertices.firstSteiner && !this.boundary.lineAt.has(v) && !this.boundary.facetAt.has(v);
  }

  qualityOf(cell: number): number {
    const { corners } = this.mesh;
    return this.vertices.quality(corners[cell], corners[cell + 1], corners[cell + 2], corners[cell + 3]);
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
      const [c, d] = mesh.farEdge(around, a, b);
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
      edit.walls = [a, b].map((end) => [end, p, q, facet]);
    }
    for (const start of hinges.size > 0 ? hinges.keys() : [mesh.farEdge(cell, a, b)[0]]) {
      if (!steps.has(start)) continue;
      const ring = [start];
      for (let v = steps.get(start)!.to; v !== start; v = steps.get(v)!.to) {
        ring.push(v);
        if (hinges.has(v)) break;
      }
      edit.quality = Math.min(
        edit.quality,
        fillRing(this.vertices, a, b, ring, steps.get(start)!.region, edit.filling),
      );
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
      edit.quality = Math.min(edit.quality, this.vertices.quality(w, a, b, c));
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
    const other = mesh.pinches.has(w)
      ? mesh.star(w)
      : mesh.around(
          star.find((cell) => mesh.has(cell, w))!,
          w,
        );
    const agree = (simplices: number[][]): boolean => {
      const link = (...centre: number[]): Set<number> => {
        const keys = new Set<number>();
        for (const simplex of simplices) {
          if (!centre.every((u) => simplex.includes(u))) continue;
          const rest = simplex.filter((u) => u !== v && u !== w);
          for (const a of rest) for (const b of rest) keys.add(a * this.vertices.count + b);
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
    if (!edit.walls?.length) return undefined;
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
      const [m, n] = sides.map((triangle) => unit(vertices.normal(...triangle)));
      const outwards = unit(m.map((value, k) => value + n[k]));
      const apex = vertices.add(origin);
      let [position, best] = [origin, floor];
      for (let depth = reach / 2; depth > reach * Math.max(best, Number.EPSILON); depth /= 2) {
        const trial = origin.map((value, k) => value - depth * outwards[k]);
        vertices.move(apex, trial);
        let worst = Infinity;
        for (const [a, b, c] of shell)
          if ((worst = Math.min(worst, this.vertices.quality(apex, a, b, c))) <= best) break;
        if (worst > best) [position, best] = [trial, worst];
        else if (position !== origin) break;
      }
      if (position === origin) return undefined;
      vertices.move(apex, position);
      for (const triangle of shell) edit.filling.push([apex, ...triangle, mesh.regions[start >> 2]]);
      edit.quality = Math.min(edit.quality, best);
    }
    return edit;
  }

  /** The walls at v once v is merged into w, unless one of them would turn over. */
  private movedWalls(star: number[], v: number, w: number): Wall[] | undefined {
    const walls: Wall[] = [];
    for (const face of this.wallsAt(star, v)) {
      const triangle = faceOf(this.mesh.corners, face);
      if (triangle.includes(w)) continue;
      const moved = triangle.map((corner) => (corner === v ? w : corner)) as Triangle;
      if (!this.alike(triangle, moved)) return undefined;
      walls.push([...moved, this.mesh.walls[face]]);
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

  /** Joins `apex` to the shell of a cavity, which grows from `seeds` until every new cell is better than `floor`. */
  cone(seeds: number[], apex: number, floor: number): Edit | undefined {
    const { mesh } = this;
    const cavity = new Set(seeds);
    const shell: [face: number, quality: number][] = [];
    for (const cell of cavity) {
      for (let face = cell; face < cell + 4; face++) {
        const [a, b, c] = faceOf(mesh.corners, face);
        const touches = a === apex || b === apex || c === apex;
        const quality = touches ? Infinity : this.vertices.quality(apex, a, b, c);
        if (quality > floor) shell.push([face, quality]);
        else if (
          mesh.walls[face] !== NONE ||
          mesh.twins[face] === NONE ||
          cavity.size > CAVITY_LIMIT + 2 * seeds.length
        )
          return undefined;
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
      edit.filling.push([apex, ...triangle, mesh.regions[seeds[0] >> 2]]);
      edit.quality = Math.min(edit.quality, quality);
    }
    return this.isSound(edit, faces, apex) ? edit : undefined;
  }

  /** Whether a cone closes up with the cavity's shell, and keeps every vertex and every piece of a line. */
  private isSound({ old, filling }: Edit, shell: Triangle[], apex: number): boolean {
    const { kept, unpaired } = this;
    kept.clear();
    unpaired.clear();
    let [open, crowded] = [0, false];
    const count = (a: number, b: number, c: number): void => {
      const uses = unpaired.face(a, b, c);
      unpaired.setFace(a, b, c, uses + 1);
      open += uses === NONE ? 1 : -1;
      if (uses > 0) crowded = true;
    };
    for (const [a, b, c] of shell) count(a, b, c);
    for (const cell of filling) {
      for (let k = 0; k < 4; k++) {
        count(cell[k ^ 1], cell[k ^ 2], cell[k ^ 3]);
        for (let j = 0; j <= k; j++) kept.setEdge(cell[j], cell[k], 1);
      }
    }
    if (crowded || open !== 0) return false;
    return old.every((cell) =>
      this.mesh.cornersOf(cell).every((v, _, corners) => {
        if (v !== apex && kept.edge(v, v) === NONE && !this.isFree(v)) return false;
        return corners.every((w) => kept.edge(v, w) !== NONE || !this.boundary.isPiece(v, w));
      }),
    );
  }

  /** Whether `after` faces the way that `before` does, and has not shrunk to a line. */
  private alike(before: Triangle, after: Triangle): boolean {
    const [m, n] = [this.vertices.normal(...before), this.vertices.normal(...after)];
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
    if (this.boundary.isPiece(p, q)) return false;
    return this.wallsAt(mesh.around(sliver, p, q), p).every((face) => mesh.corners[face] === q);
  }
}
