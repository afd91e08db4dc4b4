import { boundsOf, countVertices, withoutNumbers, type Mesh } from '@meshpipe/core/internal';
import { triangulateMesh } from '@meshpipe/geometry';
import { markMesh } from './features.js';
import { extentOf, forecastOf, withoutMarks } from './marks.js';
import { checkOptions, refuseAbsurd, resolveSettings, type RemeshOptions } from './options.js';
import { remeshRound } from './round.js';

/** The kernel holds the whole result, and its handles have 31 bits. */
const MOST_TRIANGLES = 5e7;

/**
 * Near-equilateral triangles of a given edge length, whose vertices lie on the input. Borders,
 * label borders, seams and creases are kept; non-manifold parts are held still.
 *
 * @example remeshMesh(part, { length: '1%', featureAngle: 40 })
 */
export function remeshMesh(mesh: Mesh, options: RemeshOptions = {}): Mesh {
  checkOptions(options);
  const input = withoutNumbers(triangulateMesh(mesh));
  const settings = resolveSettings(options, boundsOf(input.positions), extentOf(input));
  const { marked } = markMesh(input, settings);
  refuseAbsurd(settings, forecastOf(marked), MOST_TRIANGLES);
  const locked = new Uint8Array(countVertices(marked));
  const order = { settings, index: 0, mostFaces: Infinity };
  return withoutMarks(remeshRound(marked, locked, order).mesh);
}
