// A patch is a set of faces that are joined across edges with exactly two faces.
import {
  Growable,
  blockLength,
  concatArrays,
  countVertices,
  createParityLinks,
  numberClasses,
  numberRange,
  splitParities,
  uniteWithParity,
  type Mesh,
} from '@meshpipe/core/internal';
import { edgesOf, type Edges } from '../edges.js';
import { sidesOf, type Sides } from '../sides.js';
import { BOUNDARY, PATCH_WIDTH, RIM, TWISTED } from './patch-columns.js';
import { measurePatches, sideChecksum, type PatchFaces } from './patch-measures.js';

export interface PatchOptions {
  /** The number of the mesh's first cell, if it carries no numbers. */
  readonly firstCell: number;
  /** Volumes are summed about this point. Absent if they are not needed. */
  readonly origin?: readonly number[];
  /** Whether patches end where the winding changes. */
  readonly keepsClashes?: boolean;
}

/** The patches of a mesh, or their fragments in a chunk, those that may go on first. */
export interface Patches extends PatchFaces {
  readonly openCount: number;
  /** A row of `PATCH_COLUMNS` for each. */
  readonly values: Float64Array;
  /** Rows of an edge's two keys, a patch, and 1 if its side runs from the lesser key. */
  readonly contacts: Float64Array;
}

/** The sides that join no two faces here. */
interface LooseSides {
  readonly boundary: number[];
  readonly branching: number[];
  /** Other chunks may have more faces at their edges. */
  readonly open: number[];
  /** Their two faces cannot agree. */
  readonly twisted: number[];
}

export function cellNumbersOf(mesh: Mesh, firstCell = 0): Float64Array {
  let end = firstCell;
  const numbers = mesh.cells.map((block) => {
    const start = end;
    end += blockLength(block);
    return block.cellNumbers ?? numberRange(start, end);
  });
  return concatArrays(numbers.length > 0 ? numbers : [new Float64Array(0)]);
}

function joinFaces(
  { cellOf, origins }: Sides,
  { count, ends, sides: { starts, members } }: Edges,
  isShared: Uint8Array,
  keepsClashes: boolean,
  links: Uint32Array,
  loose: LooseSides,
): void {
  for (let edge = 0; edge < count; edge++) {
    const start = starts[edge];
    const size = starts[edge + 1] - start;
    const isOpen = (isShared[ends[2 * edge]] & isShared[ends[2 * edge + 1]]) === 1;
    if (isOpen || size !== 2) {
      const inner = size === 1 ? loose.boundary : loose.branching;
      for (let at = start; at < start + size; at++) (isOpen ? loose.open : inner).push(members[at]);
      continue;
    }
    const a = members[start];
    const b = members[start + 1];
    const clashes = origins[a] === origins[b] ? 1 : 0;
    if (clashes === 1 && keepsClashes) continue;
    if (!uniteWithParity(links, cellOf[a], cellOf[b], clashes)) loose.twisted.push(a);
  }
}

/** 1 for each face that is not collapsed. */
function properFaces({ cellOf, starts }: Sides, { edgeOf }: Edges): Uint8Array {
  const isProper = new Uint8Array(starts.length - 1);
  for (let side = 0; side < edgeOf.length; side++)
    if (edgeOf[side] >= 0) isProper[cellOf[side]] = 1;
  return isProper;
}

function noteLooseSides(
  { positions }: Mesh,
  { cellOf, origins, targets }: Sides,
  { patchOf, parities }: PatchFaces,
  loose: LooseSides,
  values: Float64Array,
): void {
  const rowOf = (side: number): number => PATCH_WIDTH * patchOf[cellOf[side]];
  for (const side of loose.twisted) values[rowOf(side) + TWISTED] = 1;
  for (const side of loose.boundary) values[rowOf(side) + BOUNDARY]++;
  for (const side of [...loose.boundary, ...loose.branching, ...loose.open]) {
    const checksum = sideChecksum(positions, origins[side], targets[side]);
    values[rowOf(side) + RIM] += parities[cellOf[side]] ? -checksum : checksum;
  }
}

function contactsOf(sides: Sides, faces: PatchFaces, open: number[], keyOf: Float64Array) {
  const contacts = new Growable(new Float64Array(4 * open.length));
  for (const side of open) {
    const from = keyOf[sides.origins[side]];
    const to = keyOf[sides.targets[side]];
    const cell = sides.cellOf[side];
    contacts.push(Math.min(from, to));
    contacts.push(Math.max(from, to));
    contacts.push(faces.patchOf[cell]);
    contacts.push(Number(from < to) ^ faces.parities[cell]);
  }
  return contacts.view();
}

/** The vertices that other chunks hold too. */
export interface SharedVertices {
  readonly isShared: Uint8Array;
  readonly keyOf: Float64Array;
}

export function findPatches(mesh: Mesh, options: PatchOptions, shared?: SharedVertices): Patches {
  const sides = sidesOf(mesh);
  const edges = edgesOf(sides, countVertices(mesh));
  const links = createParityLinks(sides.starts.length - 1);
  const loose: LooseSides = { boundary: [], branching: [], open: [], twisted: [] };
  const isShared = shared?.isShared ?? new Uint8Array(countVertices(mesh));
  joinFaces(sides, edges, isShared, options.keepsClashes === true, links, loose);

  const { roots, parities } = splitParities(links);
  const openFaces = Uint32Array.from(loose.open, (side) => sides.cellOf[side]);
  const { classOf, count, openCount } = numberClasses(roots, openFaces, properFaces(sides, edges));
  const faces = { patchOf: classOf, parities, count };
  const numbers = cellNumbersOf(mesh, options.firstCell);
  const values = measurePatches(mesh, sides, faces, numbers, options.origin);
  noteLooseSides(mesh, sides, faces, loose, values);
  const contacts = contactsOf(sides, faces, loose.open, shared?.keyOf ?? new Float64Array(0));
  return { ...faces, openCount, values, contacts };
}
