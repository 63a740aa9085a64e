/** Mouse, touch and pen on the canvas, and the keys that move the eye. */
import type { Eye } from './eye.js';

/** A press that moves less than so many pixels is a click. */
const CLICK_SLACK = 5;
const KEY_PIXELS = 32;
const KEY_ZOOM = 1.5;
const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export interface Listener {
  moved(): void;
  /** The eye has zoomed towards this pixel, or panned to it. */
  approaching(x: number, y: number): void;
  clicked(x: number, y: number): void;
}

export function watchPointers(canvas: HTMLCanvasElement, eye: Eye, listener: Listener): void {
  const pressed = new Map<number, [number, number]>();
  let travel = 0;
  let hasPanned = false;
  const placeOf = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    return [clientX - left - width / 2, top + height / 2 - clientY];
  };
  const zoom = (factor: number, x: number, y: number): void => {
    eye.zoom(factor, x, y);
    if (factor > 1) listener.approaching(x, y);
  };

  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
  canvas.addEventListener('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    travel = pressed.size || event.button ? Infinity : 0;
    pressed.set(event.pointerId, placeOf(event));
  });
  canvas.addEventListener('pointermove', (event) => {
    const before = pressed.get(event.pointerId);
    if (!before) return;
    const [x, y] = placeOf(event);
    const [dx, dy] = [x - before[0], y - before[1]];
    const other = [...pressed.values()].find((place) => place !== before);
    pressed.set(event.pointerId, [x, y]);
    travel += Math.hypot(dx, dy);
    hasPanned = !other && (event.buttons > 1 || event.shiftKey);
    if (other) {
      const gapTo = ([u, v]: number[]): number => Math.hypot(u - other[0], v - other[1]) || 1;
      eye.pan(dx / 2, dy / 2);
      zoom(gapTo([x, y]) / gapTo(before), (x + other[0]) / 2, (y + other[1]) / 2);
    } else if (hasPanned) eye.pan(dx, dy);
    else eye.orbit(dx, dy);
    listener.moved();
  });
  canvas.addEventListener('pointerup', (event) => {
    if (pressed.delete(event.pointerId) && travel < CLICK_SLACK) listener.clicked(...placeOf(event));
    else if (hasPanned) listener.approaching(0, 0);
  });
  canvas.addEventListener('pointercancel', (event) => pressed.delete(event.pointerId));
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    // A pinch on a touchpad arrives as small steps with Ctrl. Other units than pixels are lines or pages.
    const pixels = event.deltaY * (event.deltaMode ? 32 : event.ctrlKey ? 4 : 1);
    zoom(2 ** Math.min(Math.max(-pixels / 240, -2), 2), ...placeOf(event));
    listener.moved();
  };
  canvas.addEventListener('wheel', onWheel, { passive: false });
}

/** Returns whether the key is one that moves the eye. */
export function steer({ key, shiftKey }: KeyboardEvent, eye: Eye, listener: Listener): boolean {
  if (key in ARROWS) {
    const [dx, dy] = ARROWS[key].map((step) => KEY_PIXELS * step);
    if (shiftKey || eye.isFlat) eye.pan(-dx, -dy);
    else eye.orbit(dx, dy);
  } else if (key === '+' || key === '=') {
    eye.zoom(KEY_ZOOM);
    listener.approaching(0, 0);
  } else if (key === '-') eye.zoom(1 / KEY_ZOOM);
  else if (/^[xyz]$/i.test(key)) eye.lookAlong(key.toLowerCase(), shiftKey);
  else return false;
  listener.moved();
  return true;
}
