import { MeshloomError } from '../errors.js';

export interface ViewOptions {
  /**
   * `region`, `tag`, `quality` (the least angle), `max-angle`, `size`, `none`, or a field's name, which may follow
   * `field:`. The default is `region` if there are several, and otherwise `tag`.
   */
  color?: string;
  /** The width of an SVG in pixels. Default 900. */
  width?: number;
  /** In 2D, the part to show: left, bottom, right, top. */
  window?: [number, number, number, number];
  /** For the page of a 3D mesh, the cutting plane that it opens with. By default `at` is the middle of the mesh. */
  cut?: { axis: 'x' | 'y' | 'z'; at?: number };
  signal?: AbortSignal;
}

export interface ViewReport {
  /** Why the geometry is invalid, if it is. The picture says so too. */
  fault?: string;
  notes: string[];
}

export const [NARROWEST, WIDEST] = [100, 100000];

export function refuse(message: string): never {
  throw new MeshloomError('INVALID_OPTION', message);
}

export function checkOptions({ color, width, window, cut, signal, ...others }: ViewOptions): void {
  for (const name of Object.keys(others)) refuse(`there is no option named ${name}`);
  if (signal !== undefined && !(signal instanceof AbortSignal)) refuse('signal must be an AbortSignal');
  if (color !== undefined && typeof color !== 'string') refuse('color must be a string');
  if (width !== undefined && !(Number.isInteger(width) && width >= NARROWEST && width <= WIDEST)) {
    refuse(`width must be a whole number from ${NARROWEST} to ${WIDEST}, not ${width}`);
  }
  if (window !== undefined) {
    const isList = Array.isArray(window) && window.length === 4 && window.every(Number.isFinite);
    if (!isList || ![window[2] - window[0], window[3] - window[1]].every((side) => side > 1e-300 && side < 1e300)) {
      refuse(`window must be four numbers, left, bottom, right and top, that enclose an area, not ${window}`);
    }
  }
  if (cut !== undefined && !(['x', 'y', 'z'].includes(cut?.axis) && Number.isFinite(cut.at ?? 0))) {
    refuse('cut must name the axis x, y or z, and may give a finite place on it');
  }
}
