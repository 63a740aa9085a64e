/** The controls of the cutting plane. */
import { Vector3 } from 'three';
import type { Scene } from '../scene.js';
import { byId, roundedTo } from './dom.js';
import { heightOf } from './exposure.js';
import { centreOf, reachOf } from './eye.js';
import type { Stage } from './stage.js';

type Axis = 'off' | 'x' | 'y' | 'z' | 'view';

/** A key moves the cut by this part of the span, so its steps suit any zoom. */
const KEY_STEP = 0.04;
/** With a smaller cosine to the line of sight, a cut is seen too nearly edge on. */
const FACING = 0.3;

export class CutPanel {
  private axis: Axis = 'off';
  /** The plane is where `direction · x = place`, and `side` is the sign of the half that is cut away. */
  private direction = new Vector3();
  private place = 0;
  private side = 1;
  private readonly slider = byId<HTMLInputElement>('cut-slider');
  private readonly field = byId<HTMLInputElement>('cut-place');
  private readonly radios = [...byId('cut-axis').querySelectorAll('input')];

  constructor(
    private readonly scene: Scene,
    private readonly stage: Stage,
  ) {
    const { slider, field } = this;
    byId('cutting').hidden = false;
    // On a click rather than a change, so that View can be chosen again after an orbit.
    for (const radio of this.radios) radio.addEventListener('click', () => this.choose(radio.value as Axis));
    slider.addEventListener('input', () => {
      const [low, high] = this.range();
      this.moveTo(low + ((high - low) * slider.valueAsNumber) / Number(slider.max));
    });
    field.addEventListener('change', () => this.moveTo(field.value ? field.valueAsNumber : this.place));
    byId('cut-flip').addEventListener('click', () => {
      this.side = -this.side;
      this.moveTo(this.place);
    });
  }

  /** Cuts away the half that is nearer to the viewer; by default through the middle of the view. */
  choose(axis: Axis, place?: number): void {
    const { back, target } = this.stage.eye;
    this.axis = axis;
    this.direction = axis === 'view' ? back.clone() : new Vector3(+(axis === 'x'), +(axis === 'y'), +(axis === 'z'));
    this.side = this.direction.dot(back) < 0 ? -1 : 1;
    const [low, high] = this.range();
    const middle = this.direction.dot(target);
    this.moveTo(place ?? (middle > low && middle < high ? middle : (low + high) / 2));
  }

  step(sign: number): void {
    if (this.axis === 'off') return this.choose('view');
    const [low, high] = this.range();
    this.moveTo(Math.min(Math.max(this.place + sign * KEY_STEP * this.stage.eye.span, low), high));
  }

  /** Cuts away all that is in front of a cell. */
  expose(cell: number): void {
    const isFacing = Math.abs(this.direction.dot(this.stage.eye.back)) > FACING;
    this.choose(isFacing ? this.axis : 'view');
    this.moveTo(heightOf(this.scene, cell, this.direction));
  }

  private range(): number[] {
    const { box } = this.stage.eye;
    return [-1, 1].map((sign) => centreOf(box).dot(this.direction) + sign * reachOf(box, this.direction));
  }

  private moveTo(place: number): void {
    const { axis, direction, side, stage, slider } = this;
    this.place = place;
    stage.choices.cut =
      axis === 'off' ? undefined : { normal: direction.clone().multiplyScalar(side), offset: side * place };
    stage.update('model');
    for (const radio of this.radios) radio.checked = radio.value === axis;
    byId('cut-controls').hidden = axis === 'off';
    const [low, high] = this.range();
    slider.value = String((Number(slider.max) * (place - low)) / (high - low));
    this.field.value = String(roundedTo(place, stage.eye.pixel));
  }
}
