// Meshes the airfoil with the library and draws the part around it:
//   node examples/draw-airfoil.js > docs/airfoil.svg
import { fileURLToPath } from 'node:url';
import { generate, readGeometry } from 'meshloom';

const [WIDTH, HEIGHT] = [880, 340];
const [LEFT, TOP, PIXELS_PER_UNIT] = [-0.3, 0.28, 470];

const geometry = await readGeometry(fileURLToPath(new URL('airfoil.bdry', import.meta.url)));
const { points, cells, boundary } = await generate(geometry, { resolution: 3, grading: 5, threads: 1 });

const pixel = (v) => [(points[2 * v] - LEFT) * PIXELS_PER_UNIT, (TOP - points[2 * v + 1]) * PIXELS_PER_UNIT];
const nearView = ([x, y]) => x > -50 && x < WIDTH + 50 && y > -50 && y < HEIGHT + 50;

function path(edges) {
  const visible = edges.map((edge) => edge.map(pixel)).filter((ends) => ends.some(nearView));
  return visible.map((ends) => `M${ends.flat().map((value) => Number(value.toFixed(1)))}`).join('');
}

// An inner edge is met once in each direction, so one direction is enough.
const inner = Array.from(cells, (v, i) => [v, cells[i % 3 === 2 ? i - 2 : i + 1]]).filter(([a, b]) => a < b);
const outer = Array.from(boundary.tags, (_, i) => [boundary.faces[2 * i], boundary.faces[2 * i + 1]]);

console.log(`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}">
<title>Triangles around a wing section and its flap</title>
<rect width="100%" height="100%" fill="#fff"/>
<path fill="none" stroke="#3b6ea5" stroke-width="0.6" d="${path(inner)}"/>
<path fill="none" stroke="#14283c" stroke-width="1.4" stroke-linecap="round" d="${path(outer)}"/>
</svg>`);
