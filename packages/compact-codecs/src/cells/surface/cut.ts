import { NONE, gatherRows, numberClasses, range, unite } from '@meshpipe/core/internal';
import { next, type Halfedge } from '@meshpipe/directed-edge';
import type { Surface, SurfaceEncoder } from './surface.js';
import { codeWelds, numberByFirstUse } from './tables.js';

/** The same triangles and twins, with a vertex for each fan: an oriented manifold. */
export function cutIntoFans({ twins }: Surface): Surface {
  const parents = range(0, twins.length);
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] !== NONE) unite(parents, h, next(twins[h] as Halfedge));
  }
  const { classOf, count } = numberClasses(parents);
  return { indices: new Uint32Array(classOf.buffer), twins, vertexCount: count };
}

/** Gives `encode` a manifold. */
export function cutting(encode: SurfaceEncoder): SurfaceEncoder {
  return (encoder, surface) => {
    const manifold = cutIntoFans(surface);
    const sources = encode(encoder, manifold);
    const vertexOfFan = new Uint32Array(manifold.vertexCount);
    for (let h = 0; h < sources.length; h++) vertexOfFan[manifold.indices[h]] = surface.indices[h];
    const fans = numberByFirstUse(gatherRows(manifold.indices, 1, sources), manifold.vertexCount);
    const vertices = gatherRows(vertexOfFan, 1, fans);
    numberByFirstUse(vertices, surface.vertexCount);
    codeWelds(encoder, vertices, surface.vertexCount);
    return sources;
  };
}
