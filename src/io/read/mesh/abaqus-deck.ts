/** From the lists of an Abaqus input file to a mesh. Element sets give regions, and surfaces give boundary tags. */
import type { Ordering, Shape } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { abaqusSides } from '../../element-types.js';
import { type GroupKind, tagsByName } from '../../group-names.js';
import { excerpt } from '../../wording.js';
import { type Reading, repeat } from '../reading.js';
import type { Collector } from './collector.js';
import { Numbering } from './numbering.js';

/** A named list of element numbers; in a surface, each comes with a side. */
export interface Group {
  name: string;
  elements: number[];
  sides: number[];
  /** Whether a section gives the set a material. */
  hasSection?: boolean;
  inSurface?: boolean;
}

/** A run of elements of one type. Each row is an element's number and then those of its nodes. */
export interface Block {
  type: Ordering;
  rows: Int32Array;
  count: number;
}

export interface Deck {
  nodeNumbers: Int32Array;
  blocks: Block[];
  sets: Group[];
  surfaces: Group[];
}

/** @param mesh Has the points already. */
export function* assemble(deck: Deck, mesh: Collector): Reading<RawMesh> {
  const { blocks, surfaces } = deck;
  const dimension = blocks.reduce((most, { type, count }) => Math.max(most, count && type.shape.dimension), 2);
  const elements = new DeckElements(deck, mesh);
  yield* elements.index();
  // A set that only serves to define a surface is no region.
  const sets = deck.sets.filter((set) => set.hasSection || !set.inSurface).sort((a, b) => rank(a) - rank(b));
  elements.tagBySets(sets, dimension, 'region');
  const surfaceTags = elements.tagBySets(sets, dimension - 1, 'boundary', surfaces);
  for (const [s, surface] of surfaces.entries()) yield* elements.addSurface(surface, surfaceTags[s], dimension);
  yield* elements.addAll();
  return mesh.toMesh();
}

/** A set with a material overrules the others, and any overrules the set of everything. */
const rank = ({ name, hasSection }: Group): number => (hasSection ? 2 : /^(e_?)?all$/i.test(name) ? 0 : 1);

/** The elements of all blocks, counted from 0 in file order. */
class DeckElements {
  private readonly tags: Int32Array;
  private readonly blockOf: Int32Array;
  /** Where each starts among the rows of its block. */
  private readonly starts: Int32Array;
  private readonly nodes: Numbering;
  private numbering = new Numbering(new Int32Array());

  constructor(
    private readonly deck: Deck,
    private readonly mesh: Collector,
  ) {
    const total = deck.blocks.reduce((sum, { count }) => sum + count, 0);
    [this.tags, this.blockOf, this.starts] = [0, 1, 2].map(() => new Int32Array(total));
    this.nodes = mesh.numbering(deck.nodeNumbers, 'nodes');
  }

  *index(): Reading {
    const numbers = new Int32Array(this.tags.length);
    let element = 0;
    for (const [b, { type, rows, count }] of this.deck.blocks.entries()) {
      yield* repeat(count, (i) => {
        this.blockOf[element] = b;
        this.starts[element] = (1 + type.shape.size) * i;
        numbers[element] = rows[this.starts[element]];
        element++;
      });
    }
    this.numbering = this.mesh.numbering(numbers, 'elements');
  }

  /**
   * An element of this dimension belongs to the last set that has it. A set that keeps no element gets no tag.
   * Returns the tags of the surfaces, which share the numbers with the sets.
   */
  tagBySets(sets: Group[], dimension: number, kind: GroupKind, surfaces: Group[] = []): number[] {
    const owners = new Int32Array(this.tags.length);
    sets.forEach((set, i) => {
      for (const number of set.elements) {
        const element = this.member(set, number);
        if (this.shapeOf(element).dimension === dimension) owners[element] = i + 1;
      }
    });
    const kept = [...new Set(owners)].filter(Boolean).sort((a, b) => a - b);
    const names = [...surfaces, ...kept.map((owner) => sets[owner - 1])].map(({ name }) => name);
    const given = tagsByName(names, kind, this.mesh.names[dimension]);
    const tagOf = new Map(kept.map((owner, i) => [owner, given[surfaces.length + i]]));
    owners.forEach((owner, element) => owner && (this.tags[element] = tagOf.get(owner)!));
    return given.slice(0, surfaces.length);
  }

  /** Adds the sides of cells that a surface names, and tags the faces that it names. */
  addSurface(surface: Group, tag: number, dimension: number): Reading {
    const { mesh } = this;
    const { name, elements, sides } = surface;
    return repeat(elements.length, (i) => {
      const element = this.member(surface, elements[i]);
      const shape = this.shapeOf(element);
      if (shape.dimension < dimension) return void (this.tags[element] = tag);
      const side = shape.sides[abaqusSides(shape).indexOf(sides[i])];
      if (!side) mesh.fail(`the surface ${excerpt(name)} names no side that element ${elements[i]} has`);
      this.loadNodes(element);
      mesh.nodes.set(Array.from(side.nodes, (k) => mesh.nodes[k]));
      mesh.add(side.shape, tag);
    });
  }

  addAll(): Reading {
    return repeat(this.tags.length, (element) => {
      this.loadNodes(element);
      this.mesh.add(this.shapeOf(element), this.tags[element]);
    });
  }

  private shapeOf(element: number): Shape {
    return this.deck.blocks[this.blockOf[element]].type.shape;
  }

  private member({ name }: Group, number: number): number {
    const element = this.numbering.indexOf(number);
    return element < 0 ? this.mesh.fail(`there is no element ${number}, which ${excerpt(name)} lists`) : element;
  }

  private loadNodes(element: number): void {
    const { type, rows } = this.deck.blocks[this.blockOf[element]];
    const at = this.starts[element];
    for (let k = 0; k < type.order.length; k++) {
      const node = this.nodes.indexOf(rows[at + 1 + k]);
      if (node < 0) this.mesh.fail(`there is no node ${rows[at + 1 + k]}, which element ${rows[at]} has`);
      this.mesh.nodes[type.order[k]] = node;
    }
  }
}
