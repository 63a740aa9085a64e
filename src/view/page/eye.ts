import { Vector3 } from 'three';
import type { Box } from '../scene.js';

/** From above, the front and the right. */
const [HOME_YAW, HOME_PITCH] = [0.6, 0.5];
/** Doubles cannot place the eye more finely than this part of its coordinates. */
const FINEST = 1e-14;

export const centreOf = ({ low, high }: Box): Vector3 => new Vector3(...low).lerp(new Vector3(...high), 0.5);
export const radiusOf = ({ low, high }: Box): number => new Vector3(...low).distanceTo(new Vector3(...high)) / 2;

/** Half of a box's extent along a unit vector. */
export const reachOf = ({ low, high }: Box, along: Vector3): number =>
  along.toArray().reduce((sum, part, k) => sum + Math.abs(part) * (high[k] - low[k]), 0) / 2;

/** A parallel projection, in doubles and in the model's coordinates. Pixels count from the centre, right and up. */
export class Eye {
  readonly target = new Vector3();
  readonly right = new Vector3(1, 0, 0);
  readonly up = new Vector3(0, 1, 0);
  /** Towards the viewer. */
  readonly back = new Vector3(0, 0, 1);
  /** Of the whole model. */
  readonly radius: number;
  /** The length that half of the canvas's shorter side shows. */
  span: number;
  width = 1;
  height = 1;
  /** The axis that orbits turn about. */
  upright: 'y' | 'z' = 'z';
  private yaw = 0;
  private pitch = Math.PI / 2;

  constructor(
    readonly box: Box,
    readonly isFlat: boolean,
  ) {
    this.span = this.radius = radiusOf(box) || centreOf(box).length() || 1;
    this.stand('z');
  }

  /** The length that a pixel shows. */
  get pixel(): number {
    return (2 * this.span) / Math.min(this.width, this.height);
  }

  stand(upright: 'y' | 'z'): void {
    this.upright = upright;
    this.turnTo(HOME_YAW, HOME_PITCH);
  }

  lookAlong(axis: string, fromBehind: boolean): void {
    if (axis === this.upright) this.turnTo(0, fromBehind ? -Math.PI / 2 : Math.PI / 2);
    else this.turnTo((axis === 'x' ? Math.PI / 2 : 0) + (fromBehind ? Math.PI : 0), 0);
  }

  private turnTo(yaw: number, pitch: number): void {
    if (this.isFlat) return;
    this.yaw = yaw;
    this.pitch = Math.min(Math.max(pitch, -Math.PI / 2), Math.PI / 2);
    const level = Math.cos(this.pitch);
    this.right.set(Math.cos(yaw), Math.sin(yaw), 0);
    this.back.set(level * Math.sin(yaw), -level * Math.cos(yaw), Math.sin(this.pitch));
    if (this.upright === 'y') for (const axis of [this.right, this.back]) axis.set(axis.x, axis.z, -axis.y);
    this.up.crossVectors(this.back, this.right);
  }

  /** Follows a drag. A flat model pans instead. */
  orbit(dx: number, dy: number): void {
    const turn = Math.PI / Math.min(this.width, this.height);
    if (this.isFlat) this.pan(dx, dy);
    else this.turnTo(this.yaw - dx * turn, this.pitch - dy * turn);
  }

  pan(dx: number, dy: number): void {
    this.target.copy(this.pointAt(-dx, -dy));
  }

  /** Magnifies about a pixel, which stays in place. */
  zoom(factor: number, x = 0, y = 0): void {
    this.pan(-x, -y);
    this.setSpan(this.span / factor);
    this.pan(x, y);
  }

  /** The point under a pixel, at the target's depth. */
  pointAt(x: number, y: number): Vector3 {
    const offset = this.right.clone().multiplyScalar(x).addScaledVector(this.up, y);
    return offset.multiplyScalar(this.pixel).add(this.target);
  }

  /** @param room How many times the box would fit. */
  frame(box: Box, room: number): void {
    this.target.copy(centreOf(box));
    const needed = Math.max(reachOf(box, this.right) / this.width, reachOf(box, this.up) / this.height);
    this.setSpan(room * needed * Math.min(this.width, this.height) || this.radius / 100);
  }

  private setSpan(span: number): void {
    this.span = Math.min(Math.max(span, FINEST * (this.target.length() + this.radius)), 100 * this.radius);
  }
}
