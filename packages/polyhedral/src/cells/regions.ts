// The traversal. Each tetrahedron points across its largest face to its parent, so a region is a
// tree with its seed at the root, and so is each cell that is cut from it.
import { NONE, membersOf, type Groups } from '@meshpipe/core/internal';
import { FRONTIER, UNDECIDED, type Labelled } from './face-classes.js';
import { FLAT, sideOf } from './tetrahedra.js';

export interface Regions extends Groups {
  /** For each tetrahedron, or NONE if its region waits for another piece. */
  readonly regionOf: Int32Array;
}

/**
 * Lists the tree at `root` from `members[start]` on, parents first. The order follows from the tree
 * alone, so sums over it have the same bits in any chunk.
 * @param members Has one place to spare after the list.
 * @returns Where the list ends, or NONE if the tree has an undecided face.
 */
export function listTree(
  { table: { opposites }, largest, classes }: Labelled,
  root: number,
  members: Uint32Array,
  start: number,
): number {
  let end = start;
  members[end++] = root;
  for (let at = start; at < end; at++) {
    const first = 4 * members[at];
    const a = classes[first];
    const b = classes[first + 1];
    const c = classes[first + 2];
    const d = classes[first + 3];
    if ((a | b | c | d) & UNDECIDED) return NONE;
    // A bit for each face that leads to no child. Testing each would mostly be mispredicted.
    const frontiers =
      (a & FRONTIER) | ((b & FRONTIER) << 1) | ((c & FRONTIER) << 2) | ((d & FRONTIER) << 3);
    const closed = frontiers | (+(at > start) << (largest[first >> 2] & 3));
    for (let side = 0; side < 4; side++) {
      members[end] = opposites[first + side] >> 2;
      end += (~closed >> side) & 1;
    }
  }
  return end;
}

/** The regions that are complete. */
export function findRegions(labelled: Labelled, seeds: Uint32Array): Regions {
  const regionOf = new Int32Array(labelled.largest.length).fill(NONE);
  const members = new Uint32Array(regionOf.length + 1);
  const starts = new Uint32Array(seeds.length + 1);
  let count = 0;
  for (let i = 0; i < seeds.length; i++) {
    const end = listTree(labelled, seeds[i], members, starts[count]);
    if (end === NONE) continue;
    for (let at = starts[count]; at < end; at++) regionOf[members[at]] = count;
    starts[++count] = end;
  }
  return {
    starts: starts.subarray(0, count + 1),
    members: members.subarray(0, starts[count]),
    regionOf,
  };
}

/** A flat tetrahedron has no handedness of its own, so it takes that of its region. */
export function orientFlats({ tetrahedra, table, largest }: Labelled, regions: Regions): void {
  const { isMirrored, windings } = tetrahedra;
  if (!windings.includes(FLAT)) return;
  const agreeing = isMirrored.slice();
  for (let region = 0; region + 1 < regions.starts.length; region++) {
    const members = membersOf(regions, region);
    for (const tetra of members.subarray(1)) {
      const face = largest[tetra];
      if (sideOf(agreeing, face) === sideOf(agreeing, table.opposite(face))) agreeing[tetra] ^= 1;
    }
    const model = members.find((tetra) => windings[tetra] !== FLAT) ?? members[0];
    const turn = agreeing[model] ^ isMirrored[model];
    for (const tetra of members) {
      if (windings[tetra] === FLAT) isMirrored[tetra] = agreeing[tetra] ^ turn;
    }
  }
}
