import {
  Growable,
  KeyIndex,
  NONE,
  boundsOf,
  diagonalOf,
  groupIndices,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE } from '@meshpipe/directed-edge';
import { createGrid, keysOf } from '../cluster/grid.js';
import type { Surface } from '../surface.js';
import { squaredDistance } from '../vectors.js';

/** A cube is searched only this deep, so that a huge distance does not take quadratic time. */
const MOST_CANDIDATES_PER_CUBE = 64;
/** Finer cubes than this share of the diagonal would have too many keys. */
const FINEST_CUBE = 1e-5;

/** For each vertex, itself and the nearest within `distance` that is not its neighbour, if any. */
export function findNearPairs({ positions, topology }: Surface, distance: number): Int32Array {
  const points = positions.subarray(0, 3 * topology.vertexSlots);
  const bounds = boundsOf(points);
  const grid = createGrid(bounds, Math.max(distance, FINEST_CUBE * diagonalOf(bounds)) || 1);
  const keys = keysOf(grid, points);
  const cubes = new KeyIndex();
  const cubeOf = Uint32Array.from(keys, (key) => cubes.add(key));
  const { starts, members } = groupIndices(cubeOf, cubes.size);
  const [rowStep, layerStep] = [grid.counts[0], grid.counts[0] * grid.counts[1]];

  const isJoined = (a: number, b: number): boolean =>
    !(topology.isPinned(a) && topology.isPinned(b)) && topology.mayBeJoined(a, b);
  const pairs = new Growable(new Int32Array(64));
  for (let vertex = 0; vertex < keys.length; vertex++) {
    if (topology.firstOutgoing(vertex) === NO_HALFEDGE) continue;
    let nearest = NONE;
    let reach = distance * distance;
    for (let around = 0; around < 27; around++) {
      const shift =
        (around % 3) + (((around / 3) | 0) % 3) * rowStep + ((around / 9) | 0) * layerStep;
      const cube = cubes.find(keys[vertex] + shift - 1 - rowStep - layerStep);
      if (cube === NONE) continue;
      const end = Math.min(starts[cube + 1], starts[cube] + MOST_CANDIDATES_PER_CUBE);
      for (let at = starts[cube]; at < end; at++) {
        const other = members[at];
        const gap = squaredDistance(points, vertex, other);
        if (gap > reach || other === vertex || topology.firstOutgoing(other) === NO_HALFEDGE)
          continue;
        if (isJoined(vertex, other)) continue;
        nearest = other;
        reach = gap;
      }
    }
    if (nearest === NONE) continue;
    pairs.push(vertex);
    pairs.push(nearest);
  }
  return pairs.view();
}
