// A size function cannot travel to a worker, but the address of its module can.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { MeshpipeError } from '@meshpipe/core';
import type { RoundInput, Task } from '@meshpipe/stream/internal';
import type { SizeFunction } from '../options.js';
import type { Settings } from '../settings.js';

export interface SentSettings {
  readonly settings: Settings;
  /** The URL of a module whose default export is the size function. */
  readonly sizeModule?: string;
}

export function loadSizeFunction(url: string): SizeFunction {
  const path = fileURLToPath(url);
  // A task cannot wait for `import`.
  const loaded = createRequire(url)(path) as { default?: unknown };
  const size = loaded.default ?? loaded;
  if (typeof size === 'function') return size as SizeFunction;
  throw new MeshpipeError('usage', `${path} must have a size function as its default export`);
}

export function received({ settings, sizeModule }: SentSettings): Settings {
  return sizeModule ? { ...settings, size: loadSizeFunction(sizeModule) } : settings;
}

/** With a function, the same task on the calling thread. */
export function withSize<Options extends SentSettings, Output>(
  task: Task<RoundInput<Options>, Output>,
  size: SizeFunction | undefined,
): Task<RoundInput<Options>, Output> {
  if (!size) return task;
  const run = ({ options, ...input }: RoundInput<Options>): Output =>
    task.run({ ...input, options: { ...options, settings: { ...options.settings, size } } });
  return { ...task, run, isLocal: true };
}
