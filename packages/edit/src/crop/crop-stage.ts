import type { Duplex } from 'node:stream';
import { boundsOf, gapBetween, type Bounds } from '@meshpipe/core/internal';
import type { Chunk, StageOptions } from '@meshpipe/stream';
import {
  createStage,
  defineTask,
  filterChunks,
  joinSmallChunks,
  mapChunks,
  type MapInput,
} from '@meshpipe/stream/internal';
import { cropPart, resolveCrop, type CropOptions } from './crop-mesh.js';

export interface CropStageOptions extends CropOptions, StageOptions {}

export const cropChunk = defineTask(
  import.meta.url,
  'cropChunk',
  ({ mesh, options }: MapInput<Required<CropOptions>>) => cropPart(mesh, options),
);

function mayKeepSome({ box, invert }: Required<CropOptions>, bounds: Bounds): boolean {
  if (!invert) return gapBetween(box, bounds) === 0;
  return box.min.some(
    (least, axis) => bounds.min[axis] < least || bounds.max[axis] > box.max[axis],
  );
}

/** `cropMesh` for a stream of any size. */
export function crop(stageOptions: CropStageOptions): Duplex {
  const options = resolveCrop(stageOptions);
  return createStage<Chunk>(stageOptions, (chunks, job) => {
    const near = filterChunks(job, chunks, ({ mesh }) =>
      mayKeepSome(options, boundsOf(mesh.positions)),
    );
    return joinSmallChunks(job, mapChunks(job, near, cropChunk, options));
  });
}
