// From groups of tetrahedra to cells. Coplanar triangles stay apart, so that neighbours conform.
import {
  gatherAttributes,
  isScratch,
  mergeRows,
  type CellBlock,
  type Groups,
} from '@meshpipe/core/internal';
import { tetraVolume } from '@meshpipe/geometry/internal';
import { FRONTIER, type Labelled } from './face-classes.js';
import { faceCorner, sideOf, sourceCorner, type Tetrahedra } from './tetrahedra.js';

/** The frontiers of each cell. */
function listFrontiers(classes: Uint8Array, { starts, members }: Groups): Groups {
  const cellCount = starts.length - 1;
  const firstFaces = new Uint32Array(starts.length);
  // A tree of k tetrahedra has at most 2k + 2, and one more is written before it is judged.
  const faces = new Uint32Array(2 * (members.length + cellCount) + 1);
  let count = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      for (let face = 4 * members[at], end = face + 4; face < end; face++) {
        faces[count] = face;
        count += classes[face] & FRONTIER;
      }
    }
    firstFaces[cell + 1] = count;
  }
  return { starts: firstFaces, members: faces.subarray(0, count) };
}

/** What `values` has at the three corners of each face, counter-clockwise seen from outside. */
function gatherOutward(values: Uint32Array, isMirrored: Uint8Array, faces: Uint32Array) {
  const gathered = new Uint32Array(3 * faces.length);
  for (let i = 0; i < faces.length; i++) {
    const face = faces[i];
    const side = sideOf(isMirrored, face);
    const a = values[faceCorner(face, 0)];
    const b = values[faceCorner(face, 1 + side)];
    const c = values[faceCorner(face, 2 - side)];
    gathered[3 * i] = a;
    gathered[3 * i + 1] = b;
    gathered[3 * i + 2] = c;
  }
  return gathered;
}

function triangleLoops(offsets: Uint32Array): Uint8Array {
  const loopStarts = new Uint8Array(offsets[offsets.length - 1]);
  for (let corner = 0; corner < loopStarts.length; corner += 3) loopStarts[corner] = 1;
  for (let cell = 0; cell + 1 < offsets.length; cell++) loopStarts[offsets[cell]] = 0;
  return loopStarts;
}

function volumesOf({ positions, vertices }: Tetrahedra, members: Uint32Array): Float64Array {
  const volumes = new Float64Array(members.length);
  for (let i = 0; i < members.length; i++) {
    volumes[i] = Math.abs(tetraVolume(positions, vertices, 4 * members[i]));
  }
  return volumes;
}

/** Labels are inherited, other cell attributes are averaged by volume, and corners keep theirs. */
export function polyhedronBlock({ tetrahedra, classes }: Labelled, cells: Groups): CellBlock {
  const { block, vertices, isMirrored } = tetrahedra;
  const frontiers = listFrontiers(classes, cells);
  const offsets = frontiers.starts.map((face) => 3 * face);

  const onCells = block.cellAttributes.filter((attribute) => !isScratch(attribute));
  const isBlended = onCells.some(({ blend }) => blend !== 'inherit');
  const weights = isBlended ? volumesOf(tetrahedra, cells.members) : new Float64Array(0);

  let { cornerAttributes } = block;
  if (cornerAttributes.length > 0) {
    const sources = vertices.map((_, corner) => sourceCorner(tetrahedra, corner));
    const corners = gatherOutward(sources, isMirrored, frontiers.members);
    cornerAttributes = gatherAttributes(cornerAttributes, corners);
  }
  return {
    type: 'polyhedron',
    indices: gatherOutward(vertices, isMirrored, frontiers.members),
    offsets,
    loopStarts: triangleLoops(offsets),
    cellAttributes: onCells.map((attribute) => mergeRows(attribute, cells, weights)),
    cornerAttributes,
  };
}
