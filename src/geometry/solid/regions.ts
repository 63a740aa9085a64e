/** Decides which region fills each chamber, or checks what the facets say about it. */
import { unusedTags } from '../tags.js';
import { hasSides } from './check-input.js';
import { counted, type Draft, examples, type Fault, place, refuseFaults } from './draft.js';
import { triangleOf } from './edges.js';
import type { Body, Chamber, Shells } from './shells.js';
import { Mark } from './triangles.js';

/** The region of each chamber; 0 where nothing is meshed. */
export type Regions = Map<Chamber, number>;

export function openingFault(draft: Draft, faces: number[]): Fault | undefined {
  const { edges } = draft;
  if (faces.length === 0) return;
  const name = (face: number): string =>
    `${draft.nameEdge(edges.ends(face))} of ${draft.nameTriangle(triangleOf(face))}`;
  return {
    message: `the surface is not closed: it is open along ${counted(faces.length, 'edge')}: ${examples(faces, name)}`,
    triangles: [],
    edges: faces.map((face) => edges.ends(face)),
  };
}

/** Only a baffle may end in an edge of its own. Among shells that bound cavities, it would be a leak instead. */
export function leakingFaces(draft: Draft): number[] {
  const { geometry, triangles } = draft;
  if (geometry.innerShells === 'region') return [];
  const isBaffle = (t: number): boolean => hasSides(geometry) && triangles.front[t] === triangles.back[t];
  return draft.edges.unshared.filter((face) => !isBaffle(triangleOf(face)));
}

function refuseLeaks(draft: Draft, shells: Shells): void {
  const { outside } = shells;
  const isLoose = (t: number): boolean =>
    shells.chamberOf(2 * t) === outside && shells.chamberOf(2 * t + 1) === outside;
  const loose = draft.triangles.where(isLoose);
  if (loose.length === 0) return;
  const open = draft.edges.unshared.filter((face) => isLoose(triangleOf(face)));
  if (open.length > 0) refuseFaults(draft, [openingFault(draft, open)]);
  const names = examples(loose, (t) => draft.nameTriangle(t));
  draft.refuse(
    `the surface is not closed: both sides of ${counted(loose.length, 'triangle')} are outside: ${names}`,
    loose,
  );
}

function givenRegions(draft: Draft, shells: Shells): Regions {
  const { triangles } = draft;
  const regions: Regions = new Map([[shells.outside, 0]]);
  const wrong: { side: number; named: number; region: number }[] = [];
  let turned = 0;
  for (const { outerSides, surroundings, chambers } of shells.bodies) {
    const named = (side: number): number => (side & 1 ? triangles.back : triangles.front)[side >> 1];
    const around = regions.get(surroundings)!;
    const insideOut = outerSides.every((side) => named(side) !== around && named(side ^ 1) === around) ? 1 : 0;
    turned += insideOut;
    const expect = (sides: Int32Array, region: number): void => {
      for (const side of sides) {
        if (named(side ^ insideOut) !== region) wrong.push({ side, named: named(side ^ insideOut), region });
      }
    };
    expect(outerSides, around);
    for (const chamber of chambers) {
      regions.set(chamber, commonest(chamber.sides.map((side) => named(side ^ insideOut))));
      expect(chamber.sides, regions.get(chamber)!);
    }
  }
  if (wrong.length > 0) {
    const nameRegion = (region: number): string => (region ? `region ${region}` : 'no region');
    const names = examples(wrong, ({ side, named, region }) => {
      const facet = draft.nameTriangle(side >> 1);
      return `${facet} names ${nameRegion(named)} where the surface around it has ${nameRegion(region)}`;
    });
    const faulty = [...new Set(wrong.map(({ side }) => side >> 1))];
    const count = counted(new Set(faulty.map((t) => triangles.origin[t])).size, 'facet');
    draft.refuse(`the regions are not closed, or the sides of ${count} contradict the rest: ${names}`, faulty);
  }
  draft.note('Turned round', turned, 'closed surface', 'with the sides the wrong way round');
  return regions;
}

function commonest(values: Int32Array): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

function seededRegions(draft: Draft, shells: Shells): Regions {
  const { holes = [], regionSeeds = [] } = draft.geometry;
  const regions: Regions = new Map([[shells.outside, 0]]);
  const seeds = [...holes.map((point) => ({ point, region: 0 })), ...regionSeeds];
  const name = ({ point, region }: (typeof seeds)[number]): string =>
    `${region ? `seed of region ${region}` : 'hole point'} at ${place(point)}`;
  const firstSeeds = new Map<Chamber, string>();
  for (const seed of seeds) {
    const chamber = shells.chamberAt(seed.point);
    if (chamber === shells.outside) draft.notes.push(`The ${name(seed)} lies outside the surface.`);
    else if (!regions.has(chamber)) {
      regions.set(chamber, seed.region);
      firstSeeds.set(chamber, name(seed));
    } else if (regions.get(chamber) !== seed.region) {
      draft.refuse(`the ${firstSeeds.get(chamber)} and the ${name(seed)} lie in the same enclosed part`);
    }
  }
  return regions;
}

