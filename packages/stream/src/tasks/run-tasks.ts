import type { Job } from '../job.js';
import { MIB, TASK_BYTES } from '../memory/budget.js';
import { recycleBytes } from '../memory/buffer-pool.js';
import { pack, type Packed } from '../parcel.js';
import type { Sequence } from '../sequences.js';
import { execute, openReply, type Reply, type Task } from './task.js';

/** Once every worker has a task, more are sent only while they total less than this for each. */
const QUEUED_BYTES_PER_WORKER = 6 * MIB;

interface Request<Input> {
  readonly bytes: Packed<Input>;
  /** What the task needs beyond a thread's fixed share. */
  readonly extraMemory: number;
}

interface Flight<Output> {
  readonly byteLength: number;
  readonly reply: Promise<Packed<Reply<Output>>>;
}

/** Fails as soon as the job ends, so that an abort does not wait for a long task. */
function whileRunning<T>(job: Job, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const forget = job.defer(() => reject(job.signal.reason));
    void work.then(resolve, reject).finally(forget);
  });
}

function dispatch<Input, Output>(
  job: Job,
  task: Task<Input, Output>,
  { bytes, extraMemory }: Request<Input>,
  isAlone: boolean,
): Promise<Packed<Reply<Output>>> {
  const { budget, executor } = job.engine;
  return budget.lend(extraMemory, 'a chunk of this size', () => {
    job.signal.throwIfAborted();
    const travels = executor && !task.isLocal && (!isAlone || executor.knows(task));
    if (travels) return whileRunning(job, executor.run(task, bytes));
    const reply = pack(execute(task, bytes));
    recycleBytes(bytes);
    return reply;
  });
}

/** Packs each input before it asks for the next, and tells whether it is the only one. */
async function* packRequests<Input, Output>(
  task: Task<Input, Output>,
  inputs: Sequence<Input>,
): AsyncGenerator<[Request<Input>, isAlone: boolean]> {
  let first: Request<Input> | undefined;
  let count = 0;
  for await (const input of inputs) {
    const bytes = pack(input);
    const extraMemory = Math.max(0, task.memory(input, bytes.length) - TASK_BYTES);
    if (++count === 1) {
      first = { bytes, extraMemory };
      continue;
    }
    if (first) yield [first, false];
    first = undefined;
    yield [{ bytes, extraMemory }, false];
  }
  if (first) yield [first, true];
}

async function* replies<Input, Output>(
  job: Job,
  task: Task<Input, Output>,
  inputs: Sequence<Input>,
): AsyncGenerator<Packed<Reply<Output>>> {
  const width = job.engine.executor?.width ?? 0;
  const flights: Flight<Output>[] = [];
  const landOldest = (): Flight<Output>['reply'] => flights.splice(0, 1)[0].reply;
  const isFull = (): boolean =>
    flights.length > 2 * width ||
    (flights.length > width &&
      flights.reduce((sum, { byteLength }) => sum + byteLength, 0) >
        (width + 1) * QUEUED_BYTES_PER_WORKER);

  for await (const [request, isAlone] of packRequests(task, inputs)) {
    await job.checkpoint();
    const flight = {
      byteLength: request.bytes.length,
      reply: dispatch(job, task, request, isAlone),
    };
    // A failure is reported in its turn, or never if the consumer stops first.
    flight.reply.catch(() => undefined);
    flights.push(flight);
    while (isFull()) yield landOldest();
  }
  while (flights.length > 0) yield landOldest();
}

/**
 * Runs `task` on each input, on all threads, and yields the outputs in the order of the inputs.
 * It reads only a few inputs ahead of its consumer, and has copied each before it asks for the
 * next. A lone input starts no worker.
 */
export async function* runTasks<Input, Output>(
  job: Job,
  task: Task<Input, Output>,
  inputs: Sequence<Input>,
): AsyncGenerator<Output> {
  for await (const reply of replies(job, task, inputs)) {
    await job.checkpoint();
    yield openReply(reply);
  }
}

/** Like `runTasks`, but an output's memory is used again once the next one is asked for. */
export async function* runTasksBorrowing<Input, Output>(
  job: Job,
  task: Task<Input, Output>,
  inputs: Sequence<Input>,
): AsyncGenerator<Output> {
  for await (const reply of replies(job, task, inputs)) {
    await job.checkpoint();
    yield openReply(reply);
    recycleBytes(reply);
  }
}

/** Like `runTasks`, for items that stay on this thread: yields each beside its task's output. */
export async function* runTasksWith<Item, Input, Output>(
  job: Job,
  task: Task<Input, Output>,
  items: Sequence<Item>,
  inputOf: (item: Item) => Input,
): AsyncGenerator<[Item, Output]> {
  const waiting: Item[] = [];
  async function* inputs(): AsyncGenerator<Input> {
    for await (const item of items) {
      waiting.push(item);
      yield inputOf(item);
    }
  }
  for await (const output of runTasks(job, task, inputs())) yield [waiting.splice(0, 1)[0], output];
}
