import type { Duplex } from 'node:stream';
import {
  createStage,
  listChunks,
  typesOf,
  type Chunk,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { SolidChecker } from '../solids/sound-stream.js';
import type { SpooledRelation } from '../spooled/relations.js';
import { checkOrdering } from '../tables/reference-cells.js';
import { checkEntitiesOptions, relationsFor, type EntitiesOptions } from './options.js';
import { printJson, printText } from './print.js';
import { SpooledIncidence } from './spooled-incidence.js';

/** The count of each dimension. In a surface the faces are the cells, and in a wire the edges. */
export interface EntitiesReport {
  readonly vertices: number;
  readonly edges: number;
  readonly faces: number;
  readonly solids: number;
  /** Solids that were inside out. */
  readonly turnedCells: number;
}

export interface EntitiesStageOptions extends EntitiesOptions, StageOptions {
  /** Called once, after the last bytes. */
  readonly onReport?: (report: EntitiesReport) => void;
}

/** Takes chunks, and gives the bytes of a file with the tables that `Incidence` has in memory. */
export function entities(options: EntitiesStageOptions = {}): Duplex {
  checkEntitiesOptions(options);
  const { ordering = 'native', format = 'json' } = options;
  return createStage<Chunk, Uint8Array>(options, async function* (chunks, job) {
    const checker = new SolidChecker(job);
    const listing = await listChunks(job, checker.chunks(chunks));
    checkOrdering(ordering, typesOf(listing));
    const incidence = new SpooledIncidence(job, listing, ordering);
    const names = relationsFor(options, incidence.dimension);
    await incidence.build(names);
    const relations = new Map<string, SpooledRelation>();
    for (const name of names) relations.set(name, await incidence.named(name));
    const counts = Array.from({ length: incidence.dimension + 1 }, (_, d) => incidence.count(d));
    const advance = job.phase('writing', 'bytes');
    for (const text of (format === 'json' ? printJson : printText)({
      incidence,
      counts,
      relations,
    })) {
      await job.checkpoint();
      advance(text.length);
      yield typeof text === 'string' ? Buffer.from(text) : text;
    }
    const [vertices, edges = 0, faces = 0, solids = 0] = counts;
    options.onReport?.({ vertices, edges, faces, solids, turnedCells: checker.turnedCells });
  });
}
