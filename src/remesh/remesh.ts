/** Samples a smooth surface anew. See docs/internals/tetrahedra.md. */
import { NONE } from '../geometry/planar/linked-triangles.js';
import { rowsOf } from '../geometry/rows.js';
import type { SmoothSurface } from '../surface/smooth-surface.js';
import { crossingTriangles } from './crossings.js';
import { Editor, LONG } from './editor.js';
import { Gauge } from './gauge.js';
import type { Goal } from './goal.js';
import { Passes } from './passes.js';
import { Probe } from './probe.js';
import { Freedom, SurfaceMesh } from './surface-mesh.js';
import { Witnesses } from './witnesses.js';

export interface Remeshed {
  points: Float64Array;
  triangles: Int32Array;
  /** For each triangle, one of the smooth surface that is near it and in its sheet. */
  origins: Int32Array;
  /** For each face, the crease that it is on, or `NONE`. */
  creases: Int32Array;
  /** For each corner of the smooth surface, its number among the new points; `NONE` for its other points. */
  numbers: Int32Array;
  /** The greatest distance that was found between the two surfaces, from either to the other. */
  deviation: number;
  /** The size that narrow features were held to, so that they would not take millions of triangles; or 0. */
  floor: number;
  /** Empty if the result is valid. Otherwise, the triangles of the smooth surface at which it still crosses itself. */
  crossing: number[];
  /** The triangles of the smooth surface at which it is beyond the tolerance. */
  straying: number[];
}

const MOST_ROUNDS = 40;
const MOST_REPAIRS = 20;
/** Repairs end when they have multiplied the triangles by about this. */
const MOST_GROWTH = 3;
const MOST_SHAPED = 6;
/** How often crossing triangles are refined. */
const MOST_UNCROSSINGS = 5;
/** The sine of the least angle under which a triangle that no edit improves gets smaller neighbours. */
const POOR_QUALITY = 0.36;

/** The triangles of each sheet must be wound alike. The surface may be open or not a manifold. */
export function remesh(smooth: SmoothSurface, goal: Goal): Remeshed {
  const remesher = new Remesher(smooth, goal);
  remesher.resample();
  return remesher.finish();
}

class Remesher {
  private readonly mesh: SurfaceMesh;
  private readonly witnesses: Witnesses;
  private readonly editor: Editor;
  private readonly passes: Passes;
  private readonly gauge: Gauge;
  private readonly probe: Probe;

  constructor(
    smooth: SmoothSurface,
    private readonly goal: Goal,
  ) {
    const mesh = (this.mesh = new SurfaceMesh(smooth));
    this.witnesses = new Witnesses(smooth, goal.tolerances);
    this.editor = new Editor(mesh, this.witnesses, goal.tolerances);
    this.passes = new Passes(mesh, this.editor);
    this.gauge = new Gauge(mesh, goal);
    this.probe = new Probe(mesh);
  }

  /** Brings the edges to the sizes, which are measured anew in each round, until the number of triangles settles. */
  resample(): void {
    const { mesh, passes } = this;
    for (let round = 0, calm = 0; round < MOST_ROUNDS && calm < 2; round++) {
      const before = mesh.triangleCount;
      this.gauge.measure();
      let changes = passes.collapse();
      if (changes > before / 8) changes += passes.collapse();
      passes.flip();
      changes += passes.split();
      passes.lift();
      passes.flip();
      passes.relax();
      const isCalm = changes < 0.05 * before && Math.abs(mesh.triangleCount - before) <= 0.02 * before;
      calm = isCalm || changes === 0 ? calm + 1 : 0;
    }
    passes.flip();
    passes.relax();
  }

  /** From here on sizes only fall, where a triangle strays, is poor or crosses another, and no edit may stray. */
  finish(): Remeshed {
    const { mesh } = this;
    this.editor.isStrict = true;
    const most = MOST_GROWTH * mesh.triangleCount + 2e4;
    this.repair(MOST_SHAPED, most);
    const counts: number[] = [];
    for (;;) {
      const { crossing, ...result } = this.extract();
      // Where the smooth surface crosses itself, smaller triangles only make more crossings.
      const isHopeless = crossing.length > 2 * counts[counts.length - 2] || counts.length === MOST_UNCROSSINGS;
      if (crossing.length === 0 || isHopeless || mesh.triangleCount >= most) {
        return { ...result, ...this.survey(), crossing: crossing.flatMap((t) => this.under(t)) };
      }
      counts.push(crossing.length);
      for (const t of crossing) this.shrink(t, 0.5);
      this.repair(0, most);
    }
  }

  /**
   * Refines until no triangle strays or is too large, or there are `most`.
   * @param shaped The number of rounds that also work on poor triangles. That may collapse what the sizes split again.
   */
  private repair(shaped: number, most: number): void {
    const { mesh, passes, gauge } = this;
    for (let round = 0; round < MOST_REPAIRS && mesh.triangleCount < most; round++) {
      const start = ++mesh.clock;
      if (round < shaped + 2) passes.polish();
      const faults = this.shrinkFaults(round < shaped);
      gauge.limit(passes.since);
      gauge.grade();
      if (faults + passes.split() === 0) return;
      passes.since = start;
      passes.flip();
      passes.relax();
    }
  }

