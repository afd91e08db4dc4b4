import { gatherRows, groupIndices } from '@meshpipe/core/internal';
import { numberRows, type Keys } from './rows.js';

export interface RowLinks {
  /** For each row, the first that has its key and its part. */
  readonly own: Uint32Array;
  /** The first that has its key in the next such part, going round; `own` if there is no other. */
  readonly other: Uint32Array;
}

/** Links the copies of each entity within the parts of a mesh, and from part to part. */
export function linkRows(keys: Keys, parts: Uint32Array): RowLinks {
  const { numbers, firsts } = numberRows(keys, parts);
  const own = gatherRows(firsts, 1, numbers);
  if (parts.every((part) => part === parts[0])) return { own, other: own };
  const entities = numberRows(keys);
  const copies = groupIndices(gatherRows(entities.numbers, 1, firsts), entities.firsts.length);
  const { starts, members } = copies;
  const next = firsts.slice();
  for (let entity = 0; entity + 1 < starts.length; entity++) {
    for (let i = starts[entity]; i < starts[entity + 1]; i++) {
      let nearest = Infinity;
      for (let j = starts[entity]; j < starts[entity + 1]; j++) {
        // Unsigned, so that lower parts come after all higher ones.
        const distance = (parts[firsts[members[j]]] - parts[firsts[members[i]]]) >>> 0;
        if (distance === 0 || distance > nearest) continue;
        nearest = distance;
        next[members[i]] = firsts[members[j]];
      }
    }
  }
  return { own, other: gatherRows(next, 1, numbers) };
}