/**
 * The chambers of a body that are like its surroundings: the hollows that its parts seal off between them. Where each
 * part brings its own wall, a single wall has the solid on just one side. Where parts share single walls, only a
 * chamber that lies within one other is a hollow.
 */
export function hollowsOf({ triangles }: Draft, shells: Shells, body: Body): Set<Chamber> {
  const hollows = new Set<Chamber>();
  if (body.chambers.length < 2) return hollows;
  const beyond = (side: number): Chamber => shells.chamberOf(side ^ 1);
  const isSingle = (side: number): boolean => !(triangles.marks[side >> 1] & Mark.Doubled);
  const known = new Set(body.chambers.filter(({ sides }) => sides.some((side) => beyond(side) === body.surroundings)));
  const sharesWall = (chamber: Chamber): boolean =>
    chamber.sides.some((side) => isSingle(side) && beyond(side) !== chamber && known.has(beyond(side)));
  if ([...known].some(sharesWall)) {
    const isPocket = ({ sides }: Chamber): boolean => sides.every((side) => beyond(side) === beyond(sides[0]));
    return new Set(body.chambers.filter((chamber) => !known.has(chamber) && isPocket(chamber)));
  }
  for (const { sides } of known) {
    for (const side of sides) {
      const next = beyond(side);
      if (next === body.surroundings || known.has(next)) continue;
      // The walls vote, since a triangle may also be doubled by mistake.
      const walls = next.sides.filter((wall) => known.has(beyond(wall)));
      if (2 * walls.filter((wall) => isSingle(wall) !== hollows.has(beyond(wall))).length > walls.length)
        hollows.add(next);
      known.add(next);
    }
  }
  return hollows;
}

/** Chambers between parts of a tessellation that are no thicker than its rounding: a common wall that was cut two ways. */
export function filmsOf(draft: Draft, shells: Shells, rounding: number): Chamber[] {
  if (draft.geometry.innerShells === 'region') return [];
  const isFilm = ({ sides, volume }: Chamber): boolean =>
    2 * volume <= rounding * sides.reduce((area, side) => area + draft.areas[side >> 1], 0) &&
    sides.every((side) => draft.isTessellated(side >> 1));
  return shells.bodies.flatMap(({ chambers }) => {
    const films = chambers.length > 1 ? chambers.filter(isFilm) : [];
    return films.length < chambers.length ? films : [];
  });
}

function inferredRegions(draft: Draft, shells: Shells, rounding: number): Regions {
  const { innerShells, regionSeeds = [] } = draft.geometry;
  const regions = seededRegions(draft, shells);
  const films = filmsOf(draft, shells, rounding);
  for (const film of films) regions.set(film, 0);
  draft.note('Left', films.length, 'gap', 'of rounding size empty');
  const filled: Chamber[] = [];
  for (const body of shells.bodies) {
    const inVoid = regions.get(body.surroundings) === 0;
    const hollows = hollowsOf(draft, shells, body);
    for (const chamber of body.chambers) {
      if (regions.has(chamber)) continue;
      const isFilled = innerShells === 'region' || inVoid !== hollows.has(chamber);
      regions.set(chamber, isFilled ? 1 : 0);
      if (isFilled) filled.push(chamber);
    }
  }
  const tags = unusedTags(regionSeeds.map(({ region }) => region));
  for (const chamber of filled.sort((a, b) => a.sides[0] - b.sides[0])) regions.set(chamber, tags.next().value);
  return regions;
}

/** Also writes the regions on the sides of every triangle. */
export function assignRegions(draft: Draft, shells: Shells, rounding: number): Regions {
  refuseLeaks(draft, shells);
  const regions = hasSides(draft.geometry) ? givenRegions(draft, shells) : inferredRegions(draft, shells, rounding);
  const { front, back } = draft.triangles;
  const label = (sides: Int32Array, region: number): void => {
    for (let i = 0; i < sides.length; i++) (sides[i] & 1 ? back : front)[sides[i] >> 1] = region;
  };
  for (const { outerSides, surroundings, chambers } of shells.bodies) {
    label(outerSides, regions.get(surroundings)!);
    for (const chamber of chambers) label(chamber.sides, regions.get(chamber)!);
  }
  return regions;
}
