import { createBlock, createMesh, range, type Positions } from '@meshpipe/core/internal';
import { weldMesh } from '@meshpipe/repair';

/** The triples that differ, in order of first appearance, and which of them each triple is. */
export function distinctPoints(points: Positions): { distinct: Positions; numbers: Uint32Array } {
  const numbers = range(0, points.length / 3);
  const { positions, cells } = weldMesh(createMesh(points, [createBlock('vertex', numbers)]));
  return { distinct: positions, numbers: cells.at(0)?.indices ?? numbers };
}
