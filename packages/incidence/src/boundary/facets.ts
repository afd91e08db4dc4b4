// A facet is a side made into a cell of its own, so that it can travel without its parent. It has
// the parent's attributes and number, and its place in the parent as a scratch attribute.
import {
  NONE,
  blockLength,
  countWhere,
  dimensionOf,
  findAttribute,
  gatherAttributes,
  gatherRows,
  indicesWhere,
  reverseCells,
  scratchAttribute,
  scratchName,
  splitByType,
  type CellBlock,
  type Cells,
  type Mesh,
  type TypedArray,
} from '@meshpipe/core/internal';
import { solidVolumes, tetraVolume } from '@meshpipe/geometry/internal';
import { localEntities } from '../tables/local-entities.js';
import { LABEL } from './options.js';
import { withTypes } from './side-types.js';
import { exposedSides, type Sides } from './sides.js';

/** The place plus one, so that a face of the input, which lacks it, reads as 0. */
const PLACE = 'place';
const TURN = 'turn';

function lessOne(stored: TypedArray): Int32Array {
  const places = new Int32Array(stored);
  for (let facet = 0; facet < places.length; facet++) places[facet]--;
  return places;
}

export function placesOf(facets: Cells): Int32Array {
  const stored = findAttribute(facets.cellAttributes, scratchName(PLACE))?.values;
  return stored ? lessOne(stored) : new Int32Array(blockLength(facets)).fill(NONE);
}

export function withoutPlaces<T extends Cells>(facets: T): T {
  const cellAttributes = facets.cellAttributes.filter(({ name }) => name !== scratchName(PLACE));
  return { ...facets, cellAttributes };
}

/** The first value of each cell's label, if the cells have any. */
export function materialsOf(cells: Cells): TypedArray | undefined {
  const label = findAttribute(cells.cellAttributes, LABEL);
  if (!label || label.size === 1) return label?.values;
  return label.values.filter((_, i) => i % label.size === 0);
}

/** One block for each type, with the flagged cells turned over. */
export function toBlocks(facets: Cells, isTurned?: Uint8Array): CellBlock[] {
  if (!isTurned?.includes(1)) return splitByType(facets) as CellBlock[];
  const cellAttributes = [...facets.cellAttributes, scratchAttribute(TURN, 1, isTurned)];
  return toBlocks({ ...facets, cellAttributes }).map((block) => {
    const flags = block.cellAttributes[block.cellAttributes.length - 1].values as Uint8Array;
    return reverseCells({ ...block, cellAttributes: block.cellAttributes.slice(0, -1) }, flags);
  });
}

export interface Handedness {
  readonly isInverted: Uint8Array;
  readonly isFlat: Uint8Array;
  /** For polyhedra: 1 for each face that runs against the first of its cell. */
  readonly isContrary?: Uint8Array;
}

function tetraVolumes(positions: Mesh['positions'], indices: Uint32Array, count: number) {
  const volumes = new Float64Array(count);
  const width = indices.length / count;
  for (let cell = 0; cell < count; cell++) {
    volumes[cell] = tetraVolume(positions, indices, width * cell);
  }
  return volumes;
}

function flagSigns(volumes: Float64Array, isInverted: Uint8Array, isFlat: Uint8Array): void {
  for (let cell = 0; cell < volumes.length; cell++) {
    if (volumes[cell] <= 0) (volumes[cell] < 0 ? isInverted : isFlat)[cell] = 1;
  }
}

export function handednessOf(mesh: Mesh, solids: CellBlock): Handedness {
  const { volumes, isContrary } =
    solids.type === 'tetra' || solids.type === 'tetra10'
      ? {
          volumes: tetraVolumes(mesh.positions, solids.indices, blockLength(solids)),
          isContrary: undefined,
        }
      : solidVolumes(solids, gatherRows(mesh.positions, 3, solids.indices));
  const isInverted = new Uint8Array(volumes.length);
  const isFlat = new Uint8Array(volumes.length);
  flagSigns(volumes, isInverted, isFlat);
  return { isInverted, isFlat, isContrary: isContrary?.includes(1) ? isContrary : undefined };
}

function sidesToTurn(solids: CellBlock, sides: Sides, hands: Handedness): Uint8Array {
  const isTurned = gatherRows(hands.isInverted, 1, sides.cells);
  if (!hands.isContrary) return isTurned;
  const { starts } = localEntities({ cells: solids, dimension: 2 });
  for (let side = 0; side < isTurned.length; side++) {
    isTurned[side] ^= hands.isContrary[starts[sides.cells[side]] + sides.places[side]];
  }
  return isTurned;
}

export interface FacetOptions {
  /** Turn the facets of solids outwards. */
  readonly outward: boolean;
  readonly interfaces: boolean;
}

export interface Facets {
  readonly blocks: CellBlock[];
  readonly turnedCells: number;
  /** The numbers of the solids with no volume, whose facets are as the solid lists them. */
  readonly flatCells: Float64Array;
}

/** @param parents Has `cellNumbers`. For `isWatched`, see `Interest`. */
export function facetsOf(
  mesh: Mesh,
  parents: CellBlock,
  isWatched: Uint8Array,
  { outward, interfaces }: FacetOptions,
): Facets {
  const hands =
    outward && dimensionOf(parents.type) === 3 ? handednessOf(mesh, parents) : undefined;
  const flat = hands ? indicesWhere(hands.isFlat) : new Uint32Array(0);
  const exposed = exposedSides(parents, {
    isWatched,
    isFlat: flat.length > 0 ? hands?.isFlat : undefined,
    materials: interfaces ? materialsOf(parents) : undefined,
  });
  const { cells, places, offsets, corners, typeCodes } = withTypes(exposed, parents.type);
  const numbers = parents.cellNumbers ?? new Float64Array(0);
  const facets: Cells = {
    type: 'mixed',
    typeCodes,
    offsets,
    indices: gatherRows(parents.indices, 1, corners),
    cellNumbers: gatherRows(numbers, 1, cells),
    cellAttributes: [
      ...gatherAttributes(parents.cellAttributes, cells),
      scratchAttribute(
        PLACE,
        1,
        places.map((place) => place + 1),
      ),
    ],
    cornerAttributes: gatherAttributes(parents.cornerAttributes, corners),
  };
  return {
    blocks: toBlocks(facets, hands && sidesToTurn(parents, exposed, hands)),
    turnedCells: hands ? countWhere(hands.isInverted) : 0,
    flatCells: gatherRows(numbers, 1, flat),
  };
}
