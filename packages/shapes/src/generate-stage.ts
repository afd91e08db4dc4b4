import type { Readable } from 'node:stream';
import { countCells, countVertices, gatherRows, indicesWhere } from '@meshpipe/core/internal';
import type { Chunk, StageOptions } from '@meshpipe/stream';
import {
  TASK_BYTES,
  createSource,
  defineTask,
  runTasks,
  soleChunk,
} from '@meshpipe/stream/internal';
import {
  blueprintOf,
  generateMesh,
  resolveOptions,
  type GenerateOptions,
} from './generate-mesh.js';

export interface GenerateStageOptions extends GenerateOptions, StageOptions {}

interface TileInput {
  readonly recipe: Required<GenerateOptions>;
  readonly chunkSize: number;
  readonly index: number;
}

const COUNT_TOLERANCE = 0.01;
/** A tile and its packed copy, or the darts that make it. */
const BYTES_PER_ELEMENT = 128;

export const makeTile = defineTask(
  import.meta.url,
  'makeTile',
  ({ recipe, chunkSize, index }: TileInput): Chunk => {
    const { mesh, shared, names, isLast } = blueprintOf(recipe).cut(chunkSize).tile(index);
    return { mesh, shared, keys: names, closes: gatherRows(names, 1, indicesWhere(isLast)) };
  },
  ({ recipe, chunkSize }) => BYTES_PER_ELEMENT * Math.min(recipe.cells, chunkSize),
);

/** `generateMesh` as a stream of any size. The chunk size changes only the order. */
export function generate(options: GenerateStageOptions): Readable {
  const recipe = resolveOptions(options);
  return createSource(options, async function* (job) {
    const { chunkSize } = job;
    const blueprint = blueprintOf(recipe);
    const { elements } = blueprint;
    if (Math.abs(elements - recipe.cells) > COUNT_TOLERANCE * recipe.cells) {
      const [name, unit] = recipe.shape === 'points' ? ['grid', 'points'] : [recipe.shape, 'cells'];
      job.warn(`the ${name} has ${elements} ${unit}, the nearest it comes to ${recipe.cells}`);
    }
    if (elements <= chunkSize) {
      job.reserve(Math.max(0, BYTES_PER_ELEMENT * elements - TASK_BYTES), 'a chunk of this size');
      yield soleChunk(generateMesh(recipe));
      return;
    }
    const { length } = blueprint.cut(chunkSize);
    function* inputs(): Generator<TileInput> {
      for (let index = 0; index < length; index++) yield { recipe, chunkSize, index };
    }
    const advance = job.phase('generating', 'cells', elements);
    for await (const chunk of runTasks(job, makeTile, inputs())) {
      advance(countCells(chunk.mesh) || countVertices(chunk.mesh));
      yield chunk;
    }
  });
}
