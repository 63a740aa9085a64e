/** Judges the changes that move a curved boundary. No vertex on a wall may move while it is in use. */
import { dot, dotStep, distanceBetween, pointAt, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import { Database } from '../mesh/database.js';
import type { Engine } from '../mesh/engine.js';
import { Kind, kindOf } from '../mesh/layout.js';
import { cosineOf } from '../quality/angles.js';
import { Allowance } from './allowance.js';
import { Hull } from './hull.js';
import { allWalls, placesOf, unitNormal, type Redrawing, type Wall } from './walls.js';

/** In degrees: how far a wall may turn, from one that it replaces and from the first surface at its corners. */
const TURN = { usual: 45, most: 80 };
/** A vertex is in a wall's plane if it is off it by under this share of its distance. */
const COPLANAR = 1e-10;

interface Guards {
  hull: Hull;
  allowance?: Allowance;
}

export class Shape {
  readonly places: Float64Array;
  /** From 0 to 1: how much further than usual a wall may turn, for the sake of a vertex that will not go otherwise. */
  slack = 0;
  /** The first surface's normal at each vertex inside a patch, in either sense. */
  private readonly normals: Float64Array;
  /** Made when the first wall is about to move. */
  private guards?: Guards;

  /** @param keepsSizes Whether the regions' changes of size are bounded. */
  constructor(
    private readonly engine: Engine,
    private readonly keepsSizes: boolean,
  ) {
    const database = new Database(engine.storage);
    this.places = placesOf(database);
    this.normals = new Float64Array(this.places.length);
    for (const wall of database.corners === 4 ? allWalls(database) : []) {
      const normal = unitNormal(this.places, wall);
      for (const v of wall.corners) {
        const sense = dot(normal, pointAt(this.normals, v)) < 0 ? -1 : 1;
        scaled(normal, sense).forEach((part, axis) => (this.normals[3 * v + axis] += part));
      }
    }
  }

  /** Whether any wall has been about to move. */
  get isCurved(): boolean {
    return !!this.guards;
  }

  /** Whether the new walls cover other ground than the old. */
  bends({ old, apexOf }: Redrawing): boolean {
    const { places } = this;
    return old.some((wall) => {
      const apex = apexOf(wall);
      if (wall.corners.includes(apex)) return false;
      const height = dotStep(Float64Array.from(unitNormal(places, wall)), 0, places, wall.corners[0], apex);
      return !(Math.abs(height) <= COPLANAR * distanceBetween(places, wall.corners[0], apex));
    });
  }

  /** Whether they follow the surface, stay clear of all other walls, and leave each region about its size. */
  allows(redrawing: Redrawing): boolean {
    const { old, made } = redrawing;
    const { places } = this;
    const normals = old.map((wall) => unitNormal(places, wall));
    const turn = cosineOf(TURN.usual + this.slack * (TURN.most - TURN.usual));
    const least = Math.min(turn, ...old.map((wall, i) => this.fidelity(wall, normals[i])));
    const follows = (wall: Wall): boolean => {
      const normal = unitNormal(places, wall);
      const isAlike = ({ feature }: Wall, i: number): boolean =>
        (feature === wall.feature || wall.corners.length === 2) && dot(normal, normals[i]) >= turn;
      return old.some(isAlike) && this.fidelity(wall, normal) >= least;
    };
    if (!made.every(follows)) return false;
    const { hull, allowance } = (this.guards ??= this.makeGuards());
    return allowance?.admits(redrawing) !== false && hull.admits(redrawing);
  }

  permits(redrawing: Redrawing): boolean {
    return !this.bends(redrawing) || this.allows(redrawing);
  }

  /** Must hear of every change to the walls, flat ones too. */
  replace(redrawing: Redrawing): void {
    this.guards?.hull.replace(redrawing);
    if (this.guards?.allowance && this.bends(redrawing)) this.guards.allowance.spend(redrawing);
  }

  private makeGuards(): Guards {
    const { places, keepsSizes } = this;
    const walls = allWalls(new Database(this.engine.storage));
    return { hull: new Hull(places, walls), allowance: keepsSizes ? new Allowance(places, walls) : undefined };
  }

  /** The cosine of the widest angle between a wall and the first surface at its corners. */
  private fidelity({ corners }: Wall, normal: Vector): number {
    let least = 1;
    for (const v of corners) {
      if (kindOf(this.engine.storage.labels[v]) !== Kind.Facet) continue;
      least = Math.min(least, Math.abs(dot(normal, unit(pointAt(this.normals, v)))));
    }
    return least;
  }
}
