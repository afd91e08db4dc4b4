// What each chunk does in the passes of stage.ts. Its vertices have stream-wide numbers.
import {
  Growable,
  KeyIndex,
  NONE,
  findAttribute,
  flagsAt,
  indicesWhere,
  scratchAttribute,
  scratchName,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  cellsNear,
  defineSweep,
  defineTask,
  keepCells,
  starsOf,
  type SweepPiece,
  type SweepResult,
} from '@meshpipe/stream/internal';
import { settleOrCarry, withCornerScratch } from '../holes/carry.js';
import { Faces } from '../holes/faces.js';
import { LocalLoops } from './choose.js';
import { cutAndCap } from './cut.js';
import { findLoops, type Loop } from './loops.js';
import { measureSides, type SideTotals } from './options.js';
import { Paths } from './paths.js';
import { findRegions } from './regions.js';
import { signEdges } from './signatures.js';

const BITS = 'bits';
const BARRED = 'barred';
/** The rings, stars and bits of the corners. */
const FACES_EXPANSION = 12;

const memory = (_: unknown, inputBytes: number): number => FACES_EXPANSION * inputBytes;

function numbersOf({ vertexNumbers }: Mesh): Float64Array {
  if (!vertexNumbers) throw new Error('the search for handles needs numbered vertices');
  return vertexNumbers;
}

/** The regions of a chunk, between the loops, that touch a loop or another chunk. */
export interface Outline {
  readonly regionCount: number;
  /** Rows of the numbers that a corner runs from and to, its region, and the corner. */
  readonly contacts: Float64Array;
  readonly banks: { bank: number; region: number }[];
  readonly sides: SideTotals;
}

export const outlineRegions = defineTask(
  import.meta.url,
  'outlineRegions',
  (input: { mesh: Mesh; shared: Uint32Array; loops: readonly Loop[] }): Outline => {
    const [faces, numbers] = [new Faces(input.mesh), numbersOf(input.mesh)];
    const local = new LocalLoops(faces, input.loops, numbers);
    const isCut = local.cutCorners();
    const { regionOf } = findRegions(faces, isCut);
    const listed = new KeyIndex();
    const regionAt = (corner: number): number => listed.add(regionOf[faces.faceOf(corner)]);
    const isShared = flagsAt(input.shared, faces.vertexCount);
    const contacts = new Growable(new Float64Array(64));
    for (const corner of faces.borders) {
      const [from, to] = [faces.origins[corner], faces.target(corner)];
      if (isCut[corner] || !isShared[from] || !isShared[to]) continue;
      contacts.append([numbers[from], numbers[to], regionAt(corner), corner]);
    }
    const banks = local.banks().map(({ bank, corner }) => ({ bank, region: regionAt(corner) }));
    const sides = measureSides(faces);
    return { regionCount: listed.size, contacts: contacts.view(), banks, sides };
  },
  memory,
);

/** The faces alone, with their signatures as scratch. */
export const signChunk = defineTask(
  import.meta.url,
  'signChunk',
  ({ mesh, seams, seed }: { mesh: Mesh; seams: Float64Array; seed: number }): Mesh => {
    const { bits, barred } = signEdges(new Faces(mesh), seams, seed);
    const cells = mesh.cells.map((one) => ({ ...one, cellAttributes: [], cornerAttributes: [] }));
    const vertexAttributes = [scratchAttribute(BARRED, 1, barred)];
    return withCornerScratch({ ...mesh, vertexAttributes, cells }, BITS, bits);
  },
  memory,
);

/** A loop that leaves the piece is nowhere farther from an open vertex than half its length. */
function searchPiece({ mesh, open }: SweepPiece, longest: number): SweepResult<Loop[]> {
  const faces = new Faces(mesh);
  const bits = findAttribute(faces.cells.cornerAttributes, scratchName(BITS))?.values ?? [];
  const onBorder = findAttribute(mesh.vertexAttributes, scratchName(BARRED))?.values ?? [];
  const barred = open.map((isOpen, vertex) => isOpen | onBorder[vertex]);
  const numbers = numbersOf(mesh);
  const loops = findLoops(faces, { bits: Int32Array.from(bits), barred }, longest);
  const summary = loops.map((loop) => ({
    ...loop,
    vertices: loop.vertices.map((v) => numbers[v]),
  }));

  const isNear = new Uint8Array(open.length);
  const paths = new Paths(faces, new Uint8Array(open.length));
  paths.start(indicesWhere(open));
  for (let vertex; (vertex = paths.settleNext(longest / 2)) !== NONE;) isNear[vertex] = 1;
  return { summary, carried: keepCells(mesh, cellsNear(starsOf(mesh), isNear, 1)) };
}

export const sweepLoops = defineSweep(import.meta.url, 'sweepLoops', searchPiece, memory);

/** A loop waits until its faces are all here, and none of them waits for another loop. */
function cutPiece(piece: SweepPiece, loops: readonly Loop[]): SweepResult<number> {
  const faces = new Faces(piece.mesh);
  let ready = [...new LocalLoops(faces, loops, numbersOf(piece.mesh)).verticesOf.values()];
  const waits = new Uint8Array(faces.vertexCount);
  const facesAt = (vertex: number): number[] => faces.cornersAt(vertex).map((c) => faces.faceOf(c));
  const waitingFaces = new Set<number>();
  const isReady = (vertex: number): boolean =>
    vertex !== NONE && !piece.open[vertex] && !facesAt(vertex).some((f) => waitingFaces.has(f));
  for (let before = Infinity; ready.length < before;) {
    before = ready.length;
    ready = ready.filter((loop) => {
      if (loop.every(isReady)) return true;
      for (const vertex of loop.filter((one) => one !== NONE)) {
        waits[vertex] = 1;
        for (const face of facesAt(vertex)) waitingFaces.add(face);
      }
      return false;
    });
  }
  const { mesh, count } = cutAndCap(piece.mesh, faces, ready);
  return { ...settleOrCarry(piece, { mesh, waits }, piece.mesh.cells.length), summary: count };
}

export const sweepCuts = defineSweep(import.meta.url, 'sweepCuts', cutPiece, memory);
