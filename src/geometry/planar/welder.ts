const bits = new Float64Array(2);
const words = new Int32Array(bits.buffer);

/** A grid's squares are this many tolerances wide, so that most searches look into one. */
const SQUARE = 16;

function hashOf(x: number, y: number): number {
  // Adding zero makes minus zero positive.
  bits[0] = x + 0;
  bits[1] = y + 0;
  let hash = 0;
  for (let i = 0; i < 4; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[i], 0x9e3779b1);
  return hash >> 2;
}

/** Finds a point of a growing list that is within a tolerance of a place. With none, it must be equal. */
export class Welder {
  private readonly squares = new Map<number, number[]>();

  /** Knows the points that `xy` has now, and those given to `add` and `enter`. */
  constructor(
    private readonly xy: number[],
    private readonly tolerance: number,
  ) {
    for (let point = 0; 2 * point < xy.length; point++) this.enter(point);
  }

  near(x: number, y: number): number | undefined {
    const { xy, tolerance } = this;
    const [left, right] = [this.lineOf(x - tolerance), this.lineOf(x + tolerance)];
    const [bottom, top] = [this.lineOf(y - tolerance), this.lineOf(y + tolerance)];
    for (const column of left === right ? [left] : [left, right]) {
      for (const row of bottom === top ? [top] : [bottom, top]) {
        const points = this.squares.get(hashOf(column, row));
        const found = points?.find((point) => Math.hypot(xy[2 * point] - x, xy[2 * point + 1] - y) <= tolerance);
        if (found !== undefined) return found;
      }
    }
    return undefined;
  }

  /** Appends a point to the list, and returns its number. */
  add(x: number, y: number): number {
    const point = this.xy.push(x, y) / 2 - 1;
    this.enter(point);
    return point;
  }

  enter(point: number): void {
    const key = hashOf(this.lineOf(this.xy[2 * point]), this.lineOf(this.xy[2 * point + 1]));
    if (!this.squares.get(key)?.push(point)) this.squares.set(key, [point]);
  }

  private lineOf(value: number): number {
    return this.tolerance ? Math.floor(value / (SQUARE * this.tolerance)) : value;
  }
}
