/** `Math.min` branches, which costs much where the processor cannot predict it. This rounds as a sum does. */
export const lesser = (a: number, b: number): number => 0.5 * (a + b - Math.abs(a - b));
