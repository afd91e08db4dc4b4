// read.js <file> --memory <n>M: reads the whole file as every command does, and does nothing with it.
import { parseArgs } from 'node:util';
import { openMesh } from '@meshpipe/formats/internal';
import { Job, MIB, createEngine } from '@meshpipe/stream/internal';

const options = { memory: { type: 'string' } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const engine = createEngine({ threads: 2, memory: parseInt(values.memory ?? '') * MIB });
await Job.run({ engine }, async (job) => {
  const { chunks } = await openMesh(job, positionals[0], {});
  if (chunks) throw new Error('this format is read on demand, so nothing was measured');
});
await engine.close();
