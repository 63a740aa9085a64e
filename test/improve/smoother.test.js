import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { orient3dAt } from '../../dist/src/geometry/predicates.js';
import { qualityOf, qualityOfAngle } from '../../dist/src/improve/shape-quality.js';
import { Smoother } from '../../dist/src/improve/smoother.js';
import { randomNumbers } from '../support/boxes.js';

const FACE_WORDS = 8;

test('relaxation never turns over a cell that is too flat to have a quality', () => {
  const random = randomNumbers(602);
  for (let run = 0; run < 200; run++) {
    // Vertex 0 lies a rounding below the face 1, 2, 3, and may move in a plane that crosses that face very gently.
    const corners = [
      [0, 0, -1e-17],
      [-1, -1, 0],
      [1, -1, 0],
      [0, 1, 0],
    ];
    for (let i = 0; i < 3; i++) corners.push([random() - 0.5, random() - 0.5, -1 - random()]);
    const points = Float64Array.from(corners.flatMap((corner) => [...corner, 1]));
    const volume = (face) => orient3dAt(points, 0, ...face.map((v) => 4 * v));
    const faces = [
      [1, 2, 3],
      [4, 5, 6],
    ].map((face) => (volume(face) > 0 ? face : face.toReversed()));
    const link = { words: new Int32Array(2 * FACE_WORDS), end: 2 * FACE_WORDS };
    // A face's record names its cell after the link, the wall and the region.
    faces.forEach((face, i) => link.words.set([...face, 0, 0, 0, 8 * i], i * FACE_WORDS));
    assert.is(qualityOf(points, 0, ...faces[0]), 0);

    const smoother = new Smoother(points, qualityOf);
    smoother.confineToFacet(Float64Array.of(1, 0, 1e-15, 0, 1, 0), 0);
    smoother.relax(0, link, qualityOfAngle(35), new Int32Array(2));
    for (const face of faces) assert.ok(volume(face) > 0, `run ${run}`);
  }
});

test.run();
