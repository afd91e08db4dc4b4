// The weld joins all vertices at one place, also those that the file kept apart for a reason, as
// an earlier repair does. So each corner remembers its stored vertex, and cuts follow that.
import {
  KeyIndex,
  concatArrays,
  findAttribute,
  gatherRows,
  scratchAttribute,
  scratchName,
  type Cells,
  type Mesh,
} from '@meshpipe/core/internal';
import { edgesOf, isFaceBlock, type Edges, type Sides } from '@meshpipe/topology/internal';
import type { Surface } from './surface.js';

const STORED = 'stored vertex';

export function withStoredVertices<T extends Cells>(cells: T): T {
  const stored = scratchAttribute(STORED, 1, cells.indices.slice());
  return { ...cells, cornerAttributes: [...cells.cornerAttributes, stored] };
}

/** The stored vertex that each side starts at. Absent if nothing was welded. */
export function storedVerticesOf(mesh: Mesh): Uint32Array | Float64Array | undefined {
  const parts = mesh.cells
    .filter(isFaceBlock)
    .flatMap((block) => findAttribute(block.cornerAttributes, scratchName(STORED))?.values ?? []);
  return parts.length > 0 ? (concatArrays(parts) as Uint32Array | Float64Array) : undefined;
}

/** The edges as they were before the weld. */
export function storedEdgesOf(mesh: Mesh, sides: Sides): Edges | undefined {
  const stored = storedVerticesOf(mesh);
  if (!stored) return undefined;
  const index = new KeyIndex(stored.length);
  index.addAll(stored);
  const origins = index.findAll(stored);
  return edgesOf({ ...sides, origins, targets: gatherRows(origins, 1, sides.next) }, index.size);
}

/** The edges at which the weld has brought two borders together, so that they can be joined. */
export function countStitches({ mesh, sides, edges, wholeVertices }: Surface): number {
  const stored = storedEdgesOf(mesh, sides);
  if (!stored) return 0;
  const { starts, members } = edges.sides;
  let stitches = 0;
  for (let edge = 0; edge < edges.count && edges.ends[2 * edge] < wholeVertices; edge++) {
    let borders = 0;
    let forward = 0;
    for (let at = starts[edge]; at < starts[edge + 1]; at++) {
      const before = stored.edgeOf[members[at]];
      if (stored.sides.starts[before + 1] - stored.sides.starts[before] > 1) continue;
      borders++;
      if (sides.origins[members[at]] === edges.ends[2 * edge]) forward++;
    }
    const isPair = borders === 2 && starts[edge + 1] - starts[edge] === 2;
    if (isPair || (forward > 0 && forward < borders)) stitches++;
  }
  return stitches;
}
