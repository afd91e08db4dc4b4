import type { Blueprint } from '../blueprint.js';
import { patchFor } from '../lattice/sizes.js';
import type { Surface } from '../lattice/surface.js';
import { triangulateSurface } from '../lattice/tiling.js';

const TUBE_RADIUS = 0.4;

/** The last step is the first again, to the bit. */
const angleAt = (step: number, steps: number): number => (2 * Math.PI * (step % steps)) / steps;

const endsAt = (step: number, steps: number): number[] => (step % steps ? [step] : [0, steps]);

/** A tube of radius 0.4 round the unit circle of the xy plane. */
export function torus(cells: number): Blueprint {
  const { columns, rows } = patchFor(cells, 1 / TUBE_RADIUS, 3);
  const place: Surface['place'] = (window, positions) => {
    const angles = new Float64Array(window.columns + 1);
    for (let i = 0; i < angles.length; i++) angles[i] = angleAt(window.column + i, columns);
    const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
    for (let row = 0, at = 0; row <= window.rows; row++) {
      const angle = angleAt(window.row + row, rows);
      const radius = 1 + TUBE_RADIUS * Math.cos(angle);
      const z = TUBE_RADIUS * Math.sin(angle);
      for (let i = 0; i < angles.length; i++) {
        positions[at++] = radius * cosines[i];
        positions[at++] = radius * sines[i];
        positions[at++] = z;
      }
    }
  };
  const twinsOf: Surface['twinsOf'] = (site) =>
    endsAt(site.row, rows).flatMap((row) =>
      endsAt(site.column, columns).map((column) => ({ patch: 0, column, row })),
    );
  return triangulateSurface({ patches: [{ columns, rows }], wraps: true, place, twinsOf });
}
