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

function isCollapsed(indices: Uint32Array, h: Halfedge): boolean {
  const b = indices[next(h)];
  const c = indices[previous(h)];
  return indices[h] === b || b === c || c === indices[h];
}

/** The borders at each vertex that several of them leave. A plain rim has none, and a clash does. */
function findCrowdedBorders({ indices, twins, vertexCount }: Surface): Halfedge[] {
  const leaving = new Uint8Array(vertexCount);
  let isCrowded = false;
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] !== NONE) continue;
    if (leaving[indices[h]] > 0) isCrowded = true;
    leaving[indices[h]] = Math.min(leaving[indices[h]] + 1, 2);
  }
  const borders: Halfedge[] = [];
  for (let h = 0 as Halfedge; isCrowded && h < twins.length; h++) {
    if (twins[h] !== NONE || isCollapsed(indices, h)) continue;
    if (leaving[indices[h]] > 1 || leaving[indices[next(h)]] > 1) borders.push(h);
  }
  return borders;
}

/** Pairs of halfedges that alone run along an edge, and in the same direction. */
function findClashes(surface: Surface): number[] {
  const { indices } = surface;
  const low = (h: Halfedge): number => Math.min(indices[h], indices[next(h)]);
  const high = (h: Halfedge): number => Math.max(indices[h], indices[next(h)]);
  const byEdge = (g: Halfedge, h: Halfedge): number => low(g) - low(h) || high(g) - high(h);
  const sorted = findCrowdedBorders(surface).sort(byEdge);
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
