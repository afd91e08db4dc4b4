import { NONE } from '@meshpipe/core/internal';

/** Lists the halffaces by their least vertex, and leaves out those of collapsed cells. */
function listByLeastVertex(indices: Uint32Array, heads: Int32Array, links: Int32Array): void {
  for (let start = 0; start < indices.length; start += 4) {
    const a = indices[start];
    const b = indices[start + 1];
    const c = indices[start + 2];
    const d = indices[start + 3];
    if (a === b || a === c || a === d || b === c || b === d || c === d) continue;
    for (let face = start; face < start + 4; face++) {
      const least = Math.min(indices[face ^ 1], indices[face ^ 2], indices[face ^ 3]);
      links[face] = heads[least];
      heads[least] = face;
    }
  }
}

// A face that waits for its twin, in the hash table of one least vertex.
const OWNER = 0;
const MIDDLE = 1;
const GREATEST = 2;
const FACE = 3;
const SLOT_BITS = 2;
/** No search goes further, so that no choice of vertices makes the time quadratic. */
const MOST_PROBES = 64;

function pairList(
  indices: Uint32Array,
  twins: Int32Array,
  table: Int32Array,
  least: number,
  head: number,
  shift: number,
): void {
  for (let face = head, next; face !== NONE; face = next) {
    next = twins[face];
    twins[face] = NONE;
    const a = indices[face ^ 1];
    const b = indices[face ^ 2];
    const c = indices[face ^ 3];
    const greatest = Math.max(a, b, c);
    const middle = a ^ b ^ c ^ least ^ greatest;
    const hash = (Math.imul(middle, 0x9e3779b1) + Math.imul(greatest, 0x85ebca6b)) >>> shift;
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      const at = (hash + probe) << SLOT_BITS;
      if (table[at + OWNER] !== least) {
        table[at + OWNER] = least;
        table[at + MIDDLE] = middle;
        table[at + GREATEST] = greatest;
        table[at + FACE] = face;
        break;
      }
      if (table[at + MIDDLE] !== middle || table[at + GREATEST] !== greatest) continue;
      const twin = table[at + FACE];
      if (twins[twin] === NONE) twins[(twins[face] = twin)] = face;
      break;
    }
  }
}

/**
 * For each halfface, another with the same vertices, whichever way it turns, or NONE. Of more than
 * two, only two are paired. A cell that repeats a vertex has no neighbours.
 */
export function findFaceTwins(indices: Uint32Array, vertexCount: number): Int32Array {
  // Until a halfface is reached, its twin is the next in its list.
  const twins = new Int32Array(indices.length).fill(NONE);
  const heads = new Int32Array(vertexCount).fill(NONE);
  listByLeastVertex(indices, heads, twins);
  let table = new Int32Array(0);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    let count = 64;
    for (let face = heads[vertex]; face !== NONE; face = twins[face]) count++;
    const shift = Math.clz32(count) - 1;
    const length = ((-1 >>> shift) + MOST_PROBES) << SLOT_BITS;
    if (table.length < length) table = new Int32Array(length).fill(NONE);
    pairList(indices, twins, table, vertex, heads[vertex], shift);
  }
  return twins;
}
