// The skin for drawing and measuring. It differs from the boundary in that it refuses nothing,
// turns nothing, and keeps whatever is not a solid: wires, free faces and unused vertices.
import {
  NONE,
  blockLength,
  countVertices,
  dimensionOf,
  findAttribute,
  indicesWhere,
  selectCells,
  unusedVertices,
  withoutNumbers,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import { withCellNumbers } from './boundary-mesh.js';
import { blocksOfDimension, countFacets, facesOf, firstOf, flagFace, type Faces } from './faces.js';
import { toBlocks, withoutPlaces } from './facets.js';
import { cutOut } from './piece.js';

const AS_GIVEN = { outward: false, interfaces: false };

export interface SkinOptions {
  /** A face cell that lies on a solid gives way to it, unless this cell attribute is not 0 there. */
  readonly faceMark?: string;
}

/** 1 for each facet and mark that is part of the skin. */
function shownCells(faces: Faces, { faceMark = '' }: SkinOptions): Uint8Array {
  const { starts, members } = faces.groups;
  const marking = findAttribute(faces.cells.cellAttributes, faceMark);
  const isShown = new Uint8Array(faces.places.length);
  for (let face = 0; face < faces.count; face++) {
    if (faces.isOpen[face]) continue;
    const facetCount = countFacets(faces, face);
    let isBare = facetCount % 2 === 1;
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      const cell = members[at];
      if (faces.places[cell] !== NONE) continue;
      if (facetCount > 0 && !marking?.values[cell * marking.size]) continue;
      isShown[cell] = 1;
      isBare = false;
    }
    if (isBare) isShown[firstOf(faces, face, 'facet')] = 1;
  }
  return isShown;
}

/** Like `boundaryOfPiece`. */
export function skinOfPiece(
  mesh: Mesh,
  open: Uint8Array,
  options: SkinOptions,
): { settled: Submesh; carried: Submesh } {
  const faces = facesOf(mesh, open, 3, AS_GIVEN);
  const shown = toBlocks(
    withoutPlaces(selectCells(faces.cells, indicesWhere(shownCells(faces, options)))),
  );
  const wires = mesh.cells.filter(({ type }) => dimensionOf(type) < 2);
  const isCarried = new Uint8Array(faces.places.length);
  for (const face of indicesWhere(faces.isOpen)) flagFace(faces, face, isCarried);
  return {
    settled: cutOut(mesh, [...wires, ...shown], unusedVertices(mesh)),
    carried: cutOut(mesh, toBlocks(selectCells(faces.cells, indicesWhere(isCarried)))),
  };
}

/** A whole mesh with its solids, if it has any, replaced by their skin, which gets their attributes. */
export function withoutSolids(mesh: Mesh, faceMark?: string): Mesh {
  if (!hasSolids(mesh)) return mesh;
  const open = new Uint8Array(countVertices(mesh));
  return withoutNumbers(skinOfPiece(withCellNumbers(mesh), open, { faceMark }).settled.mesh);
}

/** The mesh without the face cells that would give way to its solids. */
export function withoutFacesOnSolids(mesh: Mesh, faceMark?: string): Mesh {
  if (!hasSolids(mesh) || blocksOfDimension(mesh, 2).length === 0) return mesh;
  const faces = facesOf(withCellNumbers(mesh), new Uint8Array(countVertices(mesh)), 3, AS_GIVEN);
  const isShown = shownCells(faces, { faceMark }).filter((_, cell) => faces.places[cell] === NONE);
  let end = 0;
  const cells = mesh.cells.map((block) => {
    if (dimensionOf(block.type) !== 2) return block;
    return selectCells(block, indicesWhere(isShown.subarray(end, (end += blockLength(block)))));
  });
  return { ...mesh, cells };
}
