import {
  NONE,
  createParityLinks,
  range,
  splitParities,
  uniteWithParity,
} from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { codeSparseFlags } from '../../entropy/flags.js';
import type { CellEncoder } from '../codec.js';
import { manifoldTwins } from '../twins.js';
import type { Surface, SurfaceEncoder } from './surface.js';
import { codeHasFlips, turnOver } from './tables.js';

export function surfaceOf(indices: Uint32Array, vertexCount: number): Surface {
  return { indices, twins: manifoldTwins(indices, vertexCount), vertexCount };
}

/** The halfedges with no twin, but for those of collapsed triangles. */
function findBorders({ indices, twins }: Surface): Halfedge[] {
  const borders: Halfedge[] = [];
  for (let at = twins.indexOf(NONE); at !== NONE; at = twins.indexOf(NONE, at + 1)) {
    const h = at as Halfedge;
    const b = indices[next(h)];
    const c = indices[previous(h)];
    if (indices[h] !== b && b !== c && c !== indices[h]) borders.push(h);
  }
  return borders;
}

/** Pairs of halfedges that alone run along an edge, and in the same direction. */
function findClashes(surface: Surface): number[] {
  const { indices, vertexCount } = surface;
  const borders = findBorders(surface);
  // Two halfedges that clash leave the same vertex, which on a plain rim none do.
  const leaving = new Uint8Array(borders.length > 0 ? vertexCount : 0);
  for (const h of borders) leaving[indices[h]] = Math.min(leaving[indices[h]] + 1, 2);
  const low = (h: Halfedge): number => Math.min(indices[h], indices[next(h)]);
  const high = (h: Halfedge): number => Math.max(indices[h], indices[next(h)]);
  const byEdge = (g: Halfedge, h: Halfedge): number => low(g) - low(h) || high(g) - high(h);
  const sorted = borders.filter((h) => leaving[low(h)] > 1 || leaving[high(h)] > 1).sort(byEdge);
  const clashes = [];
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (end < sorted.length && byEdge(sorted[start], sorted[end]) === 0) end++;
    if (end - start === 2) clashes.push(sorted[start], sorted[start + 1]);
  }
  return clashes;
}

/** Which triangles to turn over, if any. A one-sided surface keeps a seam of clashes. */
function chooseFlips(surface: Surface): Uint8Array | undefined {
  const clashes = findClashes(surface);
  if (clashes.length === 0) return undefined;
  const { twins } = surface;
  const links = createParityLinks(twins.length / 3);
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] > h) uniteWithParity(links, (h / 3) | 0, (twins[h] / 3) | 0, 0);
  }
  for (let i = 0; i < clashes.length; i += 2) {
    uniteWithParity(links, (clashes[i] / 3) | 0, (clashes[i + 1] / 3) | 0, 1);
  }
  const { parities } = splitParities(links);
  return parities.includes(1) ? parities : undefined;
}

/** Gives `encode` triangles that agree with their neighbours wherever they can. */
export function orienting(encode: SurfaceEncoder): CellEncoder {
  return (encoder, indices, vertexCount) => {
    const surface = surfaceOf(indices, vertexCount);
    const flips = chooseFlips(surface);
    const oriented = flips ? surfaceOf(turnOver(indices.slice(), flips), vertexCount) : surface;
    const sources = encode(encoder, oriented);
    codeHasFlips(encoder, flips !== undefined);
    if (!flips) return sources;
    const codedFlips = flips.map((_, triangle) => flips[(sources[3 * triangle] / 3) | 0]);
    const unturned = turnOver(range(0, indices.length), flips);
    return turnOver(
      sources.map((corner) => unturned[corner]),
      codeSparseFlags(encoder, codedFlips),
    );
  };
}
