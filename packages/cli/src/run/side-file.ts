import { writeOutput } from '@meshpipe/formats/internal';
import { Job, type StageOptions } from '@meshpipe/stream/internal';
import { PIPE, usageError } from '../line/step.js';

type Parts = AsyncIterable<Uint8Array>;

/**
 * Opens a file that a command writes beside its product, so that a bad path fails before the work.
 * @returns What fills it, once, and gives it its name.
 */
export function openSideFile(
  path: string,
  options: StageOptions,
): Promise<(parts: Parts) => Promise<void>> {
  if (path === PIPE) throw usageError('only the product can go to standard output; name a file');
  return new Promise((onOpen, onFailure) => {
    async function* awaited(): Parts {
      yield* await new Promise<Parts>((deliver) => {
        onOpen((parts) => {
          deliver(parts);
          return written;
        });
      });
    }
    const written = Job.run(options, (job) => writeOutput(job, path, awaited()));
    written.catch(onFailure);
  });
}

type Batches = AsyncIterable<Float64Array>;

async function* numberLines(batches: Batches): Parts {
  for await (const batch of batches) yield Buffer.from(`${batch.join('\n')}\n`);
}

/** A side file of one number a line, if there is a `path`. The result suits a stage's `onMap`. */
export async function openMapFile(
  path: string | undefined,
  options: StageOptions,
): Promise<((batches: Batches) => Promise<void>) | undefined> {
  if (path === undefined) return undefined;
  const write = await openSideFile(path, options);
  return (batches) => write(numberLines(batches));
}
