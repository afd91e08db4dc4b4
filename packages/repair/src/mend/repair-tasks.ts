import { defineHaloTask } from '@meshpipe/stream/internal';
import { cleanMesh } from './clean.js';
import { cutMesh, type CutOptions } from './cut.js';

export const cleanChunk = defineHaloTask(import.meta.url, 'cleanChunk', (mesh, owned) =>
  cleanMesh(mesh, owned.length),
);

export const cutChunk = defineHaloTask(
  import.meta.url,
  'cutChunk',
  (mesh, owned, options: CutOptions) => cutMesh(mesh, options, owned),
);
