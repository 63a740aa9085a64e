import { byId, grouped } from './dom.js';

/** Three buttons that step through a list: back, to the present item, and on. */
export class Tour {
  private count = 0;
  private index?: number;
  private noun = '';

  /** @param name The buttons' ids start with it. */
  constructor(
    private readonly name: string,
    private readonly visit: (index: number) => void,
  ) {
    Object.entries({ previous: -1, jump: 0, next: 1 }).forEach(([button, by]) =>
      byId(`${name}-${button}`).addEventListener('click', () => this.step(by)),
    );
  }

  restart(count: number, invitation: string, noun: string): void {
    Object.assign(this, { count, noun, index: undefined });
    byId(`${this.name}-jump`).textContent = invitation;
  }

  step(by: number): void {
    if (!this.count) return;
    this.index = this.index === undefined ? 0 : (this.index + by + this.count) % this.count;
    byId(`${this.name}-jump`).textContent = `${this.noun} ${grouped(this.index + 1)} of ${grouped(this.count)}`;
    this.visit(this.index);
  }
}
