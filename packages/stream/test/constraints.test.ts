import { countVertices, createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { gatherMesh } from '@meshpipe/stream';
import { chunkMesh, recut, runRounds, spoolChunks } from '@meshpipe/stream/internal';
import { describe, expect, it } from 'vitest';
import {
  contentOf,
  scattered,
  seededRandom,
  torus,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { checkStream } from '../../../test/support/streams.js';
import { cornersOf, listLines } from './kernels.js';
import { drive, readChunks } from './support.js';

/** A torus with lines on many edges, marks on some vertices, and a few lines across the hole. */
function markedTorus() {
  const mesh = scattered(torus(40));
  const random = seededRandom(3);
  const triangles = trianglesOf(mesh);
  const edges = triangles.filter(() => random() < 0.4).flatMap(([a, b]) => [b, a]);
  const marks = triangles.filter(() => random() < 0.1).map(([a]) => a);
  const struts = [0, 1, 2, 3, 4, 5];
  const ids = Uint32Array.from(Array(countVertices(mesh)).keys());
  return {
    ...mesh,
    vertexAttributes: [createAttribute('id', 1, ids)],
    cells: [
      createBlock('vertex', marks),
      createBlock('line', [...edges, ...struts]),
      ...mesh.cells,
    ],
  };
}

/** How many cells lie in a chunk with no triangle that they bound. */
function countStrays(chunks) {
  return chunks.flatMap(({ mesh }) => {
    const triangles = trianglesOf(mesh);
    const isHosted = (cell) => triangles.some((host) => cell.every((v) => host.includes(v)));
    return cornersOf(mesh).filter((cell) => !isHosted(cell));
  }).length;
}

const cutAgain = (chunks, turn) =>
  drive(async function* (job) {
    yield* recut(job, await spoolChunks(job, chunks), { turn });
  });

describe('a constraint', () => {
  const mesh = markedTorus();

  it.each([
    ['in memory', () => chunkMesh(mesh, 256)],
    ['by the chunker', () => readChunks(mesh)],
    ['again', () => cutAgain(chunkMesh(mesh, 256), 1)],
  ])('stays with a cell that it bounds when a mesh is cut %s', async (_, cut) => {
    const chunks = await cut();
    checkStream(chunks, 256);
    expect(countStrays(chunks)).toBe(3);
    expect(chunks.length).toBeLessThan((1.4 * cornersOf(mesh).length) / 256);
    expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(mesh));
  });

  it('leaves a host that has more of them than a chunk holds', async () => {
    const lines = createBlock('line', Array(1000).fill([0, 1]).flat());
    const crowded = createMesh(
      [0, 0, 0, 1, 0, 0, 0, 1, 0],
      [lines, createBlock('triangle', [0, 1, 2])],
    );
    expect(contentOf(await gatherMesh(await readChunks(crowded)))).toEqual(contentOf(crowded));
  });

  it('is shown as a ghost to the other side in rounds', async () => {
    let seen;
    const plan = ({ index, outcomes }) => {
      seen = outcomes;
      return index < 2 ? () => null : undefined;
    };
    const rounds = { name: 'toy', task: listLines, plan, showsConstraints: true };
    await drive((job) => runRounds(job, chunkMesh(mesh, 256), rounds));
    const allLines = cornersOf({ cells: [mesh.cells[1]] });
    for (const { triangles, lines, ghosts } of seen) {
      const edges = new Set(triangles.flatMap((t) => t.flatMap((a) => t.map((b) => `${a},${b}`))));
      const onEdges = (some) => some.map(String).filter((line) => edges.has(line));
      expect(onEdges([...lines, ...ghosts]).sort()).toEqual(onEdges(allLines).sort());
    }
    expect(seen.flatMap(({ ghosts }) => ghosts).length).toBeGreaterThan(50);
  });
});
