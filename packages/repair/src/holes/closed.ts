// Whether a stream has a border, for a tenth of the cost of finding it. The hashes of all sides
// cancel under XOR if each edge has two faces, and otherwise by a chance of 2^-64.
import { countVertices, hash32, nextCorners, type CellBlock } from '@meshpipe/core/internal';
import type { Chunk, Job, PieceStore } from '@meshpipe/stream/internal';
import { isFaceBlock } from '@meshpipe/topology/internal';

/** Two words for each vertex. A shared one has the same in every chunk. */
function tokensOf({ mesh, shared, keys }: Chunk, chunkIndex: number): Int32Array {
  const tokens = new Int32Array(2 * countVertices(mesh));
  const write = (vertex: number, low: number, high: number): void => {
    tokens[2 * vertex] = hash32(low ^ hash32(high));
    tokens[2 * vertex + 1] = hash32(tokens[2 * vertex] + high);
  };
  for (let vertex = 0; 2 * vertex < tokens.length; vertex++) write(vertex, vertex, ~chunkIndex);
  keys.forEach((key, i) => write(shared[i], key | 0, Math.floor(key / 2 ** 32)));
  return tokens;
}

function hashTriangles(indices: Uint32Array, tokens: Int32Array, word: number): number {
  let sum = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const a = tokens[2 * indices[at] + word];
    const b = tokens[2 * indices[at + 1] + word];
    const c = tokens[2 * indices[at + 2] + word];
    sum ^= hash32((a + b) | 0) ^ hash32((b + c) | 0) ^ hash32((c + a) | 0);
  }
  return sum;
}

function hashSides(block: CellBlock, tokens: Int32Array, word: number): number {
  const { indices } = block;
  if (block.type === 'triangle') return hashTriangles(indices, tokens, word);
  const tokenAt = (corner: number): number => tokens[2 * indices[corner] + word];
  return nextCorners(block).reduce((sum, next, at) => sum ^ hash32(tokenAt(at) + tokenAt(next)), 0);
}

/** False if every edge has an even number of faces. */
export async function mayHaveBorder(job: Job, store: PieceStore<Chunk>): Promise<boolean> {
  const sums = [0, 0];
  let chunkIndex = 0;
  for (const chunk of store.pieces.borrow()) {
    const tokens = tokensOf(chunk, chunkIndex++);
    for (const block of chunk.mesh.cells.filter(isFaceBlock)) {
      for (const word of [0, 1]) sums[word] ^= hashSides(block, tokens, word);
    }
    await job.checkpoint();
  }
  return sums.some((sum) => sum !== 0);
}
