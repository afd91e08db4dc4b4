import { MeshpipeError } from '@meshpipe/core/internal';

/** Between these, no product of 4 differences, or of 5 in space, overflows or loses a bit. */
const RANGES = {
  2: { least: 1e-60, greatest: 1e60, verb: 'triangulate' },
  3: { least: 1e-45, greatest: 1e45, verb: 'tetrahedralize' },
};

/** Refuses coordinates on which the in-circle or the in-sphere test would not be exact. */
export function checkExactRange(coordinates: Float64Array, dimensions: 2 | 3): void {
  const { least, greatest, verb } = RANGES[dimensions];
  for (let i = 0; i < coordinates.length; i++) {
    const size = Math.abs(coordinates[i]);
    if ((size >= least && size <= greatest) || size === 0) continue;
    throw new MeshpipeError(
      'input',
      `cannot ${verb} a point with ${'xyz'[i % dimensions]} = ${coordinates[i]}: ` +
        `coordinates must be 0, or from ${least} to ${greatest} in size`,
    );
  }
}
