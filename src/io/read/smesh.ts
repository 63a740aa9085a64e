/** GRUMMP's .smesh files. Their winding is not trusted, so the sides are left for the geometry to settle. */
import type { Facet, SolidGeometry } from '../../geometry/geometry.js';
import { pausesAt, type Reading } from './reading.js';
import { countNotes, readIndex, readIndices, readPoints, unusedPoints } from './records.js';
import type { Tokens } from './tokens.js';

interface Records {
  points: Float64Array;
  facets: Facet[];
  lines: number[];
  notes: string[];
}

export const SMESH_HEADER = /^(poly|edge|face)/;

export function* readSmesh(tokens: Tokens): Reading<SolidGeometry> {
  if (!SMESH_HEADER.test(tokens.peek() ?? ''))
    tokens.fail('expected a header that starts with poly, edge, face or the number of points');
  const { points, facets, lines, notes } = yield* (tokens.word('a header').startsWith('poly') ? polygons : edges)(
    tokens,
  );
  const freePoints = unusedPoints(points.length / 3, facets);
  return { dimension: 3, points, facets, freePoints, source: { file: tokens.file, lines, notes } };
}

const readTag = (tokens: Tokens): number | undefined => tokens.integer('a boundary tag') || undefined;

function* polygons(tokens: Tokens): Reading<Records> {
  const pointCount = tokens.count('points', 1);
  const promised = tokens.integer('the number of polygons');
  tokens.skipLine();
  const points = yield* readPoints(tokens, pointCount, 3);
  const facets: Facet[] = [];
  const lines: number[] = [];
  let found = 0;
  for (; !tokens.done; found++) {
    if (pausesAt(found)) yield;
    const loopCount = tokens.accept('multipoly') ? tokens.count('polygons', 1) : 1;
    const loops: number[][] = [];
    for (let i = 0; i < loopCount; i++) {
      const line = tokens.line;
      loops.push(readIndices(tokens, pointCount, 3));
      const tagged = tokens.lineGoesOn;
      // A later loop cuts a hole, which it also fills if it has a tag.
      if (i > 0 && !tagged) continue;
      facets.push({ loops: i === 0 ? loops : [loops[i]], tag: tagged ? readTag(tokens) : undefined });
      lines.push(line);
    }
  }
  return { points, facets, lines, notes: countNotes(promised, found, 'polygons') };
}

/** Each row names an edge and its two triangles; a triangle is put together from the three rows that name it. */
function* edges(tokens: Tokens): Reading<Records> {
  // A triangle has half a share in three rows of four numbers.
  const triangleCount = tokens.count('triangles', 1, 6);
  const edgeCount = tokens.count('edges', 1);
  tokens.integer('the number of surfaces');
  const pointCount = tokens.count('points', 1);
  tokens.skipLine();
  const points = yield* readPoints(tokens, pointCount, 3);
  const facets: Facet[] = Array.from({ length: triangleCount }, () => ({ loops: [] }));
  const sides: number[][][] = facets.map(() => []);
  const lines = facets.map(() => tokens.line);
  const readTriangle = (): number => tokens.integer('a triangle index', 0, triangleCount - 1);
  for (let i = 0; i < edgeCount; i++) {
    if (pausesAt(i)) yield;
    const line = tokens.line;
    const pair = [readTriangle(), readTriangle()];
    const ends = [readIndex(tokens, pointCount), readIndex(tokens, pointCount)];
    const tag = tokens.lineGoesOn ? readTag(tokens) : undefined;
    pair.forEach((triangle, side) => {
      sides[triangle].push(side ? ends.toReversed() : ends);
      facets[triangle].tag ??= tag;
      lines[triangle] = line;
    });
  }
  while (!tokens.done) facets[readTriangle()].tag = readTag(tokens);
  sides.forEach((own, triangle) => {
    const corners = [...new Set(own.flat())];
    if (own.length !== 3 || corners.length !== 3) {
      tokens.fail(`the ${own.length} edges that name triangle ${triangle} do not form a triangle`, lines[triangle]);
    }
    facets[triangle].loops.push(corners);
  });
  return { points, facets, lines, notes: [] };
}
