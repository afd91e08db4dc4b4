// Whether two instances of one mesh, each back in its own frame, can share a mesh again.
import {
  KeyIndex,
  NONE,
  boundsOf,
  convertArray,
  countCells,
  countVertices,
  diagonalOf,
  findAttribute,
  type Attribute,
  type Mesh,
  type TypedArray,
} from '@meshpipe/core/internal';
import { TreeProbe, buildTriangleTree } from '@meshpipe/geometry/internal';
import type { Origin } from './scene-asset.js';
import { MATERIAL, NODE, attributeNames } from './semantics.js';

/** The rounding of a trip to the world and back, as a share of the size. */
const NOISE = 1e-6;
/** How far apart two simplified instances may lie, as a share of the diagonal. */
const MOST_GAP = 0.05;
const MOST_CELL_RATIO = 1.5;

function areClose(a: TypedArray, b: TypedArray, slack: number): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!(Math.abs(a[i] - b[i]) <= slack)) return false;
  return true;
}

function haveEqualValues(a: readonly Attribute[], b: readonly Attribute[]): boolean {
  return a.every(({ name, values }, i) => name === NODE || areClose(values, b[i].values, NOISE));
}

/** Both are parts of one mesh, and so list the same attributes. */
export function areEqual(a: Mesh, b: Mesh): boolean {
  return (
    a.cells.length === b.cells.length &&
    areClose(a.positions, b.positions, NOISE * diagonalOf(boundsOf(a.positions))) &&
    a.cells.every((block, i) => {
      const other = b.cells[i];
      return (
        block.type === other.type &&
        areClose(block.indices, other.indices, 0) &&
        haveEqualValues(block.cellAttributes, other.cellAttributes) &&
        haveEqualValues(block.cornerAttributes, other.cornerAttributes)
      );
    }) &&
    haveEqualValues(a.vertexAttributes, b.vertexAttributes)
  );
}

/** What edge collapse keeps and cutting changes: the Euler characteristic and the materials. */
function invariantsOf(mesh: Mesh): string {
  const [{ indices, cellAttributes }] = mesh.cells;
  const count = countVertices(mesh);
  const edges = new KeyIndex(indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const [a, b] = [indices[corner], indices[corner % 3 === 2 ? corner - 2 : corner + 1]];
    edges.add(Math.min(a, b) * count + Math.max(a, b));
  }
  const materials = Float64Array.from(new Set(findAttribute(cellAttributes, MATERIAL)?.values));
  return [count - edges.size + countCells(mesh), ...materials.sort()].join();
}

function liesNear({ positions }: Mesh, other: Mesh, gap: number): boolean {
  const surface = convertArray(other.positions, 'float64') as Float64Array;
  const tree = buildTriangleTree(surface, other.cells[0].indices);
  const probe = new TreeProbe();
  for (let at = 0; at < positions.length; at += 3) {
    probe.moveTo(positions[at], positions[at + 1], positions[at + 2], gap * gap);
    if (probe.search(tree, NONE, (gap * gap) / 2) === NONE) return false;
  }
  return true;
}

/**
 * Whether both seem to be `origin`, or simplifications of it and nothing else.
 * @param isKnown Whether the glTF had an attribute, which then cannot tell instances apart.
 */
export function areSimilar(
  a: Mesh,
  b: Mesh,
  origin: Origin,
  isKnown: (name: string) => boolean,
): boolean {
  const isSurface = ({ cells }: Mesh): boolean =>
    cells.length === 1 && cells[0].type === 'triangle';
  const [fewer, more] = [countCells(a), countCells(b)].sort((x, y) => x - y);
  if (!isSurface(a) || !isSurface(b) || !attributeNames(a).every(isKnown)) return false;
  if (findAttribute(a.cells[0].cellAttributes, 'color')) return false;
  // Many stages leave an instance whole and change only its order.
  const areWhole = fewer === origin.cells && more === origin.cells;
  if (!areWhole && (more >= origin.cells || more > MOST_CELL_RATIO * fewer)) return false;
  const gap = (areWhole ? NOISE : MOST_GAP) * diagonalOf(boundsOf(a.positions));
  return invariantsOf(a) === invariantsOf(b) && liesNear(a, b, gap) && liesNear(b, a, gap);
}
