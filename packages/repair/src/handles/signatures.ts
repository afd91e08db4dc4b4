// Each edge gets 32 random bits, such that those round every face cancel under XOR. Then they also
// cancel along any loop that separates the faces. Along any other loop they cancel by a chance of
// 2^-32, so a local search can tell what is otherwise a question about the whole surface.
import { NONE, hash32 } from '@meshpipe/core/internal';
import type { Faces } from '../holes/faces.js';
import { findRegions } from './regions.js';

export interface Signatures {
  /** For each corner, the bits of its edge. */
  readonly bits: Int32Array;
  /** Not 0 for each vertex on a border or on an edge where faces clash. No loop may pass there. */
  readonly barred: Uint8Array;
}

/**
 * @param seams Pairs of a corner whose twin is in another piece, and the bits of its edge. They
 *   must cancel in each region.
 * @param seed Differs from piece to piece.
 */
export function signEdges(faces: Faces, seams: ArrayLike<number> = [], seed = 0): Signatures {
  const { origins, twins, sides } = faces;
  const bits = new Int32Array(origins.length);
  const isSeam = new Uint8Array(origins.length);
  for (let at = 0; at < seams.length; at += 2) {
    bits[seams[at]] = seams[at + 1];
    isSeam[seams[at]] = 1;
  }
  const barred = new Uint8Array(faces.vertexCount);
  const salt = hash32(seed + 1);
  for (let corner = 0; corner < twins.length; corner++) {
    if (twins[corner] > corner) bits[corner] = bits[twins[corner]] = hash32(hash32(corner) ^ salt);
    if (twins[corner] !== NONE || isSeam[corner] || origins[corner] === NONE) continue;
    barred[origins[corner]] = barred[faces.target(corner)] = 1;
  }
  // From the leaves up, each face passes what does not cancel on to its parent.
  const { order, exits } = findRegions(faces);
  for (let at = order.length - 1; at >= 0; at--) {
    const [face, exit] = [order[at], exits[order[at]]];
    if (exit === NONE) continue;
    let sum = 0;
    for (let corner = sides.starts[face]; corner < sides.starts[face + 1]; corner++) {
      sum ^= bits[corner];
    }
    bits[twins[exit]] = bits[exit] ^= sum;
  }
  return { bits, barred };
}
