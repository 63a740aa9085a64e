/** A 2D scene as an SVG picture. */
import { type Chunks, paced } from '../io/files.js';
import { measureCells } from './cell-measures.js';
import {
  colourAt,
  type Colouring,
  colouringOf,
  cssOf,
  FAULT,
  INK,
  mix,
  needsMeasures,
  PALE,
  shareOf,
} from './colouring.js';
import { type Scene, sceneBox } from './scene.js';
import { Caption, escaped } from './svg-caption.js';
import { Pen, UNITS, type Window } from './svg-paths.js';

/** Cells of one colour share a path, so a scale has only so many steps. */
const SHADES = 48;
/** Outlines are written in batches, since XML parsers limit the length of an attribute. */
const BATCH = 1 << 12;
/** Of the model's longer side. */
const BORDER = 0.02;
/** The bounds on the height of a whole model's picture, for its width. */
const [FLATTEST, TALLEST] = [0.1, 1.5];

export interface SvgSettings {
  choice: string;
  width: number;
  window?: Window;
}

export const heightOf = ([left, bottom, right, top]: Window, width: number): number =>
  Math.max(Math.round((width * (top - bottom)) / (right - left)), 1);

function wholeWindow(scene: Scene): Window {
  const { low, high } = sceneBox(scene);
  const border = 2 * BORDER * (Math.max(high[0] - low[0], high[1] - low[1]) || Math.hypot(...low) || 1);
  const [width, height] = [0, 1].map((k) => high[k] - low[k] + border);
  const [dx, dy] = [Math.max(width, height / TALLEST) / 2, Math.max(height, width * FLATTEST) / 2];
  const [x, y] = [0, 1].map((k) => (low[k] + high[k]) / 2);
  return [x - dx, y - dy, x + dx, y + dy];
}

export function* svgChunks(scene: Scene, { choice, width, window = wholeWindow(scene) }: SvgSettings): Chunks {
  const colouring = colouringOf(scene, choice, needsMeasures(choice) ? yield* paced(measureCells(scene)) : undefined);
  const height = heightOf(window, width);
  const caption = new Caption(width, height);
  caption.legend(colouring);
  if (scene.refusal) caption.message(scene.refusal);
  const { bottom } = caption;
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${bottom}" viewBox="0 0 ${width} ${bottom}" font-family="system-ui, sans-serif" font-size="13">
<title>${escaped(scene.title)}</title>
<rect width="100%" height="100%" fill="#fff"/>
<svg width="${width}" height="${height}" viewBox="0 0 ${UNITS * width} ${UNITS * height}" fill="none" stroke-linejoin="round" stroke-linecap="round">\n`;
  const pen = new Pen(window, width, height);
  yield* cellPaths(scene, colouring, pen);
  yield* boundaryPaths(scene, colouring, pen);
  yield* faultPaths(scene, pen);
  yield `</svg>\n${caption.markup}</svg>\n`;
}

const stroke = (colour: number, pixels: number): string => `stroke="${cssOf(colour)}" stroke-width="${UNITS * pixels}"`;

/** Draws `count` outlines, in a path for each colour. */
function* paths(
  count: number,
  pathOf: (i: number) => string,
  colourOf: (i: number) => number,
  styleOf: (colour: number) => string,
): Generator<string> {
  for (let from = 0; from < count; from += BATCH) {
    const byColour = new Map<number, string>();
    for (let i = from; i < Math.min(from + BATCH, count); i++) {
      const path = pathOf(i);
      if (!path) continue;
      const colour = colourOf(i);
      byColour.set(colour, (byColour.get(colour) ?? '') + path);
    }
    yield Array.from(byColour, ([colour, path]) => `<path ${styleOf(colour)} d="${path}"/>\n`).join('');
  }
}

function cellPaths({ points, cells }: Scene, colouring: Colouring, pen: Pen): Generator<string> {
  const pathOf = (cell: number): string => {
    const { corners, size } = cells.shape(cell);
    const nodes = cells.nodesOf(cell);
    for (let k = 0; k < corners; k++) {
      pen.to(points, 2 * nodes[k]);
      if (size > corners) pen.bend(points, 2 * nodes[k], 2 * nodes[corners + k], 2 * nodes[(k + 1) % corners]);
    }
    return pen.lift(true);
  };
  const colourOf = (cell: number): number => {
    if ('groups' in colouring) {
      return colouring.by === 'region' ? colouring.groups.get(cells.tags[cell])!.colour : PALE;
    }
    const { by, values } = colouring;
    const nodes = cells.nodesOf(cell);
    const value = by === 'cell' ? values[cell] : nodes.reduce((sum, v) => sum + values[v] / nodes.length, 0);
    return colourAt(colouring, Math.round(SHADES * shareOf(colouring, value)) / SHADES);
  };
  return paths(cells.count, pathOf, colourOf, (fill) => `fill="${cssOf(fill)}" ${stroke(mix(fill, INK, 0.7), 0.5)}`);
}

function* boundaryPaths({ points, faces, lines }: Scene, colouring: Colouring, pen: Pen): Generator<string> {
  const pathOf = (face: number): string => {
    const [a, b, middle] = faces.nodesOf(face);
    pen.to(points, 2 * a);
    if (middle !== undefined) pen.bend(points, 2 * a, 2 * middle, 2 * b);
    return pen.to(points, 2 * b).lift(false);
  };
  const byTag = colouring.by === 'tag';
  const colourOf = (face: number): number => (byTag ? colouring.groups.get(faces.tags[face])!.colour : INK);
  yield* paths(faces.count, pathOf, colourOf, (colour) => stroke(colour, byTag ? 2.5 : 1.3));
  yield* linePaths(points, 2, lines, 2, pen, stroke(INK, 3));
}

function* faultPaths({ faults: { points, triangles, edges } }: Scene, pen: Pen): Generator<string> {
  yield* linePaths(points, 3, triangles, 3, pen, `fill="${cssOf(FAULT)}" fill-opacity="0.3" ${stroke(FAULT, 2)}`);
  yield* linePaths(points, 3, edges, 2, pen, stroke(FAULT, 3));
  // A fault may be far smaller than a pixel, so each of its points gets a spot.
  const spots = Int32Array.from({ length: (2 * points.length) / 3 }, (_, i) => i >> 1);
  yield* linePaths(points, 3, spots, 2, pen, stroke(FAULT, 8));
}

function linePaths(
  points: Float64Array,
  stride: number,
  nodes: Int32Array,
  corners: number,
  pen: Pen,
  style: string,
): Generator<string> {
  const pathOf = (i: number): string => {
    for (let k = 0; k < corners; k++) pen.to(points, stride * nodes[corners * i + k]);
    return pen.lift(corners > 2);
  };
  return paths(
    nodes.length / corners,
    pathOf,
    () => 0,
    () => style,
  );
}
