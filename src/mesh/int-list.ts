import { enlarged } from '../../threads/shared.js';

/** A growable list of cells or vertices. */
export class IntList {
  items = new Int32Array(64);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = enlarged(this.items, 0);
    this.items[this.length++] = item;
  }
}
