/** Passes of one kind of edit over a surface mesh. Each looks only at what has changed since a time on its clock. */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { type Editor, LONG, SHORT } from './editor.js';
import { Probe } from './probe.js';
import { Freedom, type SurfaceMesh } from './surface-mesh.js';

/** In sizes: a shorter move is not worth its cost. */
const LEAST_MOVE = 0.04;
const MOST_FLIP_PASSES = 12;
const MOST_LIFTS = 12;
const MOST_POLISHES = 4;
/** The sine of the least angle above which no flip is tried. */
const FLIPLESS_QUALITY = 0.72;
/** The sine of the least angle that polishing aims for. */
const GOOD_QUALITY = 0.55;

export class Passes {
  since = 0;
  private readonly probe: Probe;
  private readonly place = new Float64Array(3);

  constructor(
    private readonly mesh: SurfaceMesh,
    private readonly editor: Editor,
  ) {
    this.probe = new Probe(mesh);
  }

  /** Splits the longest edge, in sizes, of each triangle that has a long one. New triangles wait for the next pass. */
  split(): number {
    const { mesh, editor } = this;
    const ends: number[] = [];
    const lengths: number[] = [];
    for (let t = 0; t < mesh.triangleSlots; t++) {
      if (!this.isDue(t, this.since)) continue;
      let longest = NONE;
      for (let face = 3 * t, most = LONG; face < 3 * t + 3; face++) {
        const span = editor.span(mesh.from(face), mesh.to(face));
        if (span <= most) continue;
        most = span;
        longest = face;
      }
      if (longest === NONE) continue;
      ends.push(mesh.from(longest), mesh.to(longest));
      lengths.push(mesh.length(longest));
    }
    let count = 0;
    for (const i of [...lengths.keys()].sort((i, j) => lengths[j] - lengths[i])) {
      const face = mesh.faceBetween(ends[2 * i], ends[2 * i + 1]);
      if (face !== NONE && editor.split(face)) count++;
    }
    return count;
  }

  /** Merges each vertex into its nearest neighbour if that is near. The neighbour then stays, so the mesh thins evenly. */
  collapse(): number {
    const { mesh, editor } = this;
    const stays = new Uint8Array(mesh.vertexSlots);
    let count = 0;
    for (let v = 0; v < stays.length; v++) {
      if (stays[v] || mesh.freedoms[v] === Freedom.Corner) continue;
      for (let tried = 0, above = 0; tried < 3; tried++) {
        const face = this.shortestFace(v, above);
        if (face === NONE) break;
        const w = mesh.from(face) + mesh.to(face) - v;
        above = editor.span(v, w);
        if (!editor.collapse(face, v, w)) continue;
        stays[w] = 1;
        count++;
        break;
      }
    }
    return count;
  }

  flip(): void {
    const { mesh, editor, probe } = this;
    for (let pass = 0, since = this.since, count = 1; pass < MOST_FLIP_PASSES && count > 0; pass++) {
      const now = ++mesh.clock;
      count = 0;
      for (let t = 0; t < mesh.triangleSlots; t++) {
        if (!this.isDue(t, since)) continue;
        // An edge that should turn is opposite a wide angle, so it is the longest of one of its triangles.
        const face = this.longestFace(t);
        probe.shape(mesh.corners, mesh.hints, 3 * t);
        if (probe.quality < FLIPLESS_QUALITY && editor.flip(face)) count++;
      }
      since = now;
    }
  }

  /** Brings the vertices that splits have left on chords to the surface. Over slivers, they must rise together. */
  lift(): void {
    const { mesh, editor } = this;
    let low = mesh.liveVertices().filter((v) => mesh.gaps[v] > 0);
    for (let pass = 0, count = 1; pass < MOST_LIFTS && count > 0; pass++) {
      count = low.filter((v) => editor.lift(v)).length;
      low = low.filter((v) => mesh.gaps[v] > 0);
    }
  }

  /** Moves each vertex to where its edges are alike in sizes. */
  relax(): void {
    const { mesh, editor, place } = this;
    for (let v = 0; v < mesh.vertexSlots; v++) {
      if (mesh.firstCorner[v] === NONE || mesh.freedoms[v] === Freedom.Corner || mesh.changed[v] < this.since) continue;
      this.aimAtCentre(v);
      let squared = 0;
      for (let k = 0; k < 3; k++) squared += (place[k] - mesh.points[3 * v + k]) ** 2;
      if (squared > (LEAST_MOVE * mesh.sizes[v]) ** 2) editor.move(v, place);
    }
  }

