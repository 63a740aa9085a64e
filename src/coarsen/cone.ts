/**
 * Fills a cavity in a layer from one marching line, as a cone fills one from a point. Each face of the rim is joined to
 * the line's vertex at its own level, and where the level changes from one face to the next, their common ridge is
 * joined to the line's edges in between. Every cell then has an edge on some line, so the layers stay layers.
 */
import { type Layers, spanLine } from './layers.js';
import { type Key, keyOf } from './walls.js';

interface Face {
  corners: number[];
  /** The place on the line of the vertex that it is joined to. */
  level: number;
  fixed: boolean;
}

/** The side of a face opposite its corner `at`, and what lies beyond it. */
interface Ridge {
  face: Face;
  at: number;
  beyond: Face;
}

/** The positive cell between a face and a point behind it. */
const cellOver = ([a, b, c]: number[], apex: number): number[] => (c === undefined ? [a, b, apex] : [a, c, b, apex]);

/**
 * @param rim The faces that stay, wound outwards.
 * @param caps The walls under the cavity and those over it, which are redrawn from the line's ends.
 * @returns The corners of the new cells, or nothing if some would not be sound.
 */
export function coneFrom(
  line: number[],
  rim: number[][],
  caps: [number[][], number[][]],
  { roots, depths }: Layers,
  isSound: (cell: number[]) => boolean,
): number[][] | undefined {
  const isOff = (corners: number[]): boolean => !corners.some((v) => line.includes(v));
  const faces = rim.map((corners): Face => {
    const own = corners.find((v) => line.includes(v));
    if (own !== undefined) return { corners, level: line.indexOf(own), fixed: true };
    const level = Math.min(line.length - 1, ...corners.map((v) => (roots[v] ? depths[v] : Infinity)));
    return { corners, level, fixed: false };
  });
  const walls = caps.flatMap((cap, end) =>
    cap.map((corners) => ({ corners, level: end * (line.length - 1), fixed: true })),
  );
  const ridges = ridgesOf([...faces, ...walls], faces.length);
  const open = ridges.filter(({ face, at }) => isOff(face.corners.toSpliced(at, 1)));
  const fillers = ({ face, at, beyond }: Ridge): number[][] => {
    const step = Math.sign(beyond.level - face.level);
    const cells: number[][] = [];
    for (let level = face.level; level !== beyond.level; level += step) {
      cells.push(cellOver(face.corners.with(at, line[level]), line[level + step]));
    }
    return cells;
  };
  // A cell with edges on two lines would be flat.
  const isSettled = (ridge: Ridge): boolean =>
    ridge.face.level === ridge.beyond.level ||
    (!spanLine(roots, ridge.face.corners.toSpliced(ridge.at, 1)) && fillers(ridge).every(isSound));

  // Levels must rise along the rim. Raising all that are too low, then lowering all that are too high, finds such
  // levels if the fixed ones allow any.
  for (const sense of [1, -1]) {
    for (let moved = true; moved;) {
      moved = false;
      for (const ridge of open) {
        const [behind, ahead] = [ridge.face, ridge.beyond].sort((a, b) => sense * (a.level - b.level));
        if (behind.fixed || isSettled(ridge)) continue;
        behind.level = ahead.level;
        moved = true;
      }
    }
  }
  if (!open.every(isSettled)) return undefined;
  const cells = faces
    .filter(({ corners }) => isOff(corners))
    .map(({ corners, level }) => cellOver(corners, line[level]));
  return cells.every(isSound) ? [...cells, ...open.flatMap(fillers)] : undefined;
}

/** The ridges that the first `count` faces share with each other or with the rest. */
function ridgesOf(faces: Face[], count: number): Ridge[] {
  const waiting = new Map<Key, Omit<Ridge, 'beyond'>>();
  const ridges: Ridge[] = [];
  faces.forEach((face, i) =>
    face.corners.forEach((_, at) => {
      const key = keyOf(face.corners.toSpliced(at, 1));
      const first = waiting.get(key);
      if (first) ridges.push({ ...first, beyond: face });
      else if (i < count) waiting.set(key, { face, at });
      if (first) waiting.delete(key);
    }),
  );
  return ridges;
}
