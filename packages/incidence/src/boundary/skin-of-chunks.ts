import { withoutNumbers, type Mesh } from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import { peek, runSweep, type Chunk, type Job, type Sequence } from '@meshpipe/stream/internal';
import { sweepSkin } from './sweeps.js';

/** `withoutSolids` for a stream: meshes that together are its result. */
export async function* skinOfChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  faceMark?: string,
): AsyncGenerator<Mesh> {
  const [, all] = await peek(chunks);
  const rest = all[Symbol.asyncIterator]();
  // A face that lies on a solid is in that solid's chunk, so the chunks before the first need no work.
  let next = await rest.next();
  for (; !next.done && !hasSolids(next.value.mesh); next = await rest.next()) yield next.value.mesh;
  if (next.done) return;

  async function* remaining(): AsyncGenerator<Chunk> {
    for (; !next.done; next = await rest.next()) {
      yield { ...next.value, mesh: withoutNumbers(next.value.mesh) };
    }
  }
  const sweep = { name: 'finding the skin', task: sweepSkin, options: { faceMark } };
  for await (const { mesh } of runSweep(job, remaining(), sweep)) yield mesh;
}