  /** Tries every edit on each poor triangle, and takes the first that raises the least angle around it. */
  polish(): void {
    const { mesh, probe } = this;
    for (let pass = 0, count = 1; pass < MOST_POLISHES && count > 0; pass++) {
      count = 0;
      for (let t = 0; t < mesh.triangleSlots; t++) {
        if (!this.isDue(t, this.since)) continue;
        probe.shape(mesh.corners, mesh.hints, 3 * t);
        if (probe.quality < GOOD_QUALITY && this.mend(t)) count++;
      }
    }
  }

  /** The face of a triangle that is longest. */
  longestFace(t: number): number {
    const a = this.mesh.length(3 * t);
    const b = this.mesh.length(3 * t + 1);
    const c = this.mesh.length(3 * t + 2);
    return 3 * t + (a >= b && a >= c ? 0 : b >= c ? 1 : 2);
  }

  isDue(t: number, since: number): boolean {
    const { corners, changed } = this.mesh;
    const at = 3 * t;
    return (
      corners[at] !== NONE &&
      (changed[corners[at]] >= since || changed[corners[at + 1]] >= since || changed[corners[at + 2]] >= since)
    );
  }

  private mend(t: number): boolean {
    const { mesh, editor } = this;
    for (let face = 3 * t; face < 3 * t + 3; face++) if (editor.flip(face)) return true;
    for (const share of [0.5, 0.15]) {
      for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
        if (mesh.freedoms[mesh.corners[corner]] === Freedom.Corner) continue;
        this.aimAtApex(corner, share);
        if (editor.move(mesh.corners[corner], this.place, 1)) return true;
      }
    }
    for (let face = 3 * t; face < 3 * t + 3; face++) {
      const [a, b] = [mesh.from(face), mesh.to(face)];
      if (editor.collapse(face, a, b, true) || editor.collapse(face, b, a, true)) return true;
    }
    return false;
  }

  /** Among the faces along which v may go, the shortest in sizes that is short, and yet longer than `above`. */
  private shortestFace(v: number, above: number): number {
    const { mesh, editor } = this;
    let shortest = NONE;
    for (let corner = mesh.firstCorner[v], least = SHORT; corner !== NONE; corner = mesh.nextCorner[corner]) {
      for (let i = 0; i <= mesh.freedoms[v]; i++) {
        const face = i ? nextFace(corner) : previousFace(corner);
        if (mesh.freedoms[v] === Freedom.Crease && mesh.links[face] === NONE) continue;
        const span = editor.span(v, i ? mesh.to(corner) : mesh.from(corner));
        if (span >= least || span <= above) continue;
        least = span;
        shortest = face;
      }
    }
    return shortest;
  }

  /** Sets `place` to the mean of a vertex's neighbours, or of those on its crease, weighted by their spans. */
  private aimAtCentre(v: number): void {
    const { mesh, place } = this;
    const { points, sizes } = mesh;
    let total = 0;
    place.fill(0);
    for (let corner = mesh.firstCorner[v]; corner !== NONE; corner = mesh.nextCorner[corner]) {
      for (let i = 0; i <= mesh.freedoms[v]; i++) {
        if (mesh.freedoms[v] === Freedom.Crease && mesh.links[i ? nextFace(corner) : previousFace(corner)] === NONE)
          continue;
        const w = i ? mesh.to(corner) : mesh.from(corner);
        const weight = sizes[v] / (sizes[v] + sizes[w]);
        total += weight;
        for (let k = 0; k < 3; k++) place[k] += weight * (points[3 * w + k] - points[3 * v + k]);
      }
    }
    for (let k = 0; k < 3; k++) place[k] = points[3 * v + k] + place[k] / total;
  }

  /** Sets `place` a share of the way from a corner to where its triangle would be equilateral. */
  private aimAtApex(corner: number, share: number): void {
    const { mesh, place } = this;
    const { points } = mesh;
    const { normals } = mesh.smooth.sample;
    const [v, a, b, n] = [mesh.corners[corner], mesh.from(corner), mesh.to(corner), mesh.hints[corner]];
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      const across =
        normals[3 * n + i] * (points[3 * b + j] - points[3 * a + j]) -
        normals[3 * n + j] * (points[3 * b + i] - points[3 * a + i]);
      const apex = (points[3 * a + k] + points[3 * b + k] + Math.sqrt(3) * across) / 2;
      place[k] = points[3 * v + k] + share * (apex - points[3 * v + k]);
    }
  }
}