  private shrinkFaults(includesPoor: boolean): number {
    const { mesh, probe, passes, witnesses } = this;
    let count = 0;
    for (let t = 0; t < mesh.triangleSlots; t++) {
      if (!passes.isDue(t, passes.since)) continue;
      const tolerance = this.goal.tolerances[mesh.sheetOf(t)];
      const deviation = this.deviationOf(t);
      if (deviation > tolerance) {
        if (this.drawIn(t, deviation)) count++;
        if (!mesh.isLive(t) || mesh.length(passes.longestFace(t)) < tolerance) continue;
        if (this.deviationOf(t) <= tolerance) continue;
        count++;
        const farthest = witnesses.farthestOf(t);
        if (!(witnesses.squares[farthest] > tolerance ** 2 && this.reach(t, farthest))) this.shrink(t, 0.9 / LONG);
      } else if (includesPoor) {
        probe.shape(mesh.corners, mesh.hints, 3 * t);
        if (probe.quality < POOR_QUALITY && !this.isForced(t) && mesh.length(passes.longestFace(t)) > tolerance)
          this.shrink(t, 0.9 / LONG);
      }
    }
    return count;
  }

  /** Whether the sharpest corner of a triangle is between creases, or its shape is due to the floor. */
  private isForced(t: number): boolean {
    const { mesh } = this;
    let shortest = 3 * t;
    let held = 0;
    for (let face = 3 * t; face < 3 * t + 3; face++) {
      if (mesh.length(face) < mesh.length(shortest)) shortest = face;
      if (mesh.freedoms[mesh.corners[face]] !== Freedom.Sheet) held++;
    }
    return held === 3 || mesh.length(shortest) < this.gauge.floor;
  }

  /** Puts the corners of a straying triangle on the surface, which a split may have failed to do. */
  private drawIn(t: number, deviation: number): boolean {
    const { mesh, editor, probe } = this;
    const astray = [3 * t, 3 * t + 1, 3 * t + 2]
      .filter(
        (corner) =>
          probe.alongEdge(mesh.corners[corner], mesh.from(corner), 0, mesh.hints[corner], NONE).distance >
          deviation / 10,
      )
      .map((corner) => mesh.corners[corner]);
    editor.leeway = deviation;
    const moved = astray.filter((v) => editor.move(v, mesh.points.slice(3 * v, 3 * v + 3), 0.1));
    editor.leeway = 0;
    return moved.length > 0;
  }

  /** Moves a corner of a triangle onto a witness, which is the quick way to a spike or a ridge. */
  private reach(t: number, witness: number): boolean {
    const place = this.witnesses.points.subarray(3 * witness, 3 * witness + 3);
    return [...this.mesh.corners.subarray(3 * t, 3 * t + 3)].some((v) => this.editor.move(v, place, POOR_QUALITY));
  }

  /** Lowers the sizes at a triangle's corners to a share of its longest side. */
  private shrink(t: number, share: number): void {
    const { mesh } = this;
    const size = share * mesh.length(this.passes.longestFace(t));
    for (const v of mesh.corners.subarray(3 * t, 3 * t + 3)) {
      mesh.sizes[v] = Math.min(mesh.sizes[v], size);
      mesh.changed[v] = mesh.clock;
    }
  }

  private deviationOf(t: number): number {
    const { corners, hints, links } = this.mesh;
    const farthest = this.witnesses.farthestOf(t);
    const inward = farthest === NONE ? 0 : Math.sqrt(this.witnesses.squares[farthest]);
    return Math.max(inward, this.probe.deviation(corners, hints, links, 3 * t));
  }

  private survey(): Pick<Remeshed, 'deviation' | 'straying'> {
    const straying: number[] = [];
    let deviation = 0;
    for (const t of this.mesh.liveTriangles()) {
      const own = this.deviationOf(t);
      deviation = Math.max(deviation, own);
      if (own > this.goal.tolerances[this.mesh.sheetOf(t)]) for (const origin of this.under(t)) straying.push(origin);
    }
    return { deviation, straying };
  }

  /** The triangles of the smooth surface that are known to lie under one of the mesh. */
  private under(t: number): number[] {
    const { mesh, witnesses } = this;
    const [a, b, c] = mesh.corners.subarray(3 * t, 3 * t + 3);
    const found = [...mesh.hints.subarray(3 * t, 3 * t + 3), this.probe.atCentre(a, b, c, mesh.hints[3 * t]).triangle];
    for (let w = witnesses.firstOf(t); w !== NONE; w = witnesses.next[w]) found.push(witnesses.origins[w]);
    return found;
  }

  /** `crossing` lists triangles of the mesh here. */
  private extract(): Omit<Remeshed, 'deviation' | 'straying'> {
    const { mesh, gauge } = this;
    const { creaseOf, isCorner } = mesh.smooth.creases;
    const [vertices, live] = [mesh.liveVertices(), mesh.liveTriangles()];
    const numbers = new Int32Array(mesh.vertexSlots).fill(NONE);
    vertices.forEach((v, i) => (numbers[v] = i));
    const points = rowsOf(mesh.points, 3, vertices);
    const triangles = rowsOf(mesh.corners, 3, live).map((v) => numbers[v]);
    return {
      points,
      triangles,
      origins: live.map((t) => mesh.hints[3 * t]),
      creases: rowsOf(mesh.links, 3, live).map((link) => (link === NONE ? NONE : creaseOf[link])),
      numbers: Int32Array.from(isCorner, (is, point) => (is ? numbers[point] : NONE)),
      floor: gauge.isFloored ? gauge.floor : 0,
      crossing: crossingTriangles(points, triangles).map((t) => live[t]),
    };
  }
}
