// The entry of each worker thread.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { limitGarbage } from '../memory/garbage.js';
import { pack } from '../parcel.js';
import { Outbox } from './outbox.js';
import { execute, type Task, type TaskAddress } from './task.js';

export interface Order extends TaskAddress {
  readonly request: Uint8Array;
  readonly garbageLimit: number;
}

type AnyTask = Task<unknown, unknown>;
type TaskModule = Record<string, AnyTask | undefined>;

const modules = new Map<string, Promise<TaskModule>>();
const outbox = new Outbox();

async function findTask({ module, name }: TaskAddress): Promise<AnyTask> {
  if (!modules.has(module)) modules.set(module, import(module) as Promise<TaskModule>);
  const task = (await modules.get(module))?.[name];
  if (task?.name !== name) throw new Error(`${module} exports no task called ${name}`);
  return task;
}

export default async function serve(order: Order): Promise<unknown> {
  const task = await findTask(order);
  // The last reply must be on its way before this one can wait for the outbox.
  await nextTurn();
  limitGarbage(order.garbageLimit);
  const reply = pack(execute(task, order.request), (length) => outbox.claim(length));
  if (reply.buffer instanceof SharedArrayBuffer) return reply;
  const moved = { [transferableSymbol]: [reply.buffer], [valueSymbol]: reply };
  // piscina's types name these symbols differently from its exports.
  return move(moved as unknown as Parameters<typeof move>[0]);
}
