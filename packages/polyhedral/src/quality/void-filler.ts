// The inside of a scanned surface is a void, and the first vertex there would replace tetrahedra all
// over it: more than a chunk holds. So a sample of the points is refined in memory, and the vertices
// that this puts far from all of them join the cloud before it is meshed.
import {
  KeyIndex,
  NONE,
  cloudOf,
  concatVertices,
  countVertices,
  indicesWhere,
  randomAt,
  range,
  selectVertices,
  type Mesh,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import type { Chunk, Job, PieceStore } from '@meshpipe/stream/internal';
import { tetrahedraOfPoints } from '../delaunay/tetrahedra-of-points.js';
import { flagNeighbours } from './active-cells.js';
import type { Goal } from './goal.js';
import { Refiner } from './refiner.js';

const SAMPLE_SIZE = 8192;
const MOST_TETRAHEDRA = 250_000;
const BYTES = 100 * MOST_TETRAHEDRA;
/** Along each axis, so that three make a key. */
const CELLS = 2 ** 17;

async function drawSample(job: Job, store: PieceStore<Chunk>): Promise<Vertices> {
  const share = SAMPLE_SIZE / store.elements;
  const parts: Vertices[] = [];
  for (const { mesh } of store.pieces) {
    const points = cloudOf(mesh);
    const chosen = range(0, countVertices(points)).filter((i) => randomAt(parts.length, i) < share);
    parts.push(selectVertices(points, chosen));
    await job.checkpoint();
  }
  return concatVertices(parts);
}

/** The vertices that refinement adds and that share no edge with a point of the sample. */
function distantVertices(sample: Vertices, corners: Vertices, goal: Goal): Vertices {
  const vertices = concatVertices([sample, corners]);
  const start = tetrahedraOfPoints(vertices);
  const refiner = new Refiner(vertices, start.corners, start.twins, goal);
  refiner.run(MOST_TETRAHEDRA);
  const mesh = refiner.finish();
  const isNear = new Uint8Array(countVertices(mesh)).fill(1, 0, countVertices(sample));
  flagNeighbours(mesh.cells[0].indices, isNear);
  isNear.fill(1, 0, countVertices(vertices));
  return selectVertices(mesh, indicesWhere(isNear, 0));
}

function cellOf(box: Float64Array, positions: Positions, vertex: number): number {
  let key = 0;
  for (let axis = 0; axis < 3; axis++) {
    const share = (positions[3 * vertex + axis] - box[axis]) / (box[3 + axis] - box[axis]);
    key = CELLS * key + Math.floor(share * (CELLS - 1));
  }
  return key;
}

/** Drops those at or beside a point that the sample missed. */
async function keepApart(job: Job, store: PieceStore<Chunk>, added: Vertices, { box }: Goal) {
  const all = range(0, countVertices(added));
  const cells = KeyIndex.of(
    Float64Array.from(all, (vertex) => cellOf(box, added.positions, vertex)),
  );
  const isTaken = new Uint8Array(cells.size);
  for (const { mesh } of store.pieces.borrow()) {
    for (let vertex = 0; vertex < countVertices(mesh); vertex++) {
      const cell = cells.find(cellOf(box, mesh.positions, vertex));
      if (cell !== NONE) isTaken[cell] = 1;
    }
    await job.checkpoint();
  }
  const isFree = (vertex: number) => !isTaken[cells.find(cellOf(box, added.positions, vertex))];
  return selectVertices(added, all.filter(isFree));
}

/**
 * Points for the voids of a cloud, with interpolated attributes.
 * @param corners All eight of the box.
 */
export async function fillVoids(
  job: Job,
  store: PieceStore<Chunk>,
  corners: Vertices,
  goal: Goal,
): Promise<Mesh> {
  const release = job.reserve(BYTES, 'a sample of the points');
  const distant = distantVertices(await drawSample(job, store), corners, goal);
  release();
  return { ...(await keepApart(job, store, distant, goal)), cells: [] };
}
