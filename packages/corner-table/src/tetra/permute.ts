import { gatherRows, invertOrder } from '@meshpipe/core/internal';
import { TetraVot } from './vot.js';

/**
 * The same tetrahedra with corner `c` in the place of `cornerSources[c]`, and the same for vertices.
 * Carrying the opposites over is cheaper than building them again.
 */
export function permute(
  table: TetraVot,
  cornerSources: Uint32Array,
  vertexSources?: Uint32Array,
): TetraVot {
  const moved = gatherRows(table.vertices, 1, cornerSources);
  const vertices = vertexSources ? gatherRows(invertOrder(vertexSources), 1, moved) : moved;
  const opposites = gatherRows(table.opposites, 1, cornerSources);
  const placeOf = invertOrder(cornerSources);
  for (let corner = 0; corner < opposites.length; corner++) {
    opposites[corner] = placeOf[opposites[corner]];
  }
  return new TetraVot(vertices, opposites, table.vertexCount);
}
