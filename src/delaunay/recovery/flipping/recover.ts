/** Recovers the very triangles of the surface, in doubles. Only where flips and inner points fail is one split. */
import { NONE } from '../../../mesh/layout.js';
import { cone } from '../edits/cone.js';
import type { Editor } from '../edits/editor.js';
import { Table } from '../model/table.js';
import { markWall } from '../regions.js';
import { Flipper } from './flips.js';
import { cellsAt, MissingEdge, MissingFace } from './obstacles.js';
import { Splitter } from './splits.js';
import { pitchTents } from './tents.js';

const enum Tool {
  Flips,
  DeepFlips,
  Tents,
  Split,
}

/**
 * What is tried on an edge with at most so many obstacles, in this order. Recovering one edge shortens the way of its
 * neighbours, so a front sweeps through a fan or a strip of needles in steps that stay small.
 */
const LEVELS: [obstacles: number, tool: Tool][] = [
  [4, Tool.DeepFlips],
  [16, Tool.Flips],
  [16, Tool.Tents],
  [64, Tool.Flips],
  [64, Tool.Tents],
  [64, Tool.Split],
  [Infinity, Tool.Flips],
  [Infinity, Tool.Tents],
  [Infinity, Tool.Split],
];
/** The depths of the search for flips that clear a triangle. */
const FACE_DEPTHS = [0, 1, 3];

/** @param budget The most points to put on the boundary. */
export function recoverByFlips(editor: Editor, budget: number): void {
  const { boundary } = editor;
  boundary.addSeams();
  const givenLines = boundary.lineCount;
  new FlipRecovery(editor, budget).run();
  boundary.releaseSeams(givenLines);
}

class FlipRecovery {
  private readonly flipper: Flipper;
  private readonly splitter: Splitter;
  /** The level of each piece that the mesh may lack. */
  private readonly levels = new Table();
  /** For each level, the ends of the pieces that came to it, and how many have been taken. */
  private readonly queues = LEVELS.map(() => ({ ends: new Array<number>(), head: 0 }));

  constructor(
    private readonly editor: Editor,
    budget: number,
  ) {
    this.flipper = new Flipper(editor.vertices, editor.mesh, editor.boundary);
    this.splitter = new Splitter(editor, budget, (a, b) => this.enqueue(a, b, 0));
  }

  run(): void {
    const { vertices, mesh, boundary } = this.editor;
    const { sheets, ends } = boundary;
    for (let i = 0; i < ends.length; i += 2) {
      if (mesh.find(ends[i], ends[i + 1]) === NONE) this.enqueue(ends[i], ends[i + 1], 0);
    }
    let triangles: number[] = [];
    let known = 0;
    do {
      this.recoverEdges();
      while (known < sheets.count) triangles.push(known++);
      triangles = triangles.filter((t) => !markWall(mesh, sheets, t));
      for (const depth of FACE_DEPTHS) {
        triangles = triangles.filter((t) => {
          this.flipper.clear(new MissingFace(vertices, mesh, ...sheets.triangle(t)), depth);
          return !markWall(mesh, sheets, t);
        });
      }
      for (const t of triangles) this.splitter.splitTriangle(t);
    } while (triangles.length > 0);
  }

  private enqueue(a: number, b: number, level: number): void {
    this.levels.setEdge(a, b, level);
    this.queues[level].ends.push(a, b);
  }

  private recoverEdges(): void {
    const { vertices, mesh, boundary } = this.editor;
    for (;;) {
      const level = this.queues.findIndex(({ ends, head }) => head < ends.length);
      if (level < 0) return;
      const queue = this.queues[level];
      const [a, b] = [queue.ends[queue.head++], queue.ends[queue.head++]];
      if (this.levels.edge(a, b) !== level) continue;
      const [limit, tool] = LEVELS[level];
      const goal = new MissingEdge(vertices, mesh, a, b);
      const obstacles = goal.obstacles(limit).length;
      const apexes = boundary.trianglesAt(a, b).map(({ apex }) => apex);
      if (obstacles > limit) {
        const roomier = LEVELS.findIndex(([most]) => most > limit);
        this.enqueue(a, b, roomier);
      } else if (obstacles > 0 && !this.attempt(goal, tool)) {
        this.enqueue(a, b, level + 1);
      } else {
        this.levels.setEdge(a, b, NONE);
        for (const c of apexes) for (const end of [a, b]) if (this.levels.edge(end, c) > 0) this.enqueue(end, c, 0);
      }
    }
  }

  private attempt(goal: MissingEdge, tool: Tool): boolean {
    if (this.flipper.clear(goal, tool === Tool.DeepFlips ? 1 : 0)) return true;
    if (tool === Tool.Tents) return this.underTents(goal);
    if (tool !== Tool.Split) return this.coneOver(goal);
    this.splitter.splitEdge(goal);
    return true;
  }

  /** Refills the cells that an edge passes through from one of its ends, if that sees all their faces. */
  private coneOver(goal: MissingEdge): boolean {
    const { editor } = this;
    const cells = cellsAt(editor.mesh, goal.obstacles());
    const edit = cone(editor, cells, goal.a, 0) ?? cone(editor, cells, goal.b, 0);
    if (edit) editor.apply(edit);
    return edit !== undefined && goal.obstacles(0).length === 0;
  }

  /** Pitches tents and flips under them, for as long as that leaves fewer obstacles. */
  private underTents(goal: MissingEdge): boolean {
    for (let before = Infinity, count = goal.obstacles().length; count < before; count = goal.obstacles().length) {
      before = count;
      pitchTents(this.editor, goal);
      if (this.flipper.clear(goal, 1)) return true;
    }
    return false;
  }
}
