/** Where a vertex may go, as its walls and lines allow. */
import { centroid, dot, minus, norm, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import type { Complex, Wall } from './complex.js';
import { ahead, distance } from './flats.js';
import { type Contact, contactOf, type Facet, type Mark } from './shape.js';

const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The sine under which a sheet or a crease runs along what already holds a vertex, rather than across it. */
const GRAZING = { sheet: 0.01, crease: 0.3 };
/** An edge may leave its shape by this share of its length, or by `LEAST_SAG` sizes. */
export const MOST_SAG = 0.06;
export const LEAST_SAG = 0.005;
const MOST_STEPS = 8;
/** In sizes: a step this short ends the search. */
const SETTLED = 1e-7;

const sameFacets = (one: Facet[], other: Facet[]): boolean =>
  one.length === other.length && one.every((facet) => other.includes(facet)) && other.every((f) => one.includes(f));

/**
 * The neighbours along which a vertex can slide without changing how the facets meet: all on its one facet, the two
 * on the seam between several, or none at a junction.
 */
export function waysFrom(v: number, walls: readonly Wall[], lines: readonly Wall[] = []): number[] {
  const neighbours: number[] = [];
  const facets: Facet[][] = [];
  const members = [...walls, ...lines];
  for (const { corners, label } of members) {
    for (const u of corners) {
      if (u === v) continue;
      if (!neighbours.includes(u)) facets[neighbours.push(u) - 1] = [];
      facets[neighbours.indexOf(u)].push(label.facet);
    }
  }
  const seams = facets.filter((here) => here.length !== 2 || here[0] !== here[1]);
  const present = seams[0] ?? facets[0];
  if (!members.every(({ label }) => present.includes(label.facet))) return [];
  if (seams.length === 0) return neighbours;
  if (seams.length !== 2 || !sameFacets(seams[0], seams[1])) return [];
  return seams.map((seam) => neighbours[facets.indexOf(seam)]);
}

export const isFlat = ({ label }: Wall): boolean => label.facet.basis !== undefined;

/** Whether a straight edge would stand for a shape worse than is usual, and worse than the one that it replaces. */
export function cutsCorner(mark: Mark, size: number, edge: Vector[], old: Vector[]): boolean {
  if (!mark.facet.guide || mark.facet.rigid) return false;
  const sagOf = (ends: Vector[]): number => {
    const middle = centroid(ends);
    const { point, normals } = contactOf(mark, middle);
    return Math.hypot(...normals.map((normal) => dot(normal, minus(point, middle))));
  };
  const sag = sagOf(edge);
  return sag > Math.max(MOST_SAG * distance(edge[0], edge[1]), LEAST_SAG * size) && sag > sagOf(old);
}

/** Whether some wall or line at a vertex would cut a corner if the vertex were at another place. */
export function leavesShape(complex: Complex, v: number, place: Vector): boolean {
  const home = complex.at(v);
  return [complex.walls, complex.lines].some((set) => {
    const seen: number[] = [];
    return set.star(v).some(({ corners, label }) => {
      return corners.some((w) => {
        if (w === v || !label.facet.guide || seen.includes(w)) return false;
        seen.push(w);
        const end = complex.at(w);
        return (
          distance(place, end) > distance(home, end) &&
          cutsCorner(label, complex.vertices[w].size, [place, end], [home, end])
        );
      });
    });
  });
}

/** The directions of an orthonormal basis that are square to a unit vector in its span. */
function excluding(basis: Vector[], direction: Vector): Vector[] {
  const rest: Vector[] = [];
  for (const axis of basis.toSorted((a, b) => Math.abs(dot(a, direction)) - Math.abs(dot(b, direction))).slice(0, -1)) {
    rest.push(unit([direction, ...rest].reduce((left, other) => ahead(left, other, -dot(left, other)), axis)));
  }
  return rest;
}

const within = (basis: Vector[], step: Vector): Vector =>
  basis.reduce<Vector>((sum, axis) => ahead(sum, axis, dot(step, axis)), [0, 0, 0]);

/** A vertex stays exactly in the flat walls of the given mesh, and within those it seeks the smooth shapes. */
export class Track {
  /** The directions that are left at the place last settled on. */
  tangents: Vector[];
  private readonly origin: Vector;
  private readonly size: number;
  private readonly basis: Vector[];
  private readonly marks: { mark: Mark; grazing: number }[] = [];

  constructor(complex: Complex, v: number, walls = complex.walls.star(v), lines = complex.lines.star(v)) {
    this.origin = complex.at(v);
    this.size = complex.vertex(v).size;
    const flat = walls.filter(isFlat);
    const ways = flat.length ? waysFrom(v, flat) : [];
    if (flat.length === 0) this.basis = AXES.slice(0, complex.dimension);
    else if (ways.length === 2) this.basis = [unit(minus(complex.at(ways[0]), complex.at(ways[1])))];
    else this.basis = ways.length ? flat[0].label.facet.basis! : [];
    this.tangents = this.basis;

    const follow = (members: readonly Wall[], grazing: number): void => {
      for (const { label: mark } of members) {
        const { guide } = mark.facet;
        if (guide && !this.marks.some((known) => known.mark.facet.guide === guide)) this.marks.push({ mark, grazing });
      }
    };
    // On a wall, the sheet says best where its rim is.
    if (flat.length === 0) follow(lines, GRAZING.crease);
    follow(walls, GRAZING.sheet);
    follow(lines, GRAZING.crease);
  }

  /** The allowed place next to a wanted one, by Newton's method. There is none if the shapes do not meet nearby. */
  settle(wanted: Vector): Vector | undefined {
    const start = ahead(this.origin, within(this.basis, minus(wanted, this.origin)));
    let place = start;
    for (let step = 0; step < MOST_STEPS; step++) {
      const before = place;
      this.tangents = this.basis;
      for (const { mark, grazing } of this.marks) place = this.meet(place, contactOf(mark, place), grazing);
      const isPlain = this.marks.length < 2 && this.basis[0] === AXES[0];
      if (isPlain || distance(place, before) <= SETTLED * this.size) return place;
      if (distance(place, start) > this.size) return;
    }
  }

  /** How far a place is from the shapes, each taken to go on beyond its rim. */
  gap(place: Vector): number {
    const gaps = this.marks.map(({ mark }) => {
      const { point, normals } = contactOf(mark, place);
      return normals.length > 1 ? 0 : Math.abs(dot(normals[0], minus(point, place)));
    });
    return Math.max(0, ...gaps);
  }

  private meet(place: Vector, { point, normals }: Contact, grazing: number): Vector {
    for (const normal of normals) {
      const direction = within(this.tangents, normal);
      const sine = norm(direction);
      if (!(sine > grazing)) continue;
      place = ahead(place, direction, dot(normal, minus(point, place)) / sine ** 2);
      this.tangents = excluding(this.tangents, scaled(direction, 1 / sine));
    }
    return place;
  }
}
