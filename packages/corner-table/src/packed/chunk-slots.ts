// One chunk's part of a global table. The cycle of a vertex that it alone holds is final. The
// corners at shared vertices are listed, and seams.ts links them once every chunk has been seen.
import { Growable, NONE, flagsAt, type Positions } from '@meshpipe/core/internal';
import { defineTask } from '@meshpipe/stream/internal';
import {
  connectFaces,
  countCollapsed,
  countCutEnds,
  countValences,
  type Faces,
} from '../surface/faces.js';
import { LAYOUTS, type Layout } from '../surface/layouts.js';
import { facesInSlot, fillSlots, type Slots } from '../surface/slots.js';
import { nextOf } from '../surface/table.js';
import type { PackStructure } from './schema.js';

/** A seam corner's vertex, its entry, the vertices after and before it, and its triangles. */
export const SEAM_WIDTH = 5;

/** What adds up over chunks and seams. */
export interface Census {
  cutEnds: number;
  collapsedFaces: number;
  usedVertices: number;
  regularVertices: number;
}

interface ChunkInput {
  readonly structure: PackStructure;
  readonly positions: Positions;
  readonly indices: Uint32Array;
  readonly shared: Uint32Array;
  /** The vertices that may own a face of this chunk. */
  readonly isWanted: Uint8Array;
  readonly needsSources: boolean;
}

/** In the chunk's own numbers. */
export interface ChunkSlots {
  readonly entries: Uint32Array;
  /** The least and the greatest z of each slot. */
  readonly heights: Float64Array;
  /** The slots that go into the table: all but the placeholders of shared vertices. */
  readonly kept: Uint32Array;
  readonly seams: Float64Array;
  readonly cornerSources?: Int32Array;
  readonly census: Census;
}

/** Another chunk may have more faces on an edge between shared vertices, so it is no diagonal. */
function cutSharedEdges({ indices, twins }: Faces, isShared: Uint8Array): void {
  for (let corner = 0; corner < twins.length; corner++) {
    if (isShared[indices[corner]] && isShared[indices[nextOf(corner, 3)]]) twins[corner] = NONE;
  }
}

function heightsOf({ vertexAt }: Slots, slotSize: number, positions: Positions): Float64Array {
  const heights = new Float64Array((2 * vertexAt.length) / slotSize);
  for (let first = 0, to = 0; first < vertexAt.length; first += slotSize) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = first; at < first + slotSize && vertexAt[first + 1] !== NONE; at++) {
      if (vertexAt[at] === NONE) continue;
      low = Math.min(low, positions[3 * vertexAt[at] + 2]);
      high = Math.max(high, positions[3 * vertexAt[at] + 2]);
    }
    heights[to++] = low;
    heights[to++] = high;
  }
  return heights;
}

function seamsOf({ entries, vertexAt }: Slots, layout: Layout, isShared: Uint8Array): Float64Array {
  const rows = new Growable(new Float64Array(1024));
  for (let entry = 0; entry < vertexAt.length; entry++) {
    const vertex = vertexAt[entry];
    if (vertex === NONE || !isShared[vertex]) continue;
    const offset = entry % layout.slotSize;
    const first = entry - offset;
    const sides = 2 + facesInSlot(entries, layout, first / layout.slotSize);
    if (sides === 2) continue;
    const after = vertexAt[first + ((offset + 1) % sides)];
    const before = vertexAt[first + ((offset + sides - 1) % sides)];
    const isCollapsed = after === vertex || before === vertex || after === before;
    rows.push(vertex);
    rows.push(entry);
    rows.push(isCollapsed ? NONE : after);
    rows.push(isCollapsed ? NONE : before);
    rows.push(sides === 4 && offset % 2 === 0 ? 2 : 1);
  }
  return rows.view();
}

function keptSlots({ entries }: Slots, layout: Layout, isShared: Uint8Array): Uint32Array {
  const kept = new Uint32Array(entries.length / layout.slotSize);
  let count = 0;
  for (let slot = 0; slot < kept.length; slot++) {
    const isOwn = slot >= isShared.length || !isShared[slot];
    if (isOwn || facesInSlot(entries, layout, slot) > 0) kept[count++] = slot;
  }
  return kept.subarray(0, count);
}

function censusOf(faces: Faces, isShared: Uint8Array): Census {
  const valences = countValences(faces);
  let usedVertices = 0;
  let regularVertices = 0;
  for (let vertex = 0; vertex < valences.length; vertex++) {
    if (isShared[vertex]) continue;
    if (valences[vertex] > 0) usedVertices++;
    if (valences[vertex] === 6) regularVertices++;
  }
  const cutEnds = countCutEnds(faces, isShared);
  return { cutEnds, collapsedFaces: countCollapsed(faces), usedVertices, regularVertices };
}

export const packChunk = defineTask(
  import.meta.url,
  'packChunk',
  ({ structure, positions, indices, shared, isWanted, needsSources }: ChunkInput): ChunkSlots => {
    const layout = LAYOUTS[structure];
    const isShared = flagsAt(shared, isWanted.length);
    const faces = connectFaces(indices, 3, isWanted.length);
    cutSharedEdges(faces, isShared);
    const slots = fillSlots(faces, layout, isWanted);
    return {
      entries: slots.entries,
      heights: heightsOf(slots, layout.slotSize, positions),
      kept: keptSlots(slots, layout, isShared),
      seams: seamsOf(slots, layout, isShared),
      cornerSources: needsSources ? slots.cornerSources : undefined,
      census: censusOf(faces, isShared),
    };
  },
  (_, inputBytes) => 12 * inputBytes,
);
