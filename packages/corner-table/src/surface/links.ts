// The entries of a sorted table. Each links a corner to the next of its vertex, so that all the
// vertex's fans form one cycle, and two flags tell a true swing from a mere link.
import { MeshpipeError, NONE } from '@meshpipe/core/internal';

/** The link leaves its fan. With no other flag the fan is closed, and swings on to its start. */
export const LEAVES_FAN = 1;
/** The link leaves a fan that is open: there is no swing. */
export const AT_BORDER = 3;
export const FLAGS = 3;
/** The entry of a corner that does not exist. No link has its flags. */
export const NO_CORNER = 0xffff_fffe;
/** The two flags leave 30 bits for a corner. */
export const MAX_ENTRIES = 2 ** 30;

export const linkTo = (corner: number, flags: number): number => ((corner << 2) | flags) >>> 0;

export const targetOf = (entry: number): number => entry >>> 2;

/** Where a table's entries are: in an array, or in a file. */
export interface Entries {
  readonly length: number;
  get(index: number): number;
}

export function brokenTable(corner: number): MeshpipeError {
  const fault = `the table is damaged: the links from corner ${corner} lead to no vertex`;
  return new MeshpipeError('input', `${fault}; pack the mesh again`);
}

export function checkEntryCount(count: number): void {
  if (count <= MAX_ENTRIES) return;
  const limit = 'a table holds 2^30 references, or about 500 million triangles as SQuad';
  throw new MeshpipeError('input', `the mesh is too large: ${limit}; crop it into parts`);
}

/** Links the fan that starts at `first`, and returns its last corner. */
function linkFan(swings: Int32Array, first: number, entries: Uint32Array): number {
  let last = first;
  for (let to = swings[last]; to !== NONE && to !== first; to = swings[last]) {
    entries[last] = linkTo(to, 0);
    last = to;
  }
  return last;
}

/**
 * The entries of corners.
 * @param vertexAt NONE for a corner that does not exist.
 * @param swings NONE at a border.
 */
export function chainFans(
  vertexAt: Int32Array,
  swings: Int32Array,
  vertexCount: number,
): Uint32Array {
  const entries = new Uint32Array(swings.length).fill(NO_CORNER);
  const isReached = new Uint8Array(swings.length);
  for (let corner = 0; corner < swings.length; corner++) {
    if (swings[corner] !== NONE) isReached[swings[corner]] = 1;
  }
  const tailOf = new Int32Array(vertexCount).fill(NONE);
  // Open fans go first, from their starts. What is left then is closed.
  for (let isClosed = 0; isClosed <= 1; isClosed++) {
    for (let first = 0; first < swings.length; first++) {
      const vertex = vertexAt[first];
      if (isReached[first] !== isClosed || entries[first] !== NO_CORNER || vertex === NONE)
        continue;
      const last = linkFan(swings, first, entries);
      const tail = tailOf[vertex];
      if (tail === NONE) {
        entries[last] = linkTo(first, isClosed ? 0 : AT_BORDER);
      } else {
        entries[last] = linkTo(targetOf(entries[tail]), isClosed ? LEAVES_FAN : AT_BORDER);
        entries[tail] = linkTo(first, (entries[tail] & FLAGS) | LEAVES_FAN);
      }
      tailOf[vertex] = last;
    }
  }
  return entries;
}
