// The boundary of one piece of a mesh. A face with a vertex that no other piece has is settled at
// once. The cells of any other face are carried, until they are all in one piece.
import {
  Growable,
  NONE,
  blockLength,
  countCells,
  createAttribute,
  dimensionOf,
  gatherRows,
  indicesWhere,
  joinBlocks,
  membersOf,
  range,
  selectCells,
  MeshCutter,
  type CellBlock,
  type KeyIndex,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import { crowdedFaceError } from '@meshpipe/geometry/internal';
import { PARENT_VERTEX, attributesOf, replaceAttributes, type Chosen } from './attributes.js';
import { blocksOfDimension, countFacets, facesOf, firstOf, flagFace, type Faces } from './faces.js';
import { materialsOf, toBlocks } from './facets.js';
import { orientFlatCells } from './flat-cells.js';
import type { BoundaryCounts, BoundarySettings } from './options.js';

export interface PieceSettings extends BoundarySettings {
  /** The highest in the whole mesh, from 1. */
  readonly dimension: number;
}

/** Shells are ordered by the maps. Points count as marks on no lines, so they are dropped. */
export function pieceSettings(settings: BoundarySettings, dimension: number): PieceSettings {
  return { ...settings, maps: settings.maps || settings.shells, dimension: Math.max(1, dimension) };
}

export interface BoundaryPiece {
  readonly settled: Submesh;
  readonly carried: Submesh;
  readonly summary: BoundaryCounts;
}

/** The blocks, which are over the vertices of `mesh`, with only the vertices that they use. */
export function cutOut(mesh: Mesh, blocks: CellBlock[], extraVertices?: Uint32Array): Submesh {
  const cells = joinBlocks(blocks);
  const everyCell = cells.map((block) => range(0, blockLength(block)));
  return new MeshCutter({ ...mesh, cells }).cut(everyCell, extraVertices);
}

const isWaiting = ({ places, numbers }: Faces, waiting: KeyIndex, cell: number): boolean =>
  places[cell] !== NONE && waiting.has(numbers[cell]);

/** 1 for each face that is open, or belongs to a flat solid that waits. */
function deferredFaces(faces: Faces, waiting: KeyIndex): Uint8Array {
  const { isOpen, groups } = faces;
  if (waiting.size === 0) return isOpen;
  const waits = (cell: number): boolean => isWaiting(faces, waiting, cell);
  return isOpen.map((open, face) => open || Number(membersOf(groups, face).some(waits)));
}

function checkUncrowded(mesh: Mesh, faces: Faces, settled: Uint32Array): void {
  const crowded = settled.find((face) => countFacets(faces, face) > 2);
  if (crowded === undefined) return;
  const { offsets, indices } = faces.outlines;
  const facet = firstOf(faces, crowded, 'facet');
  throw crowdedFaceError(mesh, indices.subarray(offsets[facet], offsets[facet + 1]));
}

/** A face with one facet is on the boundary. An interface is seen from its least material. */
function choose(faces: Faces, settled: Uint32Array, interfaces: boolean): Chosen {
  const materials = (interfaces && materialsOf(faces.cells)) || new Uint8Array(faces.places.length);
  const descending = new Float64Array(materials.length);
  for (let cell = 0; cell < materials.length; cell++) descending[cell] = -materials[cell];
  const facets = new Growable(new Uint32Array(64));
  const neighbors = new Growable(new Uint32Array(64));
  const marks = new Growable(new Int32Array(64));
  for (let i = 0; i < settled.length; i++) {
    const face = settled[i];
    const facet = firstOf(faces, face, 'facet', materials);
    if (facet === NONE) continue;
    const neighbor = firstOf(faces, face, 'facet', descending);
    if (neighbor === facet && countFacets(faces, face) > 1) continue;
    facets.push(facet);
    neighbors.push(neighbor);
    marks.push(firstOf(faces, face, 'mark'));
  }
  return { facets: facets.view(), neighbors: neighbors.view(), marks: marks.view() };
}

function withParentVertices({ mesh, sources }: Submesh): Submesh {
  const numbers = mesh.vertexNumbers?.slice() ?? Float64Array.from(sources);
  const map = createAttribute(PARENT_VERTEX, 1, numbers, 'inherit');
  const vertexAttributes = replaceAttributes(mesh.vertexAttributes, [map]);
  return { mesh: { ...mesh, vertexAttributes }, sources };
}

/** The facets and marks of the deferred faces. A flat solid that waits goes in place of its facets. */
function carriedCells(faces: Faces, deferred: Uint32Array, waiting: KeyIndex): Uint32Array {
  const isCarried = new Uint8Array(faces.places.length);
  for (const face of deferred) flagFace(faces, face, isCarried);
  const carried = indicesWhere(isCarried);
  return waiting.size > 0 ? carried.filter((cell) => !isWaiting(faces, waiting, cell)) : carried;
}

function countMarks(places: Int32Array): number {
  let count = 0;
  for (let cell = 0; cell < places.length; cell++) if (places[cell] === NONE) count++;
  return count;
}

function waitingSolids(mesh: Mesh, waiting: KeyIndex): CellBlock[] {
  if (waiting.size === 0) return [];
  return blocksOfDimension(mesh, 3).map((block) => {
    const waits = (cell: number): boolean => waiting.has(block.cellNumbers?.[cell] ?? NONE);
    return selectCells(block, range(0, blockLength(block)).filter(waits));
  });
}

/** @param mesh Its cells have numbers. */
export function boundaryOfPiece(
  mesh: Mesh,
  open: Uint8Array,
  settings: PieceSettings,
): BoundaryPiece {
  const { dimension, interfaces } = settings;
  const faces = facesOf(mesh, open, dimension, { outward: true, interfaces });
  const { isTurned, turnedCount, waiting } = orientFlatCells(faces);
  const isDeferred = deferredFaces(faces, waiting);
  const settledFaces = indicesWhere(isDeferred, 0);
  // Many faces may meet at an edge and many lines at a vertex, but a face has only two sides.
  if (dimension === 3) checkUncrowded(mesh, faces, settledFaces);

  const chosen = choose(faces, settledFaces, interfaces);
  const result = {
    ...selectCells(faces.cells, chosen.facets),
    cellAttributes: attributesOf(faces, chosen, settings),
  };
  const settled = cutOut(mesh, toBlocks(result, gatherRows(isTurned, 1, chosen.facets)));
  const carried = carriedCells(faces, indicesWhere(isDeferred), waiting);
  const carriedBlocks = toBlocks(
    selectCells(faces.cells, carried),
    gatherRows(isTurned, 1, carried),
  );

  const interfaceFaces = chosen.facets.filter((facet, i) => facet !== chosen.neighbors[i]).length;
  const markedFaces = chosen.marks.filter((mark) => mark !== NONE).length;
  const settledMarks = countMarks(faces.places) - countMarks(gatherRows(faces.places, 1, carried));
  const lower = mesh.cells.filter(({ type }) => dimensionOf(type) < dimension - 1);
  return {
    settled: settings.maps ? withParentVertices(settled) : settled,
    carried: cutOut(mesh, [...carriedBlocks, ...waitingSolids(mesh, waiting)]),
    summary: {
      boundaryFaces: chosen.facets.length - interfaceFaces,
      interfaceFaces,
      markedFaces,
      turnedCells: faces.turnedCells + turnedCount,
      droppedCells: countCells({ ...mesh, cells: lower }) + settledMarks - markedFaces,
    },
  };
}
