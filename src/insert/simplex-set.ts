import { renamed } from '../query/simplices.js';

export interface Member<Label> {
  corners: number[];
  label: Label;
}

const NOTHING: never[] = [];

/** Labelled simplices of one size, found by their vertices. */
export class SimplexSet<Label> {
  private readonly stars: Member<Label>[][] = [];

  star(v: number): readonly Member<Label>[] {
    return this.stars[v] ?? NOTHING;
  }

  /** Those that have all these vertices, of which there are two or three. */
  at(vertices: readonly number[]): Member<Label>[] {
    const [a, b, c = b] = vertices;
    return this.star(a).filter(({ corners }) => corners.includes(b) && corners.includes(c));
  }

  neighbours(v: number): number[] {
    const found: number[] = [];
    for (const { corners } of this.star(v)) for (const u of corners) if (u !== v && !found.includes(u)) found.push(u);
    return found;
  }

  all(): Member<Label>[] {
    return this.stars.flatMap((star, v) => star.filter(({ corners }) => corners[0] === v));
  }

  has(member: Member<Label>): boolean {
    return this.star(member.corners[0]).includes(member);
  }

  add(corners: number[], label: Label): void {
    const member = { corners, label };
    for (const v of corners) {
      while (this.stars.length <= v) this.stars.push([]);
      this.stars[v].push(member);
    }
  }

  remove(member: Member<Label>): void {
    for (const v of member.corners) {
      const star = this.stars[v];
      star[star.indexOf(member)] = star[star.length - 1];
      star.pop();
    }
  }

  /** What would take the place of the members at a simplex, if the vertex v split it. */
  pieces(simplex: readonly number[], v: number): Member<Label>[] {
    return this.at(simplex).flatMap(({ corners, label }) =>
      simplex.map((u) => ({ corners: renamed(corners, u, v), label })),
    );
  }

  split(simplex: readonly number[], v: number): void {
    const pieces = this.pieces(simplex, v);
    for (const member of this.at(simplex)) this.remove(member);
    for (const { corners, label } of pieces) this.add(corners, label);
  }

  /** Puts u in the place of v. The members that have both vanish. */
  merge(v: number, u: number): void {
    for (const member of [...this.star(v)]) {
      this.remove(member);
      if (!member.corners.includes(u)) this.add(renamed(member.corners, v, u), member.label);
    }
  }
}
