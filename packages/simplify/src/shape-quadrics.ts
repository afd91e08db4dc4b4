import { firstHalfedge } from '@meshpipe/directed-edge';
import { QUADRIC_SIZE, QUADRIC_WEIGHT, addPlane } from '@meshpipe/geometry/internal';
import type { Surface } from './surface.js';
import { writeNormal } from './vectors.js';

export const SHAPE_QUADRICS = 'quadrics';

/** Times length⁴, this breaks ties: flat areas lose short edges first and grow no huge fans. */
export const LENGTH_COST = 1e-8;

/** For each vertex, about that vertex: the planes of the original faces it stands for, by area. */
export function shapeQuadricsOf(surface: Surface): Float64Array {
  const { values, isNew } = surface.vertexState(SHAPE_QUADRICS, QUADRIC_SIZE);
  if (isNew) addFacePlanes(values, surface);
  return values;
}

/** The RMS distance to a quadric's planes from a place where it has this value. */
export function rmsDistance(quadric: Float64Array, value: number): number {
  const weight = quadric[QUADRIC_WEIGHT];
  return value > 0 && weight > 0 ? Math.sqrt(value / weight) : 0;
}

function addFacePlanes(values: Float64Array, { topology, positions }: Surface): void {
  // A face passes through each of its vertices, so the offset stays 0.
  const plane = new Float64Array(4);
  for (let face = 0; face < topology.faceSlots; face++) {
    const h = firstHalfedge(face);
    if (topology.isRemoved(h)) continue;
    const { origins } = topology;
    const area = writeNormal(positions, origins[h], origins[h + 1], origins[h + 2], plane);
    for (let k = 0; k < 3; k++) addPlane(values, QUADRIC_SIZE * origins[h + k], plane, area / 3);
  }
}
