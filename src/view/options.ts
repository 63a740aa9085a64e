import { refuseOption } from '../errors.js';
import { isRecord, shown } from '../arguments/forms.js';
import { checkNames } from '../arguments/options.js';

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

const isWindow = (window: unknown): boolean =>
  Array.isArray(window) &&
  window.length === 4 &&
  window.every(Number.isFinite) &&
  [window[2] - window[0], window[3] - window[1]].every((side) => side > 1e-300 && side < 1e300);

function isCut(cut: unknown): boolean {
  if (!isRecord(cut)) return false;
  const { axis, at = 0, ...others } = cut;
  return (axis === 'x' || axis === 'y' || axis === 'z') && Number.isFinite(at) && !Object.keys(others).length;
}

export function checkOptions(options: ViewOptions): void {
  checkNames('writeView', options, ['color', 'width', 'window', 'cut', 'signal']);
  const { color, width, window, cut } = options;
  if (color !== undefined && typeof color !== 'string') refuseOption(`color must be a string, not ${shown(color)}`);
  if (width !== undefined && !(Number.isInteger(width) && width >= NARROWEST && width <= WIDEST)) {
    refuseOption(`width must be a whole number from ${NARROWEST} to ${WIDEST}, not ${shown(width)}`);
  }
  if (window !== undefined && !isWindow(window)) {
    const found = Array.isArray(window) ? window.map(shown) : shown(window);
    refuseOption(`window must be four numbers, left, bottom, right and top, that enclose an area, not ${found}`);
  }
  if (cut !== undefined && !isCut(cut)) {
    refuseOption('cut must name the axis x, y or z, and may give a finite place on it');
  }
}
