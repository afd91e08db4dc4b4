import { createStage } from '@meshpipe/stream/internal';
import { throughStages, tiny } from '../../../test/support/streams.js';

/** A streamed step, called like its kernel and run in the smallest chunks. */
export const inChunks = (step) => async (mesh, options) => {
  let report;
  const stage = createStage(tiny, (chunks, job) =>
    step(job, chunks, options, (figures) => (report = figures)),
  );
  return { mesh: await throughStages(mesh, stage), report };
};
