import { MeshpipeError, NONE, type Mesh } from '@meshpipe/core/internal';
import { invertLinks, type Corners } from '../surface/corners.js';
import { manifoldOf, type ManifoldOptions } from '../surface/manifold.js';
import { LATH_FORMS, LINKS_OF_FORM, type LathForm, type LathLink } from './forms.js';
import { Laths } from './laths.js';

export interface LathOptions extends ManifoldOptions {
  /** Which two links are stored. Default: `corner`. */
  readonly form?: LathForm;
}

/** Adds a corner outside each border edge, which has a twin and is in no face. */
function withOuterCorners(inner: Corners): Corners {
  const count = inner.twins.length;
  const borderCount = inner.twins.reduce((sum, twin) => sum + Number(twin === NONE), 0);
  const [vertices, next, previous, twins] = [
    inner.vertices,
    inner.next,
    inner.previous,
    inner.twins,
  ].map((values) => {
    const longer = new Int32Array(count + borderCount).fill(NONE);
    longer.set(values);
    return longer;
  });
  for (let corner = 0, outer = count; corner < count; corner++) {
    if (twins[corner] !== NONE) continue;
    vertices[outer] = vertices[next[corner]];
    twins[outer] = corner;
    twins[corner] = outer++;
  }
  return { vertices, next, previous, twins };
}

function linkOf({ next, previous, twins }: Corners, link: LathLink): Int32Array {
  if (link === 'ec') return twins;
  if (link === 'cf') return next;
  if (link === 'ccf') return previous;
  const cv = previous.map((corner) => (corner === NONE ? NONE : twins[corner]));
  return link === 'cv' ? cv : invertLinks(cv);
}

/** Lath `i` is corner `i`. A pinched vertex has a loop for each of its fans. */
export function lathsOfCorners(inner: Corners, form: LathForm): Laths {
  const corners = form.endsWith('half-edge') ? withOuterCorners(inner) : inner;
  const links = LINKS_OF_FORM[form].map((link) => [link, linkOf(corners, link)] as const);
  return new Laths(corners.vertices, Object.fromEntries(links));
}

/**
 * The faces of a mesh as laths: one for each corner, in order, and in the half-edge forms one more
 * for each border edge.
 * @returns Also the vertex of the mesh that each vertex is, since a split makes copies.
 * @throws MeshpipeError when the faces are no oriented manifold and are not to be split.
 */
export function createLaths(
  mesh: Mesh,
  options: LathOptions = {},
): { laths: Laths; sources: Uint32Array } {
  const { form = 'corner' } = options;
  if (!LATH_FORMS.includes(form)) {
    throw new MeshpipeError('usage', `form must be one of ${LATH_FORMS.join(', ')}, not "${form}"`);
  }
  const { corners, sources } = manifoldOf(mesh, options);
  return { laths: lathsOfCorners(corners, form), sources };
}
