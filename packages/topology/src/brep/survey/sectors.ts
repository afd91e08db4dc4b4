// A sector is a fan of triangles about a vertex that smooth edges join. It is closed, or it ends in
// two flanks: sides on feature edges.
import { Growable, NONE } from '@meshpipe/core/internal';
import { next, previous } from './triangles.js';

export interface Sectors {
  /** Two for each open sector. A flank is twice its side, plus 1 if that runs into the vertex. */
  readonly flanks: Uint32Array;
  /** 1 at one corner of each closed sector. */
  readonly isClosedAt: Uint8Array;
}

/** The corner at which a flank is. */
export const cornerOf = (flank: number): number => (flank & 1 ? next(flank >> 1) : flank >> 1);
/** The corner at the other end of its side. */
export const farCornerOf = (flank: number): number => cornerOf(flank ^ 1);

/** Goes round a vertex from one flank to the other, which it returns; or all round, for NONE. */
function turn(origins: Uint32Array, mates: Int32Array, isSeen: Uint8Array, start: number): number {
  let corner = cornerOf(start);
  let leaves = (start & 1) === 1;
  const vertex = origins[corner];
  while (!isSeen[corner]) {
    isSeen[corner] = 1;
    const side = leaves ? corner : previous(corner);
    const mate = mates[side];
    if (mate === NONE) return leaves ? 2 * side : 2 * side + 1;
    leaves = origins[mate] !== vertex;
    corner = leaves ? next(mate) : mate;
  }
  return NONE;
}

function findFlanks(origins: Uint32Array, mates: Int32Array, isSeen: Uint8Array): Uint32Array {
  const flanks = new Growable(new Uint32Array(64));
  for (let side = mates.indexOf(NONE); side >= 0; side = mates.indexOf(NONE, side + 1)) {
    for (let flank = 2 * side; flank <= 2 * side + 1; flank++) {
      if (isSeen[cornerOf(flank)]) continue;
      flanks.push(flank);
      flanks.push(turn(origins, mates, isSeen, flank));
    }
  }
  return flanks.view();
}

function flagClosed(origins: Uint32Array, mates: Int32Array, isSeen: Uint8Array): Uint8Array {
  const isClosedAt = new Uint8Array(origins.length);
  for (let corner = 0; corner < origins.length; corner++) {
    if (isSeen[corner]) continue;
    isClosedAt[corner] = 1;
    turn(origins, mates, isSeen, 2 * corner);
  }
  return isClosedAt;
}

/** @param isDue 1 for each corner whose vertex is to be looked at. Its star must be whole. */
export function sectorsOf(origins: Uint32Array, mates: Int32Array, isDue: Uint8Array): Sectors {
  const isSeen = new Uint8Array(isDue.length);
  for (let corner = 0; corner < isDue.length; corner++) isSeen[corner] = isDue[corner] ^ 1;
  const flanks = findFlanks(origins, mates, isSeen);
  return { flanks, isClosedAt: flagClosed(origins, mates, isSeen) };
}
