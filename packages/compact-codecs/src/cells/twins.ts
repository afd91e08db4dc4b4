import { NONE } from '@meshpipe/core/internal';
import { findTwins } from '@meshpipe/directed-edge/internal';

function withoutCollapsed(indices: Uint32Array): Int32Array {
  const origins = new Int32Array(indices);
  for (let h = 0; h < origins.length; h += 3) {
    const a = origins[h];
    const b = origins[h + 1];
    const c = origins[h + 2];
    if (a === b || b === c || c === a) origins.fill(NONE, h, h + 3);
  }
  return origins;
}

/**
 * Cuts any triangles into oriented manifold pieces. An edge is left a border unless it has just two
 * triangles, which run along it in opposite directions, and neither repeats a vertex.
 */
export function manifoldTwins(indices: Uint32Array, vertexCount: number): Int32Array {
  return findTwins(withoutCollapsed(indices), undefined, vertexCount);
}
