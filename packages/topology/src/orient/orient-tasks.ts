import { cellScratchFlags, type Mesh } from '@meshpipe/core/internal';
import {
  defineHaloTask,
  defineTask,
  keyOfEachVertex,
  sharedFlags,
  unpackAll,
  type Packed,
  type Piece,
} from '@meshpipe/stream/internal';
import { RayCaster, findProbes, type PatchedMesh } from './cavities.js';
import { findPatches, type PatchOptions } from './patches.js';
import { turnVertexNormals } from './turn-faces.js';

/** The sides, the edges and a row for each patch. */
const PATCH_EXPANSION = 14;

export const findFragments = defineTask(
  import.meta.url,
  'findFragments',
  ({ piece, options }: { piece: Piece; options: PatchOptions }) =>
    findPatches(piece.mesh, options, {
      isShared: sharedFlags(piece),
      keyOf: keyOfEachVertex(piece),
    }),
  (_, bytes) => PATCH_EXPANSION * bytes,
);

export const probeChunk = defineTask(
  import.meta.url,
  'probeChunk',
  (input: PatchedMesh & { largest: number }) => findProbes(input, input.largest),
);

export const castIntoChunk = defineTask(
  import.meta.url,
  'castIntoChunk',
  (input: PatchedMesh & { probes: Packed<Float64Array>[] }) => {
    const caster = new RayCaster(input);
    return input.probes.flatMap(unpackAll).map((probes) => caster.cast(probes));
  },
  (_, bytes) => 8 * bytes,
);

/** The scratch flag of a face that was turned over. */
export const TURNED = 'turned';

export const followTurns = defineHaloTask(import.meta.url, 'followTurns', (mesh: Mesh) => {
  const turned = turnVertexNormals(mesh, cellScratchFlags(mesh, TURNED));
  return { edited: turned === mesh ? undefined : { mesh: turned }, summary: undefined };
});
