/** Directions in which to move a vertex, from the gradients of its worst cells: three numbers each. */

/** Sets `out` to the unit vector along the point of the gradients' hull that is nearest to zero; false if that is zero. */
export function steepestAscent(gradients: Float64Array, count: number, out: Float64Array): boolean {
  // Gilbert's iteration: move towards the gradient that the direction serves worst.
  // prettier-ignore
  let x = gradients[0], y = gradients[1], z = gradients[2];
  for (let round = 3; round < 6 * count; round++) {
    let g = 0;
    let lowest = Infinity;
    for (let at = 0; at < 3 * count; at += 3) {
      const slope = x * gradients[at] + y * gradients[at + 1] + z * gradients[at + 2];
      if (slope >= lowest) continue;
      lowest = slope;
      g = at;
    }
    const gap = x * x + y * y + z * z - lowest;
    if (gap <= 0.1 * lowest || gap <= 0) break;
    const apart = (gradients[g] - x) ** 2 + (gradients[g + 1] - y) ** 2 + (gradients[g + 2] - z) ** 2;
    const share = Math.min(1, gap / apart);
    x += share * (gradients[g] - x);
    y += share * (gradients[g + 1] - y);
    z += share * (gradients[g + 2] - z);
  }
  const length = Math.sqrt(x * x + y * y + z * z);
  if (!(length > 0)) return false;
  out[0] = x / length;
  out[1] = y / length;
  out[2] = z / length;
  return true;
}

const DAMPING = 0.08;

/**
 * Sets `out` to the damped least-squares step that makes up each cell's shortfall, turned so that the first cell, which
 * is the worst, does not lose by it. False if there is no such step.
 */
export function dampedStep(
  gradients: Float64Array,
  shortfalls: Float64Array,
  count: number,
  out: Float64Array,
): boolean {
  // prettier-ignore
  let xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0, bx = 0, by = 0, bz = 0;
  for (let i = 0; i < count; i++) {
    // prettier-ignore
    const x = gradients[3 * i], y = gradients[3 * i + 1], z = gradients[3 * i + 2];
    xx += x * x;
    xy += x * y;
    xz += x * z;
    yy += y * y;
    yz += y * z;
    zz += z * z;
    bx += x * shortfalls[i];
    by += y * shortfalls[i];
    bz += z * shortfalls[i];
  }
  const damping = DAMPING * (xx + yy + zz);
  xx += damping;
  yy += damping;
  zz += damping;
  // prettier-ignore
  const cxx = yy * zz - yz * yz, cxy = xz * yz - xy * zz, cxz = xy * yz - xz * yy,
    cyy = xx * zz - xz * xz, cyz = xy * xz - xx * yz, czz = xx * yy - xy * xy,
    det = xx * cxx + xy * cxy + xz * cxz;
  if (!(det > 0)) return false;
  out[0] = (cxx * bx + cxy * by + cxz * bz) / det;
  out[1] = (cxy * bx + cyy * by + cyz * bz) / det;
  out[2] = (cxz * bx + cyz * by + czz * bz) / det;
  const slope = out[0] * gradients[0] + out[1] * gradients[1] + out[2] * gradients[2];
  if (slope < 0) {
    // A little past the level direction, since the quality curves away.
    const share = (1.3 * slope) / (gradients[0] ** 2 + gradients[1] ** 2 + gradients[2] ** 2);
    for (let k = 0; k < 3; k++) out[k] -= share * gradients[k];
  }
  return out[0] !== 0 || out[1] !== 0 || out[2] !== 0;
}
