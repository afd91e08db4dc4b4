// What a kernel of the cloud driver sees and returns, and the task that stands round it.
import {
  MeshCutter,
  NONE,
  blockLength,
  concatMeshes,
  countVertices,
  gatherRows,
  keepVertices,
  numberRange,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { pieceOf, type Piece } from '../../chunks/chunk.js';
import { conformVertices } from '../../listing/listing-builder.js';
import type { MeshTotals } from '../../listing/listing.js';
import { TASK_BYTES } from '../../memory/budget.js';
import { nest, unpackAll, type Packed } from '../../parcel.js';
import { defineTask, type Task } from '../../tasks/task.js';

/** A box is six numbers: the least x, y and z, and then the greatest. */
export interface Surroundings {
  /** A box round the piece, perhaps endless, that has no other point strictly inside. */
  readonly room: Float64Array;
  /** A few boxes that hold all other points. None of those is within the piece's convex hull. */
  readonly elsewhere: Float64Array;
}

export interface CloudPiece extends Surroundings {
  /** All points of a region; or what some regions carried, cells included. */
  readonly mesh: Mesh;
  /** The memory that the kernel may use. */
  readonly bytes: number;
}

/** What a kernel returns when it needs more than it may use. It is run again, or refused. */
export interface Shortfall {
  readonly neededBytes: number;
  /** Starts the refusal. */
  readonly cause: string;
}

/** Cells are over the vertices of the piece. A point is kept only if a settled cell uses it. */
export interface CloudResult<Summary> {
  /** Cells that no point elsewhere can change. The driver overwrites their indices. */
  readonly settled: CellBlock;
  /** 1 for each point that may get more cells. With nothing elsewhere there must be none. */
  readonly isCarried: Uint8Array;
  /** Cells on the carried points, for the kernel alone: such as the rim of what is settled. */
  readonly notes: CellBlock;
  readonly summary: Summary;
}

export interface CloudInput extends Surroundings {
  /** In a join, their `vertexNumbers` are their keys. */
  readonly parts: readonly Packed<Mesh>[];
  readonly pointCount: number;
  /** After a shortfall. */
  readonly grantedBytes?: number;
  /** In the first round: the key of the first point, and the totals that all points conform to. */
  readonly fresh?: { readonly firstKey: number; readonly totals: MeshTotals };
}

export interface CloudOutput<Summary> {
  readonly settled?: { readonly parcel: Packed<Piece>; readonly keys: Float64Array };
  readonly carried: Packed<Mesh>;
  readonly carriedCount: number;
  readonly summary: Summary;
}

export interface CloudRetry {
  readonly retry: CloudInput;
  readonly cause: string;
}

export type CloudTask<Summary> = Task<CloudInput, CloudOutput<Summary> | CloudRetry>;

/** The parts, their join, the settled piece and its parcel. */
const COPIES_OF_POINTS = 5;

/** The piece, and the key of each point. */
function joinParts({ parts, fresh }: CloudInput): [Mesh, Float64Array] {
  const { vertexNumbers, ...mesh } = concatMeshes(parts.flatMap((part) => unpackAll(part)));
  if (!fresh) return [mesh, vertexNumbers ?? new Float64Array(0)];
  const keys = numberRange(fresh.firstKey, fresh.firstKey + countVertices(mesh));
  return [{ ...conformVertices(mesh, fresh.totals), cells: [] }, keys];
}

function keysWhere(keys: Float64Array, flags: Uint8Array): Float64Array {
  const kept = new Float64Array(keys.length);
  for (let i = 0; i < keys.length; i++) kept[i] = flags[i] ? keys[i] : NONE;
  return kept;
}

function settledPiece(mesh: Mesh, cells: CellBlock, keyOf: Float64Array) {
  if (blockLength(cells) === 0) return undefined;
  const part = new MeshCutter(mesh).adopt([cells]);
  const piece = pieceOf(part.mesh, gatherRows(keyOf, 1, part.sources));
  return { parcel: nest(piece), keys: piece.keys };
}

/**
 * Makes a task for `sweepCloud`; see `defineTask`.
 * @param bytesPerPoint An upper estimate of the kernel's own memory, its cells included.
 */
export function defineCloudSweep<Summary>(
  module: string,
  name: string,
  kernel: (piece: CloudPiece) => CloudResult<Summary> | Shortfall,
  bytesPerPoint: number,
): CloudTask<Summary> {
  const kernelBytes = ({ pointCount, grantedBytes }: CloudInput): number =>
    grantedBytes ?? Math.max(TASK_BYTES / 2, bytesPerPoint * pointCount);

  function run(input: CloudInput): CloudOutput<Summary> | CloudRetry {
    const [mesh, keys] = joinParts(input);
    const { room, elsewhere } = input;
    const result = kernel({ mesh, room, elsewhere, bytes: kernelBytes(input) });
    if ('neededBytes' in result) {
      return { retry: { ...input, grantedBytes: result.neededBytes }, cause: result.cause };
    }
    const { settled, isCarried, notes, summary } = result;
    const carried = keepVertices({ ...mesh, vertexNumbers: keys, cells: [notes] }, isCarried).mesh;
    // After the first round, any point may be in a piece that was settled before.
    const keyOf = input.fresh ? keysWhere(keys, isCarried) : keys;
    return {
      settled: settledPiece(mesh, settled, keyOf),
      carried: nest(carried),
      carriedCount: countVertices(carried),
      summary,
    };
  }
  const memory = (input: CloudInput, bytes: number): number =>
    COPIES_OF_POINTS * bytes + kernelBytes(input);
  return defineTask(module, name, run, memory);
}
