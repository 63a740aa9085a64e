/** Turns a scene, and what the user has chosen, into triangles and segments. */
import { DoubleSide, FrontSide, Scene as Tree } from 'three';
import { simplexOf } from '../../mesh/conform/shapes.js';
import { type Colouring, FAULT, INK, mix, NO_VALUE, PALE, PLAIN, type Scale, shareOf } from '../colouring.js';
import type { Scene } from '../scene.js';
import { Strokes, Surface } from './batches.js';
import { type Cut, Exposure, type Hidden, INTERIOR } from './exposure.js';
import { rampPaint, strokeMaterial, surfaceMaterial } from './materials.js';
import { type Frame, Sampler } from './sampler.js';

/** With a white rim, it stands out on every colour of the ramp. */
const SELECTED = 0x5514c4;

export interface Choices {
  colouring: Colouring;
  cut?: Cut;
  hidden: Hidden;
  /** A cell, or a geometry's triangle. */
  selected?: number;
}

/** A drawn triangle's cell, or its number in a geometry, and the tag of the boundary that it lies on. */
export interface Owner {
  item: number;
  tag?: number;
}

function paintOf(scale: Scale, value: number): number {
  const share = shareOf(scale, value);
  return rampPaint(scale.reversed ? 1 - share : share);
}

export class Drawing {
  readonly tree = new Tree();
  private readonly material = surfaceMaterial();
  readonly surface = new Surface(this.material);
  private readonly boundaries = new Strokes(strokeMaterial(2.2, { lift: 2 }));
  private readonly outlines = new Strokes(strokeMaterial(1.2, { lift: 2 }));
  private readonly dots = new Strokes(strokeMaterial(4, { lift: 4 }));
  private readonly faultFaces = new Surface(surfaceMaterial({ lift: 1 }), surfaceMaterial({ through: 0.2 }));
  private readonly faultEdges = new Strokes(strokeMaterial(3, { lift: 4 }), strokeMaterial(3, { through: 0.4 }));
  private readonly markFaces = new Surface(surfaceMaterial({ through: 0.18 }));
  private readonly markRims = new Strokes(strokeMaterial(5.5, { through: 0.9 }));
  private readonly markEdges = new Strokes(strokeMaterial(2.5, { through: 1 }));
  private readonly exposure?: Exposure;
  private vertexPaints?: { scale: Scale; paints: Float64Array };

  constructor(private readonly scene: Scene) {
    if (scene.dimension === 3 && scene.cells.count) this.exposure = new Exposure(scene);
    const { surface, boundaries, outlines, dots, faultFaces, faultEdges, markFaces, markRims, markEdges } = this;
    for (const batch of [surface, boundaries, outlines, dots, faultFaces, faultEdges, markFaces, markRims, markEdges]) {
      this.tree.add(batch.object);
    }
  }

  ownerOf(owner: number): Owner {
    const { exposure, scene } = this;
    if (!exposure) return { item: owner, tag: scene.cells.count ? undefined : scene.faces.tags[owner] };
    const tag = exposure.tags[owner];
    return { item: Math.floor(owner / exposure.stride), tag: tag === INTERIOR ? undefined : tag };
  }

