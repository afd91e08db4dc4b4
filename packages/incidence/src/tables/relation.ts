// Transpose and Intersection, after Logg, "Efficient representation of computational meshes".
import { Growable, NONE, groupIndices } from '@meshpipe/core/internal';
import { rowOfEach } from './rows.js';

/** Entity `e` is incident to `indices[offsets[e]]` up to `indices[offsets[e + 1]]`. */
export interface Relation {
  readonly offsets: Uint32Array;
  readonly indices: Uint32Array;
}

/** From d' to d, given d to d' and the count of d'. Each row ascends and has no repeats. */
export function transpose({ offsets, indices }: Relation, count: number): Relation {
  const sourceOf = rowOfEach(offsets);
  const { starts, members } = groupIndices(indices, count);
  let length = 0;
  for (let target = 0, at = 0; target < count; target++) {
    // Only a degenerate cell lists an entity twice.
    for (let last = NONE; at < starts[target + 1]; at++) {
      const source = sourceOf[members[at]];
      if (source !== last) members[length++] = last = source;
    }
    starts[target + 1] = length;
  }
  return { offsets: starts, indices: length < members.length ? members.slice(0, length) : members };
}

/** From d to d, by way of d': the others that each entity reaches `there` and `back`, ascending. */
export function intersect(there: Relation, back: Relation): Relation {
  const offsets = new Uint32Array(there.offsets.length);
  const found = new Growable(new Uint32Array(there.indices.length));
  const lastFinder = new Int32Array(offsets.length - 1).fill(NONE);
  for (let entity = 0; entity < lastFinder.length; entity++) {
    lastFinder[entity] = entity;
    for (let i = there.offsets[entity]; i < there.offsets[entity + 1]; i++) {
      const between = there.indices[i];
      for (let j = back.offsets[between]; j < back.offsets[between + 1]; j++) {
        const other = back.indices[j];
        if (lastFinder[other] !== entity) found.push(other);
        lastFinder[other] = entity;
      }
    }
    offsets[entity + 1] = found.length;
  }
  // The relation is symmetric, so transposing it only sorts its rows.
  return transpose({ offsets, indices: found.view() }, lastFinder.length);
}
