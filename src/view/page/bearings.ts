/** The axes and the ruler in the canvas's corner. */
import { numberText } from '../colouring.js';
import { byId } from './dom.js';
import type { Eye } from './eye.js';

const [AXIS_PIXELS, LABEL_PIXELS, RULER_PIXELS] = [20, 28, 130];

export function showBearings({ right, up, pixel, isFlat }: Eye): void {
  byId('axes').style.display = isFlat ? 'none' : '';
  [...byId('axes').children].forEach(({ children: [line, label] }, k) => {
    for (const [name, part] of Object.entries({ x: right.getComponent(k), y: -up.getComponent(k) })) {
      line.setAttribute(`${name}2`, String(AXIS_PIXELS * part));
      label.setAttribute(name, String(LABEL_PIXELS * part));
    }
  });
  const longest = RULER_PIXELS * pixel;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((digit) => digit * power <= longest) ?? 1);
  byId('ruler').style.width = `${length / pixel}px`;
  byId('ruler').textContent = numberText(length);
}
