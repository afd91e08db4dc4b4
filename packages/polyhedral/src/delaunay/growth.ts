// Most clouds have about 7 tetrahedra a point, but points on two skew lines have n² / 4 in all.
import { MeshpipeError } from '@meshpipe/core/internal';

/** With some room: even points have 6.8, and scans of surfaces about as many. */
export const USUAL_TETRAHEDRA_PER_POINT = 7.5;
/** Half-faces are numbered in 31 bits, and the arrays grow by doubling. */
export const MOST_TETRAHEDRA = 2 ** 28;
/** A random sample with more tetrahedra a point than this is no accident. */
const SUSPECT_TETRAHEDRA_PER_POINT = 32;

export const OVERGROWTH_CAUSE =
  'the number of tetrahedra grows much faster than that of the points, as on two skew lines';

/** The points need more tetrahedra than they were allowed. */
export class Overgrowth extends MeshpipeError {
  /** About how many they need. */
  readonly forecast: number;

  constructor(points: number, forecast: number) {
    super(
      'memory',
      `${OVERGROWTH_CAUSE}: ${points} points would make about ${forecast.toPrecision(2)}`,
    );
    this.forecast = forecast;
  }
}

export interface Size {
  readonly points: number;
  readonly tetrahedra: number;
}

/** The tetrahedra of all points, by the power law through two random samples of them. */
export function forecastTetrahedra(earlier: Size, later: Size, points: number): number {
  if (later.tetrahedra < SUSPECT_TETRAHEDRA_PER_POINT * later.points) return later.tetrahedra;
  const power =
    Math.log(later.tetrahedra / earlier.tetrahedra) / Math.log(later.points / earlier.points);
  return Math.ceil(later.tetrahedra * (points / later.points) ** Math.min(2, power));
}
