/** Decides which region fills each chamber, or checks what the facets say about it. */
import { hasSides } from './check-input.js';
import { counted, type Draft, examples, type Fault, place, refuseFaults, unusedTags } from './draft.js';
import { type Edges, triangleOf } from './edges.js';
import type { Body, Chamber, Shells } from './shells.js';

/** The region of each chamber; 0 where nothing is meshed. */
export type Regions = Map<Chamber, number>;

export function openingFault(draft: Draft, edges: Edges, faces: number[]): Fault | undefined {
  if (faces.length === 0) return;
  const name = (face: number): string =>
    `${draft.nameEdge(edges.ends(face))} of ${draft.nameOrigin(draft.triangles[triangleOf(face)].origin)}`;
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
  const isBaffle = (t: number): boolean => hasSides(geometry) && triangles[t].front === triangles[t].back;
  return draft
    .edges()
    .unshared()
    .filter((face) => !isBaffle(triangleOf(face)));
}

function refuseLeaks(draft: Draft, edges: Edges, { chamberOf, outside }: Shells): void {
  const isLoose = (t: number): boolean => chamberOf[2 * t] === outside && chamberOf[2 * t + 1] === outside;
  const loose = draft.triangles.filter((_, t) => isLoose(t));
  if (loose.length === 0) return;
  const open = edges.unshared().filter((face) => isLoose(triangleOf(face)));
  refuseFaults(draft, [openingFault(draft, edges, open)]);
  const names = examples(loose, ({ origin }) => draft.nameOrigin(origin));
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
    const named = (side: number): number => (side & 1 ? triangles[side >> 1].back : triangles[side >> 1].front);
    const around = regions.get(surroundings)!;
    const insideOut = outerSides.every((side) => named(side) !== around && named(side ^ 1) === around) ? 1 : 0;
    turned += insideOut;
    const expect = (sides: number[], region: number): void => {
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
      const facet = draft.nameOrigin(triangles[side >> 1].origin);
      return `${facet} names ${nameRegion(named)} where the surface around it has ${nameRegion(region)}`;
    });
    const faulty = [...new Set(wrong.map(({ side }) => triangles[side >> 1]))];
    const count = counted(new Set(faulty.map(({ origin }) => origin)).size, 'facet');
    draft.refuse(`the regions are not closed, or the sides of ${count} contradict the rest: ${names}`, faulty);
  }
  draft.note('Turned round', turned, 'closed surface', 'with the sides the wrong way round');
  return regions;
}

function commonest(values: number[]): number {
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

/** Whether a chamber lies within one other chamber of its body, which it touches along edges. */
function isPocket(chamber: Chamber, body: Body, { chamberOf }: Shells): boolean {
  const beyond = chamberOf[chamber.sides[0] ^ 1];
  return beyond !== body.surroundings && chamber.sides.every((side) => chamberOf[side ^ 1] === beyond);
}

function inferredRegions(draft: Draft, shells: Shells): Regions {
  const { innerShells, regionSeeds = [] } = draft.geometry;
  const regions = seededRegions(draft, shells);
  const filled: Chamber[] = [];
  for (const body of shells.bodies) {
    const inVoid = regions.get(body.surroundings) === 0;
    for (const chamber of body.chambers) {
      if (regions.has(chamber)) continue;
      const isFilled = innerShells === 'region' || inVoid !== isPocket(chamber, body, shells);
      regions.set(chamber, isFilled ? 1 : 0);
      if (isFilled) filled.push(chamber);
    }
  }
  const tags = unusedTags(regionSeeds.map(({ region }) => region));
  for (const chamber of filled.sort((a, b) => a.sides[0] - b.sides[0])) regions.set(chamber, tags.next().value);
  return regions;
}

/** Also writes the regions on the sides of every triangle. */
export function assignRegions(draft: Draft, edges: Edges, shells: Shells): Regions {
  refuseLeaks(draft, edges, shells);
  const regions = hasSides(draft.geometry) ? givenRegions(draft, shells) : inferredRegions(draft, shells);
  draft.triangles.forEach((triangle, t) => {
    triangle.front = regions.get(shells.chamberOf[2 * t])!;
    triangle.back = regions.get(shells.chamberOf[2 * t + 1])!;
  });
  return regions;
}
