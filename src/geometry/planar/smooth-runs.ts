/** Takes the boundary of a mesh for a sample of smooth curves, which meet at corners. */
import { Shape, turnBetween } from './curves.js';
import { joinEdges, type Run } from './runs.js';
import { type CurvedRun, hermite, lineRuns, type Walls } from './wall-curves.js';

/** An edge this many times as long as its neighbours is a straight side, not a step along a curve. */
const LONG = 4;
/** Past this bend, in degrees, three vertices say nothing of a curve. */
const MOST_BEND = 75;

/**
 * Curves that pass through every vertex. Edges in a straight row stay straight.
 * @param featureAngle In degrees: a greater bend is a corner.
 */
export function smoothRuns(walls: Walls, featureAngle: number): CurvedRun[] {
  const { points, ends, tags } = walls;
  const straight = new Uint8Array(tags.length);
  for (const { edges } of lineRuns(walls)) if (edges.length > 1) for (const edge of edges) straight[edge] = 1;
  const limit = (Math.min(featureAngle, MOST_BEND) * Math.PI) / 180;
  const isSmooth = ([a, b, c]: number[]): boolean =>
    Math.abs(turnBetween(stepOf(points, a, b).heading, stepOf(points, b, c).heading)) < limit;

  const lineTags = Int32Array.from(tags);
  const bent: CurvedRun[] = [];
  for (const chain of joinEdges(ends, tags, isSmooth)) {
    const closed = chain.vertices[0] === chain.vertices.at(-1);
    const smoothSeam = closed && isSmooth([chain.vertices.at(-2)!, ...chain.vertices.slice(0, 2)]);
    for (const run of bentParts(points, chain, smoothSeam, straight)) {
      bent.push(run);
      for (const edge of run.edges) lineTags[edge] = ~edge;
    }
  }
  const lines = lineRuns({ points, ends, tags: lineTags }).filter(({ edges }) => lineTags[edges[0]] >= 0);
  return [...bent, ...lines];
}

interface Step {
  heading: number;
  length: number;
}

function stepOf(points: Float64Array, from: number, to: number): Step {
  const [dx, dy] = [points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]];
  return { heading: Math.atan2(dy, dx), length: Math.hypot(dx, dy) };
}

/** The stretches of a smooth chain between its straight sides, as splines that leave those along their tangents. */
function bentParts(points: Float64Array, { vertices, edges }: Run, loops: boolean, straight: Uint8Array): CurvedRun[] {
  const count = edges.length;
  const steps = edges.map((_, i) => stepOf(points, vertices[i], vertices[i + 1]));
  const wrap = (i: number): number => (loops ? (i + count) % count : i);
  const isSide = steps.map(({ length }, i) => {
    const beside = [i - 1, i + 1].map((k) => steps[wrap(k)]?.length ?? 0);
    return straight[edges[i]] === 1 || length > LONG * Math.max(...beside);
  });
  /** The tangent at vertex i, which is that of the circle through it and its neighbours; NaN at a corner. */
  const tangent = (i: number): number => {
    const [before, after] = [steps[wrap(i - 1)], steps[wrap(i)]];
    if (!before || !after) return NaN;
    if (isSide[wrap(i - 1)] || isSide[wrap(i)]) return (isSide[wrap(i)] ? after : before).heading;
    const turn = turnBetween(before.heading, after.heading);
    const ahead = before.length * Math.sin(turn);
    return before.heading + Math.atan2(ahead, after.length + before.length * Math.cos(turn));
  };

  const runs: CurvedRun[] = [];
  steps.forEach(({ heading, length }, i) => {
    if (isSide[i]) return;
    if (i === 0 || isSide[i - 1]) {
      runs.push({ vertices: [vertices[i]], edges: [], shape: Shape.Cubic, coefficients: [], parameters: [0] });
    }
    // At a corner the interval is an arc, which leaves its chord at both ends alike.
    const offsets = [i, i + 1].map((k) => turnBetween(heading, tangent(k)));
    const [first, last] = offsets.map((offset, k) => (Number.isNaN(offset) ? -offsets[1 - k] : offset));
    const speed = length / Math.cos((last - first) / 4) ** 2;
    const knot = (v: number, offset: number): number[] => [
      ...points.subarray(2 * v, 2 * v + 2),
      speed * Math.cos(heading + offset),
      speed * Math.sin(heading + offset),
    ];
    const run = runs.at(-1)!;
    run.coefficients.push(...hermite(knot(vertices[i], first), knot(vertices[i + 1], last)));
    run.vertices.push(vertices[i + 1]);
    run.parameters.push(run.edges.push(edges[i]));
  });
  return runs;
}
