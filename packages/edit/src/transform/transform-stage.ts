import type { Duplex } from 'node:stream';
import { EMPTY_BOUNDS, boundsOf, uniteBounds } from '@meshpipe/core/internal';
import type { Chunk, StageOptions } from '@meshpipe/stream';
import {
  Shelf,
  createStage,
  defineTask,
  mapChunks,
  type Job,
  type MapInput,
} from '@meshpipe/stream/internal';
import { checkTransform, type TransformOptions } from './affine.js';
import { placeMesh, placementOf, type Placement } from './transform-mesh.js';

export interface TransformStageOptions extends TransformOptions, StageOptions {}

export const placeChunk = defineTask(
  import.meta.url,
  'placeChunk',
  ({ mesh, options }: MapInput<Placement>) => ({ mesh: placeMesh(mesh, options) }),
);

/** Spools chunks until no later one can change the placement. Mostly that is the first. */
async function settlePlacement(
  job: Job,
  chunks: AsyncIterator<Chunk>,
  options: TransformOptions,
): Promise<[Placement, Shelf<Chunk>]> {
  const held = new Shelf<Chunk>(job);
  let bounds = EMPTY_BOUNDS;
  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    const { positions } = next.value.mesh;
    held.push(next.value);
    bounds = uniteBounds(bounds, boundsOf(positions));
    const isWide = positions instanceof Float64Array && positions.length > 0;
    if (!options.center && (isWide || !placementOf(options, bounds).needsFloat64)) break;
    await job.checkpoint();
  }
  return [placementOf(options, bounds), held];
}

/** `transformMesh` for a stream of any size. It keeps the source's order. */
export function transform(options: TransformStageOptions): Duplex {
  checkTransform(options);
  return createStage<Chunk>(options, async function* (input, job) {
    const rest = input[Symbol.asyncIterator]();
    const [placement, held] = await settlePlacement(job, rest, options);
    async function* all(): AsyncGenerator<Chunk> {
      yield* held;
      held.dispose();
      yield* { [Symbol.asyncIterator]: () => rest };
    }
    yield* mapChunks(job, all(), placeChunk, placement);
  });
}
