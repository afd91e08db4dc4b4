import {
  concatArrays,
  countVertices,
  findRoot,
  range,
  selectVertices,
  type Submesh,
} from '@meshpipe/core/internal';
import { isFaceBlock } from '@meshpipe/topology/internal';
import { withCutMarks } from '../holes/cut-marks.js';
import { countFans } from './fans.js';
import { storedVerticesOf } from './stored-vertices.js';
import type { Surface } from './surface.js';

/** The corners of each fan of one vertex. */
type Fans = number[][];

export interface SplitCounts {
  readonly copies: number;
  /** The copies that only undo the weld. */
  readonly restored: number;
}

/** The vertices with several fans. Fans come in the order of their first faces in the whole mesh. */
function findPinches(surface: Surface, fans: Uint32Array, numbers: Float64Array) {
  const { mesh, sides, wholeVertices } = surface;
  const { origins, cellOf } = sides;
  const counts = countFans(sides, fans, countVertices(mesh));
  const corners: number[] = [];
  for (let corner = 0; corner < origins.length; corner++) {
    if (origins[corner] < wholeVertices && counts[origins[corner]] > 1) corners.push(corner);
  }
  corners.sort((a, b) => numbers[cellOf[a]] - numbers[cellOf[b]] || a - b);
  const cornersOfFan = new Map<number, number[]>();
  const pinches = new Map<number, Fans>();
  for (const corner of corners) {
    const root = findRoot(fans, corner);
    let fan = cornersOfFan.get(root);
    if (!fan) {
      cornersOfFan.set(root, (fan = []));
      if (!pinches.get(origins[corner])?.push(fan)) pinches.set(origins[corner], [fan]);
    }
    fan.push(corner);
  }
  return pinches;
}

function isAsStored(fans: Fans, stored: ArrayLike<number>): boolean {
  const isUnmixed = fans.every((fan) => fan.every((corner) => stored[corner] === stored[fan[0]]));
  return isUnmixed && new Set(fans.map(([corner]) => stored[corner])).size === fans.length;
}

/**
 * Gives each fan a vertex of its own. Wires and points stay with the first.
 * @param owned 1 for each whole vertex that is counted here.
 */
export function splitVertices(
  surface: Surface,
  fans: Uint32Array,
  numbers: Float64Array,
  owned: Uint8Array,
): SplitCounts & { split?: Submesh } {
  const { mesh, sides } = surface;
  const pinches = findPinches(surface, fans, numbers);
  const counts = { copies: 0, restored: 0 };
  if (pinches.size === 0) return counts;
  const stored = storedVerticesOf(mesh);
  const vertexCount = countVertices(mesh);
  const origins = sides.origins.slice();
  const copied: number[] = [];
  for (const [vertex, ofVertex] of pinches) {
    for (const fan of ofVertex.slice(1)) {
      for (const corner of fan) origins[corner] = vertexCount + copied.length;
      copied.push(vertex);
    }
    if (!owned[vertex]) continue;
    counts.copies += ofVertex.length - 1;
    if (stored && isAsStored(ofVertex, stored)) counts.restored += ofVertex.length - 1;
  }
  const sources = concatArrays([range(0, vertexCount), Uint32Array.from(copied)]);
  let end = 0;
  const cells = mesh.cells.map((block) => {
    if (!isFaceBlock(block)) return block;
    return { ...block, indices: origins.subarray(end, (end += block.indices.length)) };
  });
  const vertices = selectVertices(withCutMarks(mesh, pinches.keys()), sources);
  return { ...counts, split: { mesh: { ...mesh, ...vertices, cells }, sources } };
}
