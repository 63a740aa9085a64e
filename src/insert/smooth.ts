/** Moves of one vertex along its track. */
import { scaled, type Vector } from '../geometry/solid/vectors.js';
import type { Cell, Complex } from './complex.js';
import { ahead, between, distance } from './flats.js';
import { stretchedDot } from './scale.js';
import { leavesShape, Track } from './track.js';

/** A move onto the shape may cost this share of the worst quality, and any quality above `AMPLE`. */
const SACRIFICE = 0.6;
const AMPLE = 0.15;
/** It makes no cell worse than this. */
const FLAT = 0.005;
/** A move must lower the energy to this share. */
const GAIN = 0.98;

/** The worst cells all but decide it, and yet it is smooth. */
function energyOf(complex: Complex, cells: readonly Cell[]): number {
  let sum = 0;
  for (const { corners } of cells) {
    const quality = complex.quality(corners);
    if (!(quality > 0)) return Infinity;
    const cube = quality * quality * quality;
    sum += 1 / (cube * cube);
  }
  return sum;
}

/** Moves a vertex down the energy of some cells, which need not be in the mesh yet. Returns whether it moved. */
export function descend(complex: Complex, v: number, cells: readonly Cell[], track: Track, steps: number): boolean {
  const { stretch } = complex.vertex(v);
  let place = complex.at(v);
  let energy = energyOf(complex, cells);
  let reach = Infinity;
  for (const { corners } of cells) for (const u of corners) if (u !== v) reach = Math.min(reach, complex.span(v, u));
  const unitOf = (step: Vector): Vector => scaled(step, 1 / Math.sqrt(stretchedDot(stretch, step, step)));
  const energyAt = (trial?: Vector): number => (trial ? (complex.put(v, trial), energyOf(complex, cells)) : Infinity);
  if (energy === Infinity || !track.settle(place) || track.tangents.length === 0) return false;

  let moved = false;
  for (let step = 0, stride = 0.25 * reach; step < steps; step++) {
    const axes = track.tangents.map(unitOf);
    if (stretch && axes.length === 2)
      axes[1] = unitOf(ahead(axes[1], axes[0], -stretchedDot(stretch, axes[0], axes[1])));
    const probe = 1e-3 * reach * energy ** (-1 / 6);
    const slopes = axes.map((axis) => energyAt(ahead(place, axis, probe)) / energy - 1);
    const direction = unitOf(axes.reduce<Vector>((sum, axis, k) => ahead(sum, axis, -slopes[k]), [0, 0, 0]));
    let better: Vector | undefined;
    for (let tries = 0; tries < 4 && !better && Number.isFinite(direction[0]); tries++) {
      const trial = track.settle(ahead(place, direction, stride));
      const after = energyAt(trial);
      if (after < GAIN * energy) [better, energy] = [trial, after];
      else stride *= 0.35;
    }
    if (!better) break;
    [place, moved] = [better, true];
  }
  complex.put(v, place);
  return moved;
}

export function relax(complex: Complex, v: number): boolean {
  const vertex = complex.vertices[v];
  const home = complex.at(v);
  if (vertex.pinned || !descend(complex, v, complex.cells.star(v), new Track(complex, v), 3)) return false;
  const place = complex.at(v);
  complex.put(v, home);
  if (leavesShape(complex, v, place)) return false;
  vertex.astray = false;
  complex.move(v, place);
  return true;
}

/** Moves a vertex to a place, if that leaves its cells better than `least`. */
export function moveIf(complex: Complex, v: number, place: Vector, least: number): boolean {
  const home = complex.at(v);
  complex.put(v, place);
  const isGood = complex.worst(complex.cells.star(v)) > least;
  if (isGood) complex.touchAround(v);
  else complex.put(v, home);
  return isGood;
}

/** Moves a vertex onto its smooth shapes, or part of the way, so that its neighbours can make room. */
export function pull(complex: Complex, v: number): void {
  const home = complex.at(v);
  const goal = new Track(complex, v).settle(home);
  if (!goal) return;
  const worst = complex.worst(complex.cells.star(v));
  const least = Math.max(Math.min(AMPLE, (1 - SACRIFICE) * worst), Math.min(FLAT, 0.999 * worst));
  if (distance(goal, home) === 0 || moveIf(complex, v, goal, least)) complex.vertices[v].astray = false;
  else [0.5, 0.2].some((share) => moveIf(complex, v, between(home, goal, share), least));
}
