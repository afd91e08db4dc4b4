import { MeshCutter, countCells, range, type Mesh } from '@meshpipe/core/internal';
import { hasSolids, skinOf, type Skin, type SkinOptions } from '@meshpipe/geometry/internal';
import {
  Shelf,
  defineTask,
  keyOfEachVertex,
  runTasksWith,
  type Chunk,
  type Job,
  type Sequence,
} from '@meshpipe/stream/internal';

/** A hexahedron's 8 corners become 24, with keys and a table of them. */
const SKIN_EXPANSION = 16;

export const skinChunk = defineTask(
  import.meta.url,
  'skinChunk',
  (input: (SkinOptions & { mesh: Mesh }) | null) => input && skinOf(input.mesh, input),
  (_, inputBytes) => SKIN_EXPANSION * inputBytes,
);

/** `withoutSolids` for a stream: meshes that together are its result, and share no keys. */
export async function* skinOfChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  faceMark?: string,
): AsyncGenerator<Mesh> {
  // Holds the faces on the open front, and the few on the skin that have only shared vertices.
  const unpaired = new Set<number>();
  const shelf = new Shelf<Pick<Skin, 'doubtful' | 'doubtfulKeys'>>(job);
  const skins = runTasksWith(job, skinChunk, chunks, (chunk) =>
    hasSolids(chunk.mesh) ? { mesh: chunk.mesh, keyOf: keyOfEachVertex(chunk), faceMark } : null,
  );
  for await (const [chunk, skin] of skins) {
    yield (skin ?? chunk).mesh;
    if (!skin) continue;
    for (const key of skin.borderKeys) if (!unpaired.delete(key)) unpaired.add(key);
    shelf.push({ doubtful: skin.doubtful, doubtfulKeys: skin.doubtfulKeys });
  }
  for (const { doubtful, doubtfulKeys } of shelf) {
    await job.checkpoint();
    const outer = range(0, countCells(doubtful)).filter((face) => unpaired.has(doubtfulKeys[face]));
    if (outer.length > 0) yield new MeshCutter(doubtful).cut([outer]).mesh;
  }
  shelf.dispose();
}
