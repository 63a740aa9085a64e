/** Makes what the shapes enclose into regions. */
import { rowOf } from '../geometry/rows.js';
import { DisjointSets, grouped } from '../geometry/solid/groups.js';
import { centroid, cross, dot, minus, norm, unit, type Vector } from '../geometry/solid/vectors.js';
import { NO_SIDE } from '../mesh/conform/adjacency.js';
import { simplexSize } from '../mesh/conform/orient.js';
import { connect } from '../mesh/load.js';
import type { Mesh } from '../mesh/mesh.js';
import { vectorOf } from './background.js';
import { boxOf, byRidge, faceNormal, leastBy, squareTo, UP } from './flats.js';
import type { Sample } from './shape.js';
import { freeTag } from './tags.js';

/** The faces round an enclosed space, with their normals pointing out of it. */
interface Chamber {
  faces: Vector[][];
  box: number[];
}

/** The largest cells of a part vote on where it is, since its walls are not quite the sample's. */
const VOTERS = 5;

function chambersOf({ points, faces }: Sample): Chamber[] {
  // Side 2f is behind face f, and side 2f + 1 before it. Round each ridge, the sides that face each other are joined.
  const sides = new DisjointSets(2 * faces.length);
  const numbered = faces.map(({ corners }, f) => ({ corners, f, normal: faceNormal(corners.map((p) => points[p])) }));
  for (const { ridge, faces: here } of byRidge(numbered)) {
    const axis = ridge.length === 2 ? unit(minus(points[ridge[1]], points[ridge[0]])) : UP;
    const [u, v] = squareTo(axis, 3);
    const fan = here.map(({ corners, f, normal }) => {
      const arm = minus(points[corners.find((point) => !ridge.includes(point))!], points[ridge[0]]);
      return { angle: Math.atan2(dot(arm, v), dot(arm, u)), ahead: 2 * f + +(dot(cross(axis, arm), normal) > 0) };
    });
    fan.sort((a, b) => a.angle - b.angle).forEach(({ ahead }, i) => sides.join(fan.at(i - 1)!.ahead, ahead ^ 1));
  }
  const walling = [...Array(2 * faces.length).keys()].filter((side) => sides.find(side) !== sides.find(side ^ 1));
  return grouped(walling, (side) => sides.find(side)).flatMap((shell) => {
    const turned = shell.map((side) => {
      const face = faces[side >> 1].corners.map((point) => points[point]);
      return side & 1 ? face.reverse() : face;
    });
    const size = turned.reduce((sum, face) => sum + dot(faceNormal(face), minus(face[0], turned[0][0])), 0);
    const box = boxOf(turned.flat());
    return size > 0 ? { faces: turned, box } : [];
  });
}

/** By the winding number. */
function encloses({ faces, box }: Chamber, place: Vector): boolean {
  if (place.some((value, axis) => value < box[axis] || value > box[3 + axis])) return false;
  let turns = 0;
  for (const face of faces) {
    const [a, b, c] = face.map((corner) => minus(corner, place));
    if (!c) turns += Math.atan2(cross(a, b)[2], dot(a, b));
    else {
      const below = norm(a) * norm(b) * norm(c) + dot(a, b) * norm(c) + dot(b, c) * norm(a) + dot(c, a) * norm(b);
      turns += Math.atan2(dot(a, cross(b, c)), below);
    }
  }
  return turns > Math.PI;
}

/** The sets of cells that hang together without crossing a wall. */
function compartmentsOf(mesh: Mesh): number[][] {
  const { across, owners, stride } = connect(mesh);
  for (const side of owners) {
    if (across[side] !== NO_SIDE) across[across[side]] = NO_SIDE;
    across[side] = NO_SIDE;
  }
  const isReached = new Uint8Array(mesh.regions.length);
  const parts: number[][] = [];
  for (let first = 0; first < isReached.length; first++) {
    if (isReached[first]) continue;
    const part = [first];
    isReached[first] = 1;
    for (const cell of part) {
      for (let side = stride * cell; side < stride * (cell + 1); side++) {
        const next = Math.floor(across[side] / stride);
        if (across[side] === NO_SIDE || isReached[next]) continue;
        isReached[next] = 1;
        part.push(next);
      }
    }
    parts.push(part);
  }
  return parts;
}

/**
 * Gives a new number to each piece of a region that is enclosed, unless that is all of the region.
 * @param sample All the shapes.
 * @returns The new regions, each with the old one that it was part of.
 */
export function encloseRegions(mesh: Mesh, sample: Sample): [made: number, old: number][] {
  const chambers = chambersOf(sample);
  if (chambers.length === 0) return [];
  const { dimension, cells, regions } = mesh;
  const homeOf = (cell: number): string => {
    const centre = centroid(rowOf(cells, dimension + 1, cell).map((v) => vectorOf(mesh, v)));
    return chambers.flatMap((chamber, i) => (encloses(chamber, centre) ? String(i).padStart(9) : [])).join('');
  };
  const parts = compartmentsOf(mesh).map((part) => {
    const voters: { cell: number; size: number }[] = [];
    for (const cell of part) {
      const size = simplexSize(mesh, cells, (dimension + 1) * cell);
      if (voters.length === VOTERS && size <= voters[VOTERS - 1].size) continue;
      voters.push({ cell, size });
      voters.sort((a, b) => b.size - a.size).splice(VOTERS);
    }
    const votes = voters.map(({ cell }) => homeOf(cell));
    const home = leastBy(votes, (vote) => -votes.filter((other) => other === vote).length)!;
    return { part, home, region: regions[part[0]] };
  });
  parts.sort((a, b) => (a.home === b.home ? a.region - b.region : a.home < b.home ? -1 : 1));

  const taken = new Set([...parts.map(({ region }) => region), ...Object.keys(mesh.names.regions).map(Number)]);
  let last = [...taken].reduce((a, b) => Math.max(a, b));
  const made: [number, number][] = [];
  const numbers = new Map<string, number>();
  const divided = new Set(
    grouped(parts, ({ region }) => region).flatMap((all) => (all[0].home === all.at(-1)!.home ? [] : all[0].region)),
  );
  for (const { part, home, region } of parts) {
    if (home === '' || !divided.has(region)) continue;
    const key = `${home}/${region}`;
    if (!numbers.has(key)) made.push([(last = freeTag(last + 1, taken)), region]);
    numbers.set(key, last);
    for (const cell of part) regions[cell] = last;
  }
  return made;
}
