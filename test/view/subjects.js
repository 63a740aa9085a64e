/** Things to draw. */
import { conformMesh } from 'meshloom';

/** Text that would run a script, fetch a picture or break the file, if it were taken for markup. */
export const HOSTILE = `</script></title><img src=x onerror="window.ran=1"><!--<script>&amp;]]>$&'`;

/**
 * Quadrilaterals or hexahedra, each in a region of its own, from a list of boxes. A box has a range for each axis, and
 * `place` moves its corners.
 */
export function boxMesh(boxes, place = (point) => point) {
  const dimension = boxes[0].length;
  const corners = ['000', '100', '110', '010', '001', '101', '111', '011'].slice(0, 2 ** dimension);
  const nodes = boxes.flatMap((ranges) => corners.map((ends) => String(ranges.map((range, k) => range[ends[k]]))));
  const keys = [...new Set(nodes)];
  return conformMesh({
    dimension,
    points: keys.flatMap((key) => place(key.split(',').map(Number))),
    cells: nodes.map((node) => keys.indexOf(node)),
    layout: {
      kinds: new Uint8Array(boxes.length).fill(dimension === 2 ? 9 : 12),
      offsets: Int32Array.from({ length: boxes.length + 1 }, (_, i) => i * corners.length),
    },
    regions: boxes.map((_, i) => i + 1),
  });
}

/** The triangle (0, 0), (1, 0), (0, 1), with its lower edge bent into a parabola that adds 2/3 of 0.3 to its area. */
export const bentTriangle = () =>
  conformMesh({
    dimension: 2,
    points: [0, 0, 1, 0, 0, 1, 0.5, -0.3, 0.5, 0.5, 0, 0.5],
    cells: [0, 1, 2, 3, 4, 5],
    layout: { kinds: Uint8Array.of(22), offsets: Int32Array.of(0, 6) },
  });
