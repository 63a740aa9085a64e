/** A metric tensor as its unit ellipse. Unlike m11, m12 and m22, this form loses no digits to stretching. */

/** Ellipse i of a list has these words from `Axes.Words * i`. The cosine and the sine are those of the short axis. */
export const enum Axes {
  Short,
  Long,
  Cos,
  Sin,
  Words,
}

/** The area of an equilateral triangle with edges of length 1. */
export const UNIT_AREA = Math.sqrt(3) / 4;

/** Scratch for hot loops: every method changes it in place. */
export class Ellipse {
  short = 0.5;
  long = 0.5;
  cos = 0.5;
  sin = 0.5;

  read(list: Float64Array, i: number): this {
    this.short = list[Axes.Words * i + Axes.Short];
    this.long = list[Axes.Words * i + Axes.Long];
    this.cos = list[Axes.Words * i + Axes.Cos];
    this.sin = list[Axes.Words * i + Axes.Sin];
    return this;
  }

  write(list: Float64Array, i: number): void {
    list[Axes.Words * i + Axes.Short] = this.short;
    list[Axes.Words * i + Axes.Long] = this.long;
    list[Axes.Words * i + Axes.Cos] = this.cos;
    list[Axes.Words * i + Axes.Sin] = this.sin;
  }

  /** Turns the short axis to a symmetric matrix's greater eigenvector. Returns half the gap between the eigenvalues. */
  turnTo(m11: number, m12: number, m22: number): number {
    const half = (m11 - m22) / 2;
    const gap = Math.sqrt(half * half + m12 * m12);
    const x = gap === 0 ? 1 : half >= 0 ? half + gap : m12;
    const y = half >= 0 ? m12 : gap - half;
    const length = Math.sqrt(x * x + y * y);
    this.cos = x / length;
    this.sin = y / length;
    return gap;
  }

  /** False if the tensor is not positive definite. */
  setTensor(m11: number, m12: number, m22: number): boolean {
    // Over the trace, so that no square overflows.
    const trace = m11 + m22;
    const greater = 0.5 + this.turnTo(m11 / trace, m12 / trace, m22 / trace);
    const lesser = ((m11 / trace) * (m22 / trace) - (m12 / trace) * (m12 / trace)) / greater;
    this.short = 1 / Math.sqrt(greater * trace);
    this.long = Math.max(1 / Math.sqrt(lesser * trace), this.short);
    return trace > 0 && lesser > 0 && this.short > 0;
  }

  /** Writes three words: the matrix with this ellipse's axes, and these eigenvalues on the short one and the long. */
  writeMatrix(to: Float64Array, at: number, across: number, along: number): void {
    const { cos, sin } = this;
    to[at] = across * cos * cos + along * sin * sin;
    to[at + 1] = (across - along) * cos * sin;
    to[at + 2] = across * sin * sin + along * cos * cos;
  }

  /** Writes the logarithm of the tensor's square root, with lengths counted in `unit`. */
  writeLogarithm(to: Float64Array, at: number, unit: number): void {
    this.writeMatrix(to, at, Math.log(unit / this.short), Math.log(unit / this.long));
  }

  /** Undoes `writeLogarithm`. */
  setLogarithm(m11: number, m12: number, m22: number, unit: number): void {
    const gap = this.turnTo(m11, m12, m22);
    this.short = unit * Math.exp(-(m11 + m22) / 2 - gap);
    this.long = unit * Math.exp(-(m11 + m22) / 2 + gap);
  }

  clamp(least: number, most: number): this {
    this.short = Math.min(Math.max(this.short, least), most);
    this.long = Math.min(Math.max(this.long, least), most);
    return this;
  }

  lengthOf(dx: number, dy: number): number {
    const across = (dx * this.cos + dy * this.sin) / this.short;
    const along = (dy * this.cos - dx * this.sin) / this.long;
    return Math.sqrt(across * across + along * along);
  }

  /** Becomes the largest ellipse inside both. */
  intersect(other: Ellipse): void {
    const { short, long, cos, sin } = this;
    // The other tensor, in the frame in which this one is the unit circle.
    // prettier-ignore
    const c = other.cos * cos + other.sin * sin, s = other.sin * cos - other.cos * sin,
      ux = (c * short) / other.short, uy = (s * long) / other.short,
      vx = (-s * short) / other.long, vy = (c * long) / other.long,
      xx = ux * ux + vx * vx, yy = uy * uy + vy * vy,
      greater = (xx + yy) / 2 + this.turnTo(xx, ux * uy + vx * vy, yy),
      first = Math.max(greater, 1), second = Math.max((ux * vy - uy * vx) ** 2 / greater, 1),
      ratio = short / long,
      m11 = first * this.cos * this.cos + second * this.sin * this.sin,
      m12 = (first - second) * this.cos * this.sin * ratio,
      m22 = (first * this.sin * this.sin + second * this.cos * this.cos) * ratio * ratio,
      top = (m11 + m22) / 2 + this.turnTo(m11, m12, m22),
      turnedCos = this.cos * cos - this.sin * sin;
    this.sin = this.sin * cos + this.cos * sin;
    this.cos = turnedCos;
    this.short = short / Math.sqrt(top);
    this.long = Math.max(long * Math.sqrt(top / (first * second)), this.short);
  }
}
