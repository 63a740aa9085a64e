/** Finds things by the numbers that a file gives them, which may have gaps and come in any order. */
export class Numbering {
  /** A number that two things have. */
  readonly repeated?: number;
  /** An open hash table of indices plus one; absent where the numbers are consecutive. */
  private readonly slots?: Int32Array;

  constructor(private readonly numbers: Int32Array) {
    if (numbers.every((number, i) => number === numbers[0] + i)) return;
    const slots = (this.slots = new Int32Array(2 ** (33 - Math.clz32(numbers.length))));
    for (let i = 0; i < numbers.length; i++) {
      const slot = this.slotOf(slots, numbers[i]);
      if (slots[slot]) this.repeated ??= numbers[i];
      slots[slot] = i + 1;
    }
  }

  /** -1 if nothing has the number. */
  indexOf(number: number): number {
    const { slots, numbers } = this;
    if (slots) return slots[this.slotOf(slots, number)] - 1;
    const index = number - numbers[0];
    return index >= 0 && index < numbers.length ? index : -1;
  }

  private slotOf(slots: Int32Array, number: number): number {
    let slot = Math.imul(number, 0x9e3779b1) >>> (Math.clz32(slots.length) + 1);
    while (slots[slot] && this.numbers[slots[slot] - 1] !== number) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
