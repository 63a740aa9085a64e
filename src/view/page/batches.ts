/** Growing lists of triangles and of segments, each drawn in one call for each of its materials. */
import { BufferAttribute, BufferGeometry, Group, type Material, Mesh, type Vector3 } from 'three';
import type { Sampler } from './sampler.js';

/** `array`, or a longer copy. */
function grown<List extends Float32Array | Int8Array | Int32Array>(array: List, length: number): List {
  if (length <= array.length) return array;
  const copy = new (array.constructor as new (length: number) => List)(2 * length);
  copy.set(array);
  return copy;
}

abstract class Batch {
  readonly object = new Group();
  protected vertices = 0;
  protected position = new Float32Array(0);
  protected paint = new Float32Array(0);
  private geometry = new BufferGeometry();
  private readonly meshes: Mesh[];

  constructor(...materials: Material[]) {
    this.meshes = materials.map((material) =>
      Object.assign(new Mesh(this.geometry, material), { frustumCulled: false }),
    );
    this.object.add(...this.meshes);
  }

  /** Replaces the content with what `fill` adds. */
  refill(fill: () => void): void {
    this.vertices = 0;
    fill();
    this.object.visible = this.vertices > 0;
    if (this.geometry.getAttribute('position')?.array !== this.position) {
      // A buffer on the graphics card cannot grow.
      this.geometry.dispose();
      this.geometry = new BufferGeometry();
      this.geometry.setAttribute('position', new BufferAttribute(this.position, 3));
      this.geometry.setAttribute('paint', new BufferAttribute(this.paint, 1));
      this.geometry.setAttribute(...this.ownAttribute());
      for (const mesh of this.meshes) mesh.geometry = this.geometry;
    }
    for (const attribute of Object.values(this.geometry.attributes) as BufferAttribute[]) {
      attribute.clearUpdateRanges();
      attribute.addUpdateRange(0, this.vertices * attribute.itemSize);
      attribute.needsUpdate = true;
    }
    this.geometry.setDrawRange(0, this.vertices);
  }

  protected abstract ownAttribute(): [string, BufferAttribute];

  protected reserve(vertices: number): void {
    this.position = grown(this.position, 3 * vertices);
    this.paint = grown(this.paint, vertices);
  }
}

export interface Hit {
  owner: number;
  /** From the ray's start towards the viewer. */
  height: number;
}

export class Surface extends Batch {
  /** The unit normal times 127, and the bits of the edges to draw. */
  private facing = new Int8Array(0);
  /** What each triangle belongs to. */
  private owners = new Int32Array(0);

  protected ownAttribute(): [string, BufferAttribute] {
    return ['facing', new BufferAttribute(this.facing, 4)];
  }

  /** Adds the loaded face. If the sampler has a field, its values are the paints. */
  add({ pattern: { triangles }, samples: s, field }: Sampler, paint: number, owner = 0, withEdges = true): void {
    const needed = this.vertices + (3 * triangles.length) / 4;
    if (needed > this.paint.length) {
      this.reserve(needed);
      this.facing = grown(this.facing, 4 * needed);
      this.owners = grown(this.owners, needed / 3);
    }
    const { position, facing } = this;
    for (let t = 0; t < triangles.length; t += 4) {
      // prettier-ignore
      const a = 4 * triangles[t], b = 4 * triangles[t + 1], c = 4 * triangles[t + 2],
        ux = s[b] - s[a], uy = s[b + 1] - s[a + 1], uz = s[b + 2] - s[a + 2],
        vx = s[c] - s[a], vy = s[c + 1] - s[a + 1], vz = s[c + 2] - s[a + 2],
        nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx,
        scale = 127.4 / Math.sqrt(nx * nx + ny * ny + nz * nz);
      const isPainted = field !== undefined && !Number.isNaN(s[a + 3] + s[b + 3] + s[c + 3]);
      this.owners[this.vertices / 3] = owner;
      for (let i = 0; i < 3; i++) {
        const sample = 4 * triangles[t + i];
        const vertex = this.vertices++;
        for (let k = 0; k < 3; k++) position[3 * vertex + k] = s[sample + k];
        // A parabola may overshoot the ramp's start, where paints turn into colours.
        this.paint[vertex] = isPainted ? Math.min(s[sample + 3], -1) : paint;
        facing[4 * vertex] = nx * scale;
        facing[4 * vertex + 1] = ny * scale;
        facing[4 * vertex + 2] = nz * scale;
        facing[4 * vertex + 3] = withEdges ? triangles[t + 3] : 0;
      }
    }
  }

  /** The foremost triangle on the line of sight through `start`, which is in the frame. */
  pick(start: Vector3, { right, up, back }: Record<'right' | 'up' | 'back', Vector3>): Hit | undefined {
    const { position: p } = this;
    const along = (axis: Vector3, at: number): number =>
      (p[at] - start.x) * axis.x + (p[at + 1] - start.y) * axis.y + (p[at + 2] - start.z) * axis.z;
    let hit: Hit | undefined;
    for (let at = 0; at < 3 * this.vertices; at += 9) {
      // prettier-ignore
      const ax = along(right, at), bx = along(right, at + 3), cx = along(right, at + 6);
      if (ax > 0 ? bx > 0 && cx > 0 : bx < 0 && cx < 0) continue;
      // prettier-ignore
      const ay = along(up, at), by = along(up, at + 3), cy = along(up, at + 6),
        a = bx * cy - by * cx, b = cx * ay - cy * ax, c = ax * by - ay * bx, sum = a + b + c;
      if (!sum || a / sum < 0 || b / sum < 0 || c / sum < 0) continue;
      const height = (a * along(back, at) + b * along(back, at + 3) + c * along(back, at + 6)) / sum;
      if (!hit || height > hit.height) hit = { owner: this.owners[at / 9], height };
    }
    return hit;
  }
}

/** Which end of its segment each of six vertices is at; the shader has the same order. */
const ENDS = [0, 0, 1, 0, 1, 1];

export class Strokes extends Batch {
  /** The segment's far end. */
  private other = new Float32Array(0);

  protected ownAttribute(): [string, BufferAttribute] {
    return ['other', new BufferAttribute(this.other, 3)];
  }

  /** Adds the loaded edge, or the outline of the loaded face. */
  add({ pattern: { samples: count, triangles }, samples }: Sampler, colour: number): void {
    if (!triangles.length) for (let s = 1; s < count; s++) this.addSegment(samples, s - 1, s, colour);
    for (let t = 0; t < triangles.length; t += 4) {
      for (let k = 0; k < 3; k++) {
        if (!((triangles[t + 3] >> k) & 1)) continue;
        this.addSegment(samples, triangles[t + ((k + 1) % 3)], triangles[t + ((k + 2) % 3)], colour);
      }
    }
  }

  private addSegment(samples: Float64Array, a: number, b: number, colour: number): void {
    this.reserve(this.vertices + ENDS.length);
    this.other = grown(this.other, 3 * (this.vertices + ENDS.length));
    for (const end of ENDS) {
      for (let k = 0; k < 3; k++) {
        this.position[3 * this.vertices + k] = samples[4 * (end ? b : a) + k];
        this.other[3 * this.vertices + k] = samples[4 * (end ? a : b) + k];
      }
      this.paint[this.vertices++] = colour;
    }
  }
}
