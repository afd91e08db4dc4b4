import {
  NONE,
  createParityLinks,
  numberClasses,
  splitParities,
  uniteWithParity,
} from '@meshpipe/core/internal';
import { next, nameOf, triangleOf, type Triangles } from './triangles.js';

export interface Flood {
  /** Twice each triangle's fragment, plus 1 if wound against that. NONE with no due corner. */
  readonly fragmentOf: Int32Array;
  /** A stream-wide name for each fragment: that of a due corner, for each is due only once. */
  readonly names: Float64Array;
  /** Triangles at which the winding came back reversed. */
  readonly twists: readonly number[];
}

function joinMates(origins: Uint32Array, mates: Int32Array, isDue: Uint8Array, links: Uint32Array) {
  const twists: number[] = [];
  for (let side = 0; side < mates.length; side++) {
    const mate = mates[side];
    // An edge with no due end may have triangles that are not here.
    if (mate < side || !(isDue[side] | isDue[next(side)])) continue;
    const parity = origins[side] === origins[mate] ? 1 : 0;
    const triangle = triangleOf(side);
    if (!uniteWithParity(links, triangle, triangleOf(mate), parity)) twists.push(triangle);
  }
  return twists;
}

function flagTouched(isDue: Uint8Array): Uint8Array {
  const isTouched = new Uint8Array(isDue.length / 3);
  for (let triangle = 0; triangle < isTouched.length; triangle++) {
    isTouched[triangle] = isDue[3 * triangle] | isDue[3 * triangle + 1] | isDue[3 * triangle + 2];
  }
  return isTouched;
}

/** Joins the triangles at due vertices across smooth edges, whatever their winding. */
export function flood(triangles: Triangles, mates: Int32Array, isDue: Uint8Array): Flood {
  const links = createParityLinks(triangles.numbers.length);
  const twists = joinMates(triangles.origins, mates, isDue, links);
  const { roots, parities } = splitParities(links);
  const { classOf: fragmentOf, count } = numberClasses(roots, undefined, flagTouched(isDue));
  const names = new Float64Array(count);
  for (let triangle = 0; triangle < roots.length; triangle++) {
    const fragment = fragmentOf[triangle];
    if (fragment === NONE) continue;
    if (roots[triangle] === triangle) {
      names[fragment] = nameOf(triangles, isDue.indexOf(1, 3 * triangle));
    }
    fragmentOf[triangle] = 2 * fragment + parities[triangle];
  }
  return { fragmentOf, names, twists };
}
