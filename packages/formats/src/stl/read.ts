import type { Job } from '@meshpipe/stream/internal';
import type { MeshSource, ReadSettings } from '../format.js';
import type { Input } from '../io/input.js';
import { isTextStl } from './format.js';

export async function read(
  job: Job,
  input: Input,
  { weld = true }: ReadSettings,
): Promise<MeshSource> {
  const soup = isTextStl(input)
    ? await (await import('./read-text.js')).readText(job, input)
    : await (await import('./read-binary.js')).readBinary(job, input, weld);
  if (!weld) return { listing: soup };
  const { weldListing } = await import('@meshpipe/repair/internal');
  return { listing: (await weldListing(job, soup)).listing };
}
