/** Joins the panel, the keys and the canvas. */
import { atOnce } from '../../mesh/conform/slices.js';
import { type CellMeasures, measureCells } from '../cell-measures.js';
import { choicesOf, colouringOf, needsMeasures, type Scale } from '../colouring.js';
import type { PageData } from '../packing.js';
import { type Box, boxOf, type Scene } from '../scene.js';
import { CutPanel } from './cut-panel.js';
import { showDetails } from './details.js';
import { byId, element } from './dom.js';
import type { Choices, Owner } from './drawing.js';
import { faultSites } from './fault-sites.js';
import { type Listener, steer, watchPointers } from './gestures.js';
import { showHistogram, showLegend } from './legend.js';
import { UNIFORMS } from './materials.js';
import { Stage } from './stage.js';
import { Tour } from './tour.js';

const WORST_KEPT = 100;
/** How many times the whole model, a fault and a cell would fit in the canvas. */
const [MODEL_ROOM, FAULT_ROOM, CELL_ROOM] = [1.08, 2, 4];

/** The cells at the red end of a scale, the worst first. */
function worstOf({ values, reversed }: Scale): number[] {
  const isWorse = (a: number, b: number): boolean => (reversed ? values[a] < values[b] : values[a] > values[b]);
  const kept: number[] = [];
  for (let cell = 0; cell < values.length; cell++) {
    if (kept.length === WORST_KEPT && !isWorse(cell, kept[WORST_KEPT - 1])) continue;
    kept.splice(kept.findLastIndex((other) => !isWorse(cell, other)) + 1, 0, cell);
    if (kept.length > WORST_KEPT) kept.pop();
  }
  return kept;
}

export class Viewer implements Listener {
  private readonly scene: Scene;
  private readonly measures: CellMeasures;
  private readonly choices: Choices;
  private readonly stage: Stage;
  private readonly cutPanel?: CutPanel;
  private readonly worstTour = new Tour('worst', (rank) => this.visitCell(this.worst[rank]));
  private readonly faultTour = new Tour('fault', (site) => this.frame(this.sites[site], FAULT_ROOM));
  private readonly sites: Box[];
  private worst: number[] = [];
  /** The choice that `worst` is sorted by. */
  private ranking?: string;

  constructor({ scene, choice, window, cut }: PageData) {
    this.scene = scene;
    this.measures = atOnce(measureCells(scene));
    this.choices = { colouring: colouringOf(scene, 'none'), hidden: { region: new Set(), tag: new Set() } };
    this.stage = new Stage(byId('canvas'), scene, this.choices);
    if (scene.dimension === 3 && scene.cells.count) this.cutPanel = new CutPanel(scene, this.stage);
    this.colourBy(choice);
    this.fit();
    if (window) this.frame({ low: [window[0], window[1], 0], high: [window[2], window[3], 0] }, 1);
    if (cut) this.cutPanel?.choose(cut.axis, cut.at);
    this.sites = faultSites(scene.faults);
    this.faultTour.restart(this.sites.length, 'Go to the first fault', 'Fault');
    this.listen(choice);
  }

  moved(): void {
    this.stage.update();
  }

  approaching(x: number, y: number): void {
    this.stage.approach(x, y);
  }

  clicked(x: number, y: number): void {
    this.select(this.stage.pick(x, y));
  }

