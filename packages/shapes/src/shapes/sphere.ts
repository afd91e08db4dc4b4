// The faces of a box, pushed out onto the sphere. The box may have a few more quads along one axis
// than along another, which lets it come near any count.
import type { Blueprint } from '../blueprint.js';
import { chooseSize, sidesNear } from '../lattice/sizes.js';
import type { Site, Surface } from '../lattice/surface.js';
import { triangulateSurface } from '../lattice/tiling.js';

/** The axes that columns and rows follow, and the end of the third. Each touches the one before. */
const FACES = [
  { across: 1, up: 2, normal: 0, end: 1 },
  { across: 2, up: 0, normal: 1, end: 1 },
  { across: 0, up: 1, normal: 2, end: 1 },
  { across: 2, up: 1, normal: 0, end: 0 },
  { across: 0, up: 2, normal: 1, end: 0 },
  { across: 1, up: 0, normal: 2, end: 0 },
] as const;

function* boxesFor(triangles: number): Generator<number[]> {
  const ideal = Math.sqrt(triangles / 12);
  for (const a of sidesNear(ideal, 1)) {
    for (const b of sidesNear(ideal, 1)) {
      yield [a, b, Math.max(1, Math.round((triangles / 4 - a * b) / (a + b)))];
    }
  }
}

/** From -1 to 1 like the tangent of evenly spaced angles, so that the quads are of like size. */
function spread(step: number, steps: number): number {
  const t = (2 * step - steps) / steps;
  return t + (1 - Math.PI / 4) * t * (t * t - 1);
}

/** The unit sphere. */
export function sphere(cells: number): Blueprint {
  const box = chooseSize(boxesFor(cells), ([a, b, c]) => 4 * (a * b + b * c + c * a), cells);
  const place: Surface['place'] = (window, positions) => {
    const { across, up, normal, end } = FACES[window.patch];
    const point = new Float64Array(3);
    point[normal] = 2 * end - 1;
    for (let row = 0, at = 0; row <= window.rows; row++) {
      point[up] = spread(window.row + row, box[up]);
      for (let column = 0; column <= window.columns; column++) {
        point[across] = spread(window.column + column, box[across]);
        const scale =
          1 / Math.sqrt(point[0] * point[0] + point[1] * point[1] + point[2] * point[2]);
        for (let axis = 0; axis < 3; axis++) positions[at++] = scale * point[axis];
      }
    }
  };
  const twinsOf = ({ patch, column, row }: Site): Site[] => {
    const steps = box.map((side) => side * FACES[patch].end);
    steps[FACES[patch].across] = column;
    steps[FACES[patch].up] = row;
    return FACES.flatMap(({ across, up, normal, end }, face) =>
      steps[normal] === end * box[normal]
        ? [{ patch: face, column: steps[across], row: steps[up] }]
        : [],
    );
  };
  const patches = FACES.map(({ across, up }) => ({ columns: box[across], rows: box[up] }));
  return triangulateSurface({ patches, place, twinsOf });
}
