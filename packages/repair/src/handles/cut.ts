import {
  NONE,
  concatArrays,
  countVertices,
  range,
  selectVertices,
  type Mesh,
} from '@meshpipe/core/internal';
import { isFaceBlock } from '@meshpipe/topology/internal';
import { Faces } from '../holes/faces.js';
import { fillWalks } from '../holes/fill-walks.js';
import { findWalks } from '../holes/walks.js';

/**
 * How far each bank draws back towards its neighbours. Caps at one place would be welded into the
 * handle again by whoever reads them from an STL.
 */
const RETREAT = 1 / 4;

/** The corners of one vertex that lie on one side of a loop. The first starts an edge of it. */
type Bank = readonly number[];

/** The corners at `vertex` from its edge to `first` counter-clockwise to its edge to `last`. */
function fanBetween(faces: Faces, vertex: number, first: number, last: number): Bank | undefined {
  const start = faces.cornersAt(vertex).find((corner) => faces.target(corner) === first) ?? NONE;
  const fan: number[] = [];
  for (let corner = start; corner !== NONE; corner = faces.twins[faces.previous[corner]]) {
    if (corner === fan[0]) break;
    fan.push(corner);
    if (faces.source(corner) === last) return fan;
  }
  return undefined;
}

/** The left and the right bank at each vertex, unless the loop slips through a pinch. */
function banksOf(faces: Faces, loop: readonly number[]): Bank[] | undefined {
  const banks = loop.flatMap((vertex, i) => {
    const [before, after] = [loop[(i || loop.length) - 1], loop[(i + 1) % loop.length]];
    return [fanBetween(faces, vertex, after, before), fanBetween(faces, vertex, before, after)];
  });
  return banks.every((bank) => bank !== undefined) ? banks : undefined;
}

function retreat(faces: Faces, bank: Bank, axis: number): number {
  const at = (vertex: number): number => faces.positions[3 * vertex + axis];
  const place = at(faces.origins[bank[0]]);
  let pull = 0;
  for (const corner of bank)
    pull += at(faces.target(corner)) + at(faces.source(corner)) - 2 * place;
  return place + (RETREAT * pull) / (2 * bank.length);
}

/** Gives each right bank a copy of its vertex. */
function separate(mesh: Mesh, faces: Faces, banks: readonly Bank[]): Mesh {
  const oldCount = countVertices(mesh);
  const copied = range(0, banks.length / 2).map((i) => faces.origins[banks[2 * i][0]]);
  const vertices = selectVertices(mesh, concatArrays([range(0, oldCount), copied]));
  const indices = faces.sides.origins.slice();
  banks.forEach((bank, i) => {
    const vertex = i % 2 === 0 ? copied[i >> 1] : oldCount + (i >> 1);
    for (const corner of bank) indices[corner] = vertex;
    for (let axis = 0; axis < 3; axis++) {
      vertices.positions[3 * vertex + axis] = retreat(faces, bank, axis);
    }
  });
  let end = 0;
  const cells = mesh.cells.map((block) => {
    if (!isFaceBlock(block)) return block;
    return { ...block, indices: indices.subarray(end, (end += block.indices.length)) };
  });
  return { ...mesh, ...vertices, cells };
}

/**
 * Cuts along disjoint loops and caps both banks. The mesh must hold every face at their vertices.
 * Its vertices keep their indices, and the caps follow its cells.
 */
export function cutAndCap(
  mesh: Mesh,
  faces: Faces,
  loops: readonly (readonly number[])[],
): { mesh: Mesh; count: number } {
  const cuts = loops.map((loop) => banksOf(faces, loop)).filter((banks) => banks !== undefined);
  if (cuts.length === 0) return { mesh, count: 0 };
  const opened = separate(mesh, faces, cuts.flat());
  const done = new Uint8Array(faces.origins.length).fill(1);
  for (const [corner] of cuts.flat()) done[corner] = 0;
  const openedFaces = new Faces(opened);
  const { closed } = findWalks(openedFaces, { done, mostEdges: Infinity });
  // Faired caps would bulge into each other.
  const { mesh: grown, patches } = fillWalks(opened, openedFaces, closed, { refine: false });
  return { mesh: { ...grown, cells: [...grown.cells, patches] }, count: cuts.length };
}
