import { countVertices } from '@meshpipe/core/internal';
import { Job, type Chunk, type Sequence, type StageOptions } from '@meshpipe/stream/internal';
import { surveyChunks } from '../survey/stage.js';
import { Inventory } from './inventory.js';
import { reportCosts, type StructuresOptions, type StructuresReport } from './structures-mesh.js';

async function* listing(chunks: Sequence<Chunk>, inventory: Inventory): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) {
    const { mesh, keys, closes } = chunk;
    // A shared vertex counts where its key is closed.
    inventory.add(mesh, countVertices(mesh) - keys.length + closes.length);
    yield chunk;
  }
}

/**
 * What each data structure would cost for a stream of any size, as `structuresMesh` tells.
 *
 * @example const report = await structures(readMesh('scan.ply'));
 */
export function structures(
  chunks: Sequence<Chunk>,
  options: StructuresOptions & StageOptions = {},
): Promise<StructuresReport> {
  return Job.run(options, async (job) => {
    const inventory = new Inventory();
    const survey = await surveyChunks(job, listing(chunks, inventory));
    return reportCosts(survey, inventory, options);
  });
}