  drawModel(choices: Choices, frame: Frame): void {
    const { points, dimension, faces, pieces, lines } = this.scene;
    const { colouring, hidden } = choices;
    const sampler = new Sampler(points, dimension, frame);
    const eachFace = (plain: number, visit: (colour: number, face: number) => void): void =>
      faces.tags.forEach((tag, face) => {
        if (hidden.tag.has(tag)) return;
        sampler.load(faces.shape(face), faces.nodes, faces.start(face));
        visit(colouring.by === 'tag' ? colouring.groups.get(tag)!.colour : plain, face);
      });
    // A closed skin shows no back faces, which could otherwise fight with the front of a thin layer.
    this.material.side = this.exposure && !hidden.tag.size ? FrontSide : DoubleSide;
    this.surface.refill(() => {
      if (dimension === 2 || this.exposure) this.addCells(choices, frame);
      else eachFace(PLAIN, (colour, face) => this.surface.add(sampler, colour, face, face >= pieces));
    });
    this.boundaries.refill(() => dimension === 2 && eachFace(INK, (colour) => this.boundaries.add(sampler, colour)));
    for (const strokes of [this.outlines, this.dots]) {
      strokes.refill(() => {
        for (let at = 0; at < lines.length; at += 2) {
          const isDot = lines[at] === lines[at + 1];
          if (isDot === (strokes === this.dots)) strokes.add(sampler.load(simplexOf(1), lines, at), INK);
        }
      });
    }
    this.drawFaults(frame);
  }

  drawSelection({ selected }: Choices, frame: Frame): void {
    const { points, dimension, cells, faces } = this.scene;
    const sampler = new Sampler(points, dimension, frame);
    const list = cells.count ? cells : faces;
    const fill = (batch: Surface | Strokes): void => {
      if (selected === undefined) return;
      const whole = list.shape(selected);
      for (const { shape, nodes } of whole.dimension === 3 ? whole.sides : [{ shape: whole, nodes: undefined }]) {
        batch.add(
          sampler.load(shape, list.nodes, list.start(selected), nodes),
          batch === this.markRims ? 0xffffff : SELECTED,
        );
      }
    };
    for (const batch of [this.markFaces, this.markRims, this.markEdges]) batch.refill(() => fill(batch));
  }

  private addCells({ colouring, cut, hidden }: Choices, frame: Frame): void {
    const { surface, exposure } = this;
    const { points, dimension, cells } = this.scene;
    const sampler = new Sampler(
      points,
      dimension,
      frame,
      colouring.by === 'vertex' ? this.paintsOf(colouring) : undefined,
    );
    const paintFor = (cell: number, tag: number): number => {
      if (!('groups' in colouring))
        return colouring.by === 'cell' ? paintOf(colouring, colouring.values[cell]) : NO_VALUE;
      const group = colouring.groups.get(colouring.by === 'region' ? cells.tags[cell] : tag);
      return group?.colour ?? (exposure ? PLAIN : PALE);
    };
    exposure?.forEach(cut, hidden, (cell, k) => {
      const side = exposure.stride * cell + k;
      const { shape, nodes } = cells.shape(cell).sides[k];
      surface.add(
        sampler.load(shape, cells.nodes, cells.start(cell), nodes),
        paintFor(cell, exposure.tags[side]),
        side,
      );
    });
    for (let cell = 0; !exposure && cell < cells.count; cell++) {
      if (hidden.region.has(cells.tags[cell])) continue;
      surface.add(sampler.load(cells.shape(cell), cells.nodes, cells.start(cell)), paintFor(cell, INTERIOR), cell);
    }
  }

  private paintsOf(scale: Scale): Float64Array {
    if (this.vertexPaints?.scale !== scale) {
      this.vertexPaints = { scale, paints: scale.values.map((value) => paintOf(scale, value)) };
    }
    return this.vertexPaints.paints;
  }

  private drawFaults(frame: Frame): void {
    const { points, triangles, edges } = this.scene.faults;
    const sampler = new Sampler(points, 3, frame);
    const addAll = (batch: Surface | Strokes, nodes: Int32Array, corners: number, colour: number): void => {
      for (let at = 0; at < nodes.length; at += corners)
        batch.add(sampler.load(simplexOf(corners - 1), nodes, at), colour);
    };
    this.faultFaces.refill(() => addAll(this.faultFaces, triangles, 3, mix(FAULT, 0xffffff, 0.4)));
    this.faultEdges.refill(() => {
      addAll(this.faultEdges, triangles, 3, FAULT);
      addAll(this.faultEdges, edges, 2, FAULT);
    });
  }
}
