// Linear finite elements for -Δu = f on a triangle mesh, with f constant and u given on the boundary.

/** Each triangle's vertices, their places, its area, and the gradient of each vertex's hat function. */
export function elementsOf({ points, cells }) {
  return Array.from({ length: cells.length / 3 }, (_, t) => {
    const vertices = [...cells.subarray(3 * t, 3 * t + 3)];
    const corners = vertices.map((v) => [points[2 * v], points[2 * v + 1]]);
    const [[ax, ay], [bx, by], [cx, cy]] = corners;
    const area = ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
    const hats = corners.map((_, k) => {
      const [from, to] = [corners[(k + 1) % 3], corners[(k + 2) % 3]];
      return [(from[1] - to[1]) / (2 * area), (to[0] - from[0]) / (2 * area)];
    });
    return { vertices, corners, area, hats };
  });
}

const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);

export const gradientIn = ({ vertices, hats }, u) =>
  [0, 1].map((axis) => vertices.reduce((sum, v, k) => sum + u[v] * hats[k][axis], 0));

/** The solution at each vertex, by conjugate gradients. */
export function solve(mesh, elements, f, boundaryValue) {
  const count = mesh.points.length / 2;
  const fixed = new Set(mesh.boundary.faces);
  const [rows, columns, entries] = [[], [], []];
  const load = new Float64Array(count);
  for (const { vertices, area, hats } of elements) {
    vertices.forEach((row, i) => {
      if (fixed.has(row)) return;
      load[row] += (f * area) / 3;
      rows.push(row, row, row);
      columns.push(...vertices);
      entries.push(...hats.map((hat) => area * dot(hats[i], hat)));
    });
  }
  const stiffnessTimes = (x) => {
    const product = new Float64Array(count);
    for (let i = 0; i < entries.length; i++) product[rows[i]] += entries[i] * x[columns[i]];
    return product;
  };

  const u = new Float64Array(count);
  for (const v of fixed) u[v] = boundaryValue(mesh.points[2 * v], mesh.points[2 * v + 1]);
  const residual = stiffnessTimes(u).map((x, v) => load[v] - x);
  const direction = residual.slice();
  for (let square = dot(residual, residual), enough = 1e-16 * square; square > enough;) {
    const bent = stiffnessTimes(direction);
    const step = square / dot(direction, bent);
    for (let v = 0; v < count; v++) {
      u[v] += step * direction[v];
      residual[v] -= step * bent[v];
    }
    const before = square;
    square = dot(residual, residual);
    for (let v = 0; v < count; v++) direction[v] = residual[v] + (square / before) * direction[v];
  }
  return u;
}

/** Each triangle's share of the error, from the residual inside it and the jumps in the flux across its edges. */
export function estimateErrors(elements, u, f) {
  const squares = elements.map(({ area }) => (f * area) ** 2);
  const open = new Map();
  elements.forEach((element, t) => {
    const { vertices, area, hats } = element;
    const gradient = gradientIn(element, u);
    hats.forEach((hat, k) => {
      // The outward normal of the edge opposite k, times its length, is -2 area times the hat's gradient.
      const flux = -2 * area * dot(gradient, hat);
      const [a, b] = [vertices[(k + 1) % 3], vertices[(k + 2) % 3]];
      const other = open.get(b * u.length + a);
      if (!other) open.set(a * u.length + b, { t, flux });
      else for (const side of [t, other.t]) squares[side] += (flux + other.flux) ** 2 / 2;
    });
  });
  return squares.map(Math.sqrt);
}
