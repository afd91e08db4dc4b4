// A shell is a set of the skin's faces that edges connect, and a fragment is what one chunk has of
// it. The faces look away from the solid, so a shell without a positive volume is a cavity.
import {
  Growable,
  blockLength,
  concatCells,
  createAttribute,
  findAttribute,
  findRoot,
  gatherRows,
  range,
  unite,
  type CellBatch,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { normalAlong } from '@meshpipe/geometry/internal';
import { localEntities } from '../tables/local-entities.js';
import { keysOf, numberRows, rowOfEach, type Rows } from '../tables/rows.js';
import { PARENT_CELL, PARENT_FACE, PARENT_VERTEX, replaceAttributes } from './attributes.js';

/** A fragment is a row: its volume, and the least parent cell and face, which order the shells. */
const VOLUME = 0;
const CELL = 1;
const FACE = 2;
export const FRAGMENT_ROW = 3;

export interface Fragments {
  /** Of each face, block after block. */
  readonly fragmentOf: Uint32Array;
  readonly rows: Float64Array;
  /** The two vertices of each edge of each face, and that face. */
  readonly edges: Rows['indices'];
  readonly faceOfEdge: Uint32Array;
}

/**
 * Each cone counts a little less than it is, by more than a sum can be off. So a shell with no
 * volume, such as a crack, is a cavity in whatever order its cones are added.
 */
const ROUNDING_MARGIN = 1e-10;

/** Of the cone from `apex` to a fan of the face. */
function coneVolume(
  points: Positions,
  { offsets, indices }: Rows,
  face: number,
  apex: Float64Array,
) {
  const first = indices[offsets[face]];
  let sum = 0;
  for (let at = offsets[face] + 2; at < offsets[face + 1]; at++) {
    for (let axis = 0; axis < 3; axis++) {
      const normal = normalAlong(points, first, indices[at - 1], indices[at], axis);
      const term = normal * (points[3 * first + axis] - apex[axis]);
      sum += term - ROUNDING_MARGIN * Math.abs(term);
    }
  }
  return sum / 6;
}

/** Adds a part to the row that starts at `to`. */
function addPart(rows: Float64Array, to: number, volume: number, cell: number, face: number): void {
  rows[to + VOLUME] += volume;
  if ((cell - rows[to + CELL] || face - rows[to + FACE]) >= 0) return;
  rows[to + CELL] = cell;
  rows[to + FACE] = face;
}

/**
 * @param skin Has cells, and the maps to its parent.
 * @param apex The same for every chunk, and near the mesh so that the volumes keep their digits.
 */
export function findFragments(skin: Mesh, apex: Float64Array): Fragments {
  const cells = concatCells<CellBatch>(skin.cells);
  const edges = localEntities({ cells, dimension: 1 });
  const faceOfEdge = rowOfEach(edges.starts);
  const { numbers, firsts } = numberRows(keysOf(edges.rows));
  const parents = range(0, blockLength(cells));
  for (let edge = 0; edge < numbers.length; edge++) {
    unite(parents, faceOfEdge[edge], faceOfEdge[firsts[numbers[edge]]]);
  }
  const outlines = localEntities({ cells, dimension: 2 }).rows;
  const [parentCells, parentFaces] = [PARENT_CELL, PARENT_FACE].map(
    (name) => findAttribute(cells.cellAttributes, name)?.values ?? [],
  );
  const fragmentOf = new Uint32Array(parents.length);
  const rows = new Growable(new Float64Array(64));
  for (let face = 0; face < parents.length; face++) {
    const root = findRoot(parents, face);
    fragmentOf[face] = root === face ? rows.length / FRAGMENT_ROW : fragmentOf[root];
    if (root === face) rows.append([0, Infinity, 0]);
    const volume = coneVolume(skin.positions, outlines, face, apex);
    addPart(
      rows.values,
      FRAGMENT_ROW * fragmentOf[face],
      volume,
      parentCells[face],
      parentFaces[face],
    );
  }
  return { fragmentOf, rows: rows.view(), edges: edges.rows.indices, faceOfEdge };
}

export interface Shells {
  /** The number of each fragment's shell. */
  readonly numbers: Int32Array;
  readonly outerShells: number;
  readonly cavities: number;
}

/** @param parents A union-find of the fragments. @param rows Theirs, which it changes. */
export function numberShells(rows: Float64Array, parents: Uint32Array): Shells {
  const rootOf = range(0, parents.length).map((fragment) => findRoot(parents, fragment));
  for (let fragment = 0, at = 0; fragment < rootOf.length; fragment++, at += FRAGMENT_ROW) {
    if (rootOf[fragment] === fragment) continue;
    addPart(
      rows,
      FRAGMENT_ROW * rootOf[fragment],
      rows[at + VOLUME],
      rows[at + CELL],
      rows[at + FACE],
    );
  }
  const read = (root: number, column: number): number => rows[FRAGMENT_ROW * root + column];
  const roots = rootOf
    .filter((root, fragment) => root === fragment)
    .sort((a, b) => read(a, CELL) - read(b, CELL) || read(a, FACE) - read(b, FACE));
  const numbers = new Int32Array(parents.length);
  let [outerShells, cavities] = [0, 0];
  for (const root of roots) numbers[root] = read(root, VOLUME) > 0 ? ++outerShells : -++cavities;
  return { numbers: gatherRows(numbers, 1, rootOf), outerShells, cavities };
}

/** Adds each face's shell, and takes the maps away unless they were asked for. */
export function withShells(skin: Mesh, shellOf: Int32Array, keepsMaps: boolean): Mesh {
  const isKept = ({ name }: { name: string }): boolean =>
    keepsMaps || ![PARENT_VERTEX, PARENT_CELL, PARENT_FACE].includes(name);
  let end = 0;
  const cells = skin.cells.map((block) => {
    const shell = createAttribute('shell', 1, shellOf.slice(end, (end += blockLength(block))));
    return {
      ...block,
      cellAttributes: replaceAttributes(block.cellAttributes.filter(isKept), [shell]),
    };
  });
  return { ...skin, vertexAttributes: skin.vertexAttributes.filter(isKept), cells };
}
