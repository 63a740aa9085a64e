/** Numbers between 0 and 1, the same on every run. */
export function randomNumbers(): () => number {
  let state = 0x2545f491;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 2) / 2 ** 30;
  };
}

/** The numbers below `count`, in an order that looks random. */
export function shuffled(count: number): Int32Array {
  const order = new Int32Array(count);
  const random = randomNumbers();
  for (let i = 0; i < count; i++) {
    const j = Math.floor(random() * (i + 1));
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}