  private listen(choice: string): void {
    const { stage, choices } = this;
    const menu = byId<HTMLSelectElement>('colour');
    for (const [name, label] of choicesOf(this.scene)) menu.add(new Option(label, name, false, name === choice));
    menu.addEventListener('change', () => this.colourBy(menu.value));
    const edges = byId<HTMLInputElement>('edges');
    edges.addEventListener('change', () => {
      UNIFORMS.edgeStrength.value = +edges.checked;
      stage.update();
    });
    byId('fit').addEventListener('click', () => this.fit());
    byId('upright').hidden = stage.eye.isFlat;
    byId('upright').addEventListener('click', () => {
      stage.eye.stand(stage.eye.upright === 'z' ? 'y' : 'z');
      byId('upright').textContent = stage.eye.upright === 'z' ? 'Y up' : 'Z up';
      this.fit();
    });
    byId('save').addEventListener('click', () => this.save());
    byId('show-all').addEventListener('click', () => {
      for (const hidden of Object.values(choices.hidden)) hidden.clear();
      this.restyle();
    });
    watchPointers(stage.canvas, stage.eye, this);
    document.addEventListener('keydown', (event) => this.press(event) && event.preventDefault());
  }

  /** Returns whether the key was used. A control that has the focus keeps the keys that mean something to it. */
  private press(event: KeyboardEvent): boolean {
    const { key, target } = event;
    // Many keyboards type brackets with Alt, or with AltGr, which is reported as Ctrl and Alt.
    if (event.metaKey || ((event.ctrlKey || event.altKey) && !'[]'.includes(key))) return false;
    const isFree = target === document.body || target === this.stage.canvas;
    if ((target as Element).matches('select, [type=number]') || (!isFree && /^Arrow|^Enter/.test(key))) return false;
    const actions: Record<string, () => void> = {
      f: () => this.fit(),
      n: () => (this.scene.refusal ? this.faultTour : this.worstTour).step(1),
      p: () => (this.scene.refusal ? this.faultTour : this.worstTour).step(-1),
      '[': () => this.cutPanel?.step(-1),
      ']': () => this.cutPanel?.step(1),
      enter: () => this.clicked(0, 0),
      escape: () => this.select(undefined),
    };
    const action = actions[key.toLowerCase()];
    action?.();
    return action !== undefined || steer(event, this.stage.eye, this);
  }

  private colourBy(choice: string): void {
    const { scene, measures } = this;
    const colouring = (this.choices.colouring = colouringOf(scene, choice, measures));
    this.restyle();
    if (!scene.cells.count) return;
    const ranking = needsMeasures(choice) ? choice : 'quality';
    const ranked = (ranking === choice ? colouring : colouringOf(scene, ranking, measures)) as Scale;
    showHistogram('groups' in colouring ? ranked : colouring);
    if (ranking === this.ranking) return;
    this.ranking = ranking;
    this.worst = worstOf(ranked);
    const word = ranking === 'size' ? 'Smallest' : 'Worst';
    this.worstTour.restart(this.worst.length, `Go to the ${word.toLowerCase()} cell`, word);
  }

  /** After a change of the colouring, or of what is hidden. */
  private restyle(): void {
    const { colouring, hidden } = this.choices;
    const changed = (): void => {
      byId('show-all').hidden = hidden.region.size + hidden.tag.size === 0;
      this.stage.update('model');
    };
    showLegend(colouring, hidden, this.cutPanel !== undefined, changed);
    changed();
  }

  private fit(): void {
    this.frame(this.stage.eye.box, MODEL_ROOM);
  }

  private frame(box: Box, room: number): void {
    this.stage.eye.frame(box, room);
    this.stage.update();
  }

  private select(owner: Owner | undefined): void {
    this.choices.selected = owner?.item;
    showDetails(this.scene, this.measures, owner);
    this.stage.update('selection');
  }

  private visitCell(cell: number): void {
    const { points, dimension, cells } = this.scene;
    if (this.choices.hidden.region.delete(cells.tags[cell])) this.restyle();
    this.frame(boxOf(points, dimension, cells.nodesOf(cell)), CELL_ROOM);
    this.cutPanel?.expose(cell);
    this.select({ item: cell });
  }

  private async save(): Promise<void> {
    const picture = await this.stage.picture();
    if (!picture) return;
    const href = URL.createObjectURL(picture);
    Object.assign(element('a'), { href, download: `${this.scene.title}.png` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}
