/** Gives the boundary of a mesh the true curves of its geometry, each cut to end at vertices of the mesh. */
import { Curve, type Curves, Shape } from './curves.js';
import type { Match, Stretch } from './match.js';
import { joinEdges } from './runs.js';
import { asLine, type CurvedRun, hermite, lineRuns, type Walls } from './wall-curves.js';

/** Cubic intervals for each radian of an arc, which then keep to it within 1e-12 radii. */
const STEPS_PER_RADIAN = 256;

/** Inner edges that lie on no curve stay as they are. */
export function matchedRuns({ ends, tags }: Walls, { curves, routes, points }: Match): CurvedRun[] {
  const routeFrom = (edge: number, vertex: number): Stretch[] =>
    ends[2 * edge] === vertex
      ? routes[edge]!
      : routes[edge]!.map(({ curve, from, to }) => ({ curve, from: to, to: from })).reverse();
  const onOneCurve = ([before, vertex]: number[], [first, second]: number[]): boolean => {
    if (routes[first]?.length !== 1 || routes[second]?.length !== 1) return false;
    const [[arriving], [leaving]] = [routeFrom(first, before), routeFrom(second, vertex)];
    return arriving.curve === leaving.curve && arriving.to === leaving.from;
  };
  const matched = joinEdges(ends, tags, onOneCurve).filter(({ edges }) => routes[edges[0]]);
  const curved = matched.map(({ vertices, edges }): CurvedRun => {
    const steps = edges.flatMap((edge, i) => routeFrom(edge, vertices[i]));
    const route = edges.length > 1 ? [{ ...steps[0], to: steps.at(-1)!.to }] : steps;
    const [{ curve, from, to }] = route;
    if (route.length === 1 && curves.isStraight(curve)) return asLine(points, { vertices, edges });
    const inner = edges.length > 1 ? steps.slice(1).map((step) => step.from) : [];
    if (route.length === 1 && curves.get(curve, Curve.Shape) === Shape.Arc) {
      const [x, y, radius, first, span] = curves.table.coefficients.subarray(curves.get(curve, Curve.Offset));
      const coefficients = [x, y, radius, first + from * span, (to - from) * span];
      const parameters = [0, ...inner.map((t) => (t - from) / (to - from)), 1];
      return { vertices, edges, shape: Shape.Arc, coefficients, parameters };
    }
    const intervals = route.flatMap((stretch) => intervalsOf(curves, stretch));
    const coefficients = intervals.flatMap((interval) => asCubic(curves, interval));
    let at = 0;
    const parameters = inner.map((t) => {
      while ((t - intervals[at].to) * (to - from) > 0) at++;
      return at + (t - intervals[at].from) / (intervals[at].to - intervals[at].from);
    });
    return { vertices, edges, shape: Shape.Cubic, coefficients, parameters: [0, ...parameters, intervals.length] };
  });
  const lineTags = tags.map((tag, edge) => (routes[edge] ? ~edge : tag));
  return [...curved, ...lineRuns({ points, ends, tags: lineTags }).filter(({ edges }) => !routes[edges[0]])];
}

/** Cuts a stretch into parts that are one cubic each. */
function intervalsOf(curves: Curves, { curve, from, to }: Stretch): Stretch[] {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const isArc = curves.get(curve, Curve.Shape) === Shape.Arc;
  const span = isArc ? curves.table.coefficients[curves.get(curve, Curve.Offset) + 4] : 0;
  const perUnit = Math.max(Math.ceil(STEPS_PER_RADIAN * span), 1);
  const knots = [low];
  // A knot within rounding of an end would leave an interval with no direction.
  for (let k = Math.floor(low * perUnit + 1e-6) + 1; k < high * perUnit - 1e-6; k++) knots.push(k / perUnit);
  knots.push(high);
  if (from > to) knots.reverse();
  return knots.slice(1).map((end, i) => ({ curve, from: knots[i], to: end }));
}

function asCubic(curves: Curves, { curve, from, to }: Stretch): number[] {
  const [start, end] = [from, to].map((t) => {
    curves.moveTo(curve, t);
    return [curves.x, curves.y, (to - from) * curves.dx, (to - from) * curves.dy];
  });
  return hermite(start, end);
}
