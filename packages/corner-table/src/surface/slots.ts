// Builds a sorted table: match, pair, lay out, link.
import { NONE } from '@meshpipe/core/internal';
import type { Faces } from './faces.js';
import type { Layout } from './layouts.js';
import { NO_CORNER, chainFans, checkEntryCount } from './links.js';
import { matchFaces, pairTriangles, type Matching } from './matching.js';
import { nextOf, previousOf } from './table.js';

/** What keeps a sorted table above its least size. */
export interface Leftovers {
  /** Faces in slots that no vertex owns. */
  readonly unmatchedFaces: number;
  /** Triangles of SQuad that a vertex owns, and that found no partner. */
  readonly unpairedFaces: number;
  /** Vertices that own no face. */
  readonly placeholders: number;
}

export interface Slots {
  readonly entries: Uint32Array;
  /** The vertex at each entry, or NONE. */
  readonly vertexAt: Int32Array;
  /** For each corner of the table, the corner of `Faces` that it is, or NONE in a gap. */
  readonly cornerSources: Int32Array;
}

/** The first corner of each slot that no vertex owns. */
function unownedHeads(faces: Faces, { owners }: Matching, diagonals: Int32Array): number[] {
  const heads: number[] = [];
  for (let face = 0; face < owners.length; face++) {
    if (owners[face] !== NONE) continue;
    const diagonal = diagonals[face];
    const partner = diagonal === NONE ? NONE : (faces.twins[diagonal] / 3) | 0;
    if (partner === NONE) heads.push(face * faces.sides);
    else if (owners[partner] === NONE && partner > face) heads.push(diagonal);
  }
  return heads;
}

function putFace(sources: Int32Array, at: number, first: number, sides: number): void {
  for (let i = 0, corner = first; i < sides; i++, corner = nextOf(corner, sides)) {
    sources[at + i] = corner;
  }
}

/** @param heads The first corner of each slot, or NONE for a placeholder. */
function layOut(faces: Faces, layout: Layout, heads: Int32Array, diagonals: Int32Array) {
  const { sides, twins } = faces;
  const stride = layout.facesPerSlot * layout.cornerStride;
  const sources = new Int32Array(heads.length * stride).fill(NONE);
  for (let slot = 0; slot < heads.length; slot++) {
    const head = heads[slot];
    if (head === NONE) continue;
    const diagonal = diagonals[(head / sides) | 0];
    if (diagonal === NONE) {
      putFace(sources, slot * stride, head, sides);
    } else {
      // The first triangle is the one in which the diagonal arrives at the head's vertex.
      const arriving = diagonal === head ? twins[head] : diagonal;
      putFace(sources, slot * stride, nextOf(arriving, 3), 3);
      putFace(sources, slot * stride + 4, nextOf(twins[arriving], 3), 3);
    }
  }
  return sources;
}

function link(faces: Faces, layout: Layout, sources: Int32Array, slotCount: number) {
  const { sides, indices, twins, vertexCount } = faces;
  const entryAt = new Int32Array(indices.length);
  for (let corner = 0; corner < sources.length; corner++) {
    if (sources[corner] !== NONE) entryAt[sources[corner]] = layout.entryOf(corner);
  }
  const vertexAt = new Int32Array(slotCount * layout.slotSize).fill(NONE);
  const swings = vertexAt.slice();
  // A placeholder is then an open fan of one corner.
  for (let vertex = 0; vertex < vertexCount; vertex++) vertexAt[vertex * layout.slotSize] = vertex;
  for (let corner = 0; corner < indices.length; corner++) {
    const entry = entryAt[corner];
    const swung = twins[previousOf(corner, sides)];
    vertexAt[entry] = indices[corner];
    if (swung !== NONE && entryAt[swung] !== entry) swings[entry] = entryAt[swung];
  }
  return { entries: chainFans(vertexAt, swings, vertexCount), vertexAt };
}

/** How many faces a slot holds. */
export function facesInSlot(entries: Uint32Array, layout: Layout, slot: number): number {
  const first = slot * layout.slotSize;
  if (entries[first + 1] === NO_CORNER) return 0;
  return layout.facesPerSlot === 2 && entries[first + 3] !== NO_CORNER ? 2 : 1;
}

/** @param owned How many of these slots, from the first, are those of vertices. */
export function countLeftovers(entries: Uint32Array, layout: Layout, owned: number): Leftovers {
  const counts = { unmatchedFaces: 0, unpairedFaces: 0, placeholders: 0 };
  for (let slot = 0; slot < entries.length / layout.slotSize; slot++) {
    const faces = facesInSlot(entries, layout, slot);
    if (slot >= owned) counts.unmatchedFaces += faces;
    else if (faces === 0) counts.placeholders++;
    else if (faces < layout.facesPerSlot) counts.unpairedFaces++;
  }
  return counts;
}

/** @param isWanted The vertices that may own a face. The others get placeholders. */
export function fillSlots(
  faces: Faces,
  layout: Layout,
  isWanted: Uint8Array = new Uint8Array(faces.vertexCount).fill(1),
): Slots {
  const matching = matchFaces(faces, isWanted);
  const diagonals =
    layout.facesPerSlot === 2
      ? pairTriangles(faces, matching)
      : new Int32Array(matching.owners.length).fill(NONE);
  const unowned = unownedHeads(faces, matching, diagonals);
  const slotCount = faces.vertexCount + unowned.length;
  checkEntryCount(slotCount * layout.slotSize);
  const heads = new Int32Array(slotCount);
  heads.set(matching.homes);
  heads.set(unowned, faces.vertexCount);
  const cornerSources = layOut(faces, layout, heads, diagonals);
  return { cornerSources, ...link(faces, layout, cornerSources, slotCount) };
}
