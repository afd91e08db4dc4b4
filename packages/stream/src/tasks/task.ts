import {
  Growable,
  KeyIndex,
  MeshCutter,
  MeshpipeError,
  createMesh,
  keepSpecimen,
  type ErrorKind,
  type TypedArray,
} from '@meshpipe/core/internal';
import { clone, nest, unpack, type Packed } from '../parcel.js';

/** Where any thread finds a task: the URL of its module, and the name it is exported under. */
export interface TaskAddress {
  readonly module: string;
  readonly name: string;
}

/**
 * A synchronous function from plain data to plain data: numbers, strings, arrays, objects and
 * typed arrays. It gets a private copy of its input, on whatever thread it runs.
 */
export interface Task<Input, Output> extends TaskAddress {
  readonly run: (input: Input) => Output;
  /** An upper estimate of the bytes it uses, given the bytes of its input. */
  readonly memory: (input: Input, inputBytes: number) => number;
  /** Set when `run` holds what cannot travel, such as a user's function. No worker gets it. */
  readonly isLocal?: boolean;
}

/** Enough for a task that makes a few arrays the size of its input. */
const USUAL_EXPANSION = 4;

/**
 * @example
 * export const snapChunk = defineTask(import.meta.url, 'snapChunk', (input: Input) => …);
 */
export function defineTask<Input, Output>(
  module: string,
  name: string,
  run: (input: Input) => Output,
  memory: Task<Input, Output>['memory'] = (_, inputBytes) => USUAL_EXPANSION * inputBytes,
): Task<Input, Output> {
  return { module, name, run, memory };
}

/** A user's error travels as data, so that it keeps its kind. A bug is thrown. */
export type Reply<Output> =
  | { readonly output: Output }
  | { readonly failure: { readonly kind: ErrorKind; readonly message: string } };

/** Objects with the same fields, and next to no data. */
function hollow(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as TypedArray).subarray(0, 0);
  if (Array.isArray(value)) return value.slice(0, 1).map(hollow);
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, hollow(field)]));
}

function commonSpecimens(): object {
  return [new Growable(new Uint32Array(0)), new KeyIndex(), new MeshCutter(createMesh()), nest(0)];
}

/** Runs a task on this thread. The reply may refer to `request`, and is yet to be packed. */
export function execute<Input, Output>(
  task: Task<Input, Output>,
  request: Packed<Input>,
): Reply<Output> {
  try {
    const input = unpack(request);
    keepSpecimen(() => clone(hollow(input)), task);
    return { output: task.run(input) };
  } catch (error) {
    if (!(error instanceof MeshpipeError)) throw error;
    return { failure: { kind: error.kind, message: error.message } };
  } finally {
    keepSpecimen(commonSpecimens);
  }
}

export function openReply<Output>(bytes: Packed<Reply<Output>>): Output {
  const reply = unpack(bytes);
  if ('failure' in reply) throw new MeshpipeError(reply.failure.kind, reply.failure.message);
  return reply.output;
}

/** Runs tasks somewhere else than on the calling thread. */
export interface Executor {
  /** How many tasks it runs at once. */
  readonly width: number;
  /** Whether it has run this task before, and so has its code compiled. */
  knows(task: TaskAddress): boolean;
  /** It consumes `request`. */
  run(task: TaskAddress, request: Uint8Array): Promise<Uint8Array>;
  close(): Promise<void>;
}
