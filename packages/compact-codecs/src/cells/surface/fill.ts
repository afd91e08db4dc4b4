import { NONE, gatherRows } from '@meshpipe/core/internal';
import { next, type Halfedge } from '@meshpipe/directed-edge';
import { codeSparseFlags } from '../../entropy/flags.js';
import type { Surface, SurfaceEncoder } from './surface.js';
import { codeDummyCount, dropDummies, numberByFirstUse } from './tables.js';

/** Closes each hole of a manifold with a fan about a new vertex. The new triangles come last. */
export function fillWithDummies(manifold: Surface): Surface {
  const realCorners = manifold.indices.length;
  const borderFrom = new Int32Array(manifold.vertexCount);
  let length = realCorners;
  for (let h = 0; h < realCorners; h++) {
    if (manifold.twins[h] !== NONE) continue;
    borderFrom[manifold.indices[h]] = h;
    length += 3;
  }
  const indices = new Uint32Array(length);
  const twins = new Int32Array(length);
  indices.set(manifold.indices);
  twins.set(manifold.twins);

  let { vertexCount } = manifold;
  for (let start = 0, corner = realCorners; corner < length; start++) {
    if (twins[start] !== NONE) continue;
    const first = corner;
    for (let h = start; twins[h] === NONE; corner += 3) {
      const head = indices[next(h as Halfedge)];
      indices[corner] = head;
      indices[corner + 1] = indices[h];
      indices[corner + 2] = vertexCount;
      twins[(twins[h] = corner)] = h;
      h = borderFrom[head];
      const spoke = (h === start ? first : corner + 3) + 1;
      twins[(twins[spoke] = corner + 2)] = spoke;
    }
    vertexCount++;
  }
  return { indices, twins, vertexCount };
}

/** Takes a manifold, and gives `encode` a closed one. */
export function filling(encode: SurfaceEncoder): SurfaceEncoder {
  return (encoder, manifold) => {
    const closed = fillWithDummies(manifold);
    const triangleCount = manifold.indices.length / 3;
    codeDummyCount(encoder, triangleCount, closed.indices.length / 3 - triangleCount);
    const sources = encode(encoder, closed);
    const indices = gatherRows(closed.indices, 1, sources);
    const vertices = numberByFirstUse(indices, closed.vertexCount);
    const isDummy = Uint8Array.from(vertices, (vertex) => (vertex < manifold.vertexCount ? 0 : 1));
    return dropDummies(sources, indices, codeSparseFlags(encoder, isDummy));
  };
}
