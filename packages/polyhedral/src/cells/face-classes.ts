// The label phase. A face is named by the corner across from it, so an inner face has two names,
// and both carry its class.
import type { TetraVot } from '@meshpipe/corner-table/internal';
import type { Measure } from './criteria.js';
import { largestFaces } from './face-order.js';
import { FLAT, sideOf, type Tetrahedra } from './tetrahedra.js';

export const FRONTIER = 1;
export const TERMINAL = 2;
export const BARRIER = 4;
export const PROMOTED = 8;
export const FIXED = 16;
export const BORDER = 32;
/** On one of the two names of an inner face. The other stands for it. */
export const SECOND = 64;
/** Another piece may hold a tetrahedron or a mark on this face. */
export const UNDECIDED = 128;

/** The bits of a face's class. An internal face has none. */
export const FACE_CLASS = {
  /** A face of a polyhedron. */
  frontier: FRONTIER,
  /** It ends the paths of a region. */
  terminal: TERMINAL,
  /** It was found to be a frontier with one region on both sides. */
  barrier: BARRIER,
  /** The repair made it a frontier. */
  promoted: PROMOTED,
  /** No path crosses it: a border, a marked face, a change of label or a fold. */
  fixed: FIXED,
  /** It has one tetrahedron. */
  border: BORDER,
} as const;

export interface Labelled {
  readonly tetrahedra: Tetrahedra;
  readonly table: TetraVot;
  readonly measure: Measure;
  /** The largest face of each tetrahedron. */
  readonly largest: Int32Array;
  readonly classes: Uint8Array;
}

export function unlabelled(tetrahedra: Tetrahedra, table: TetraVot, measure: Measure): Labelled {
  const largest = largestFaces(tetrahedra, measure);
  return { tetrahedra, table, measure, largest, classes: new Uint8Array(4 * largest.length) };
}

export function addClass({ table, classes }: Labelled, face: number, bits: number): void {
  classes[face] |= bits;
  classes[table.opposite(face)] |= bits;
}

/** By the number of tetrahedra whose largest face it is. */
const CLASS_BY_VOTES = Uint8Array.of(FRONTIER, 0, TERMINAL);

type FaceCounts = Record<'boundaryFaces' | 'foldedFaces', number>;

/**
 * Classes the faces that are decided and have no class yet. Those that are fixed must be marked.
 * Both names of a face work out its class, which is quicker than to ask which of them comes first.
 */
export function labelFaces({ tetrahedra, table, largest, classes }: Labelled): FaceCounts {
  const { isMirrored, windings } = tetrahedra;
  const { opposites } = table;
  let boundaryFaces = 0;
  let foldedFaces = 0;
  for (let face = 0; face < classes.length; face++) {
    let bits = classes[face];
    if (bits & (FRONTIER | UNDECIDED)) continue;
    const other = opposites[face];
    if (other === face) {
      bits |= FIXED | BORDER;
      boundaryFaces++;
    } else if (sideOf(isMirrored, face) === sideOf(isMirrored, other)) {
      const isFold = windings[face >> 2] !== FLAT && windings[other >> 2] !== FLAT;
      if (isFold) {
        bits |= FIXED;
        foldedFaces += +(face < other);
      }
    }
    const votes = +(largest[face >> 2] === face) + +(largest[other >> 2] === other);
    if (bits & FIXED) bits |= votes > 0 ? FRONTIER | TERMINAL : FRONTIER;
    else bits |= CLASS_BY_VOTES[votes];
    classes[face] = bits | (SECOND * +(other < face));
  }
  return { boundaryFaces, foldedFaces };
}

/** Of the two tetrahedra at a terminal face that is removed, the one with the lesser tip leads. */
export function leadsAcross({ tetrahedra, table }: Labelled, face: number): boolean {
  const other = table.opposite(face);
  const { ranks, vertices } = tetrahedra;
  return (ranks[vertices[face]] - ranks[vertices[other]] || face - other) < 0;
}

/** One tetrahedron at the terminal face of each region. */
export function findSeeds(labelled: Labelled): Uint32Array {
  const { largest, classes } = labelled;
  const seeds = new Uint32Array(largest.length);
  let count = 0;
  for (let tetra = 0; tetra < largest.length; tetra++) {
    const face = largest[tetra];
    if (!(classes[face] & TERMINAL)) continue;
    if (classes[face] & FIXED || leadsAcross(labelled, face)) seeds[count++] = tetra;
  }
  return seeds.subarray(0, count);
}
