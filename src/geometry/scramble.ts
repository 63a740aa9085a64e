/** The next of a sequence of well-mixed 32-bit integers. */
export const scramble = (hash: number): number => (Math.imul(hash ^ (hash >>> 15), 0x297a2d39) + 0x6d2b79f5) | 0;
