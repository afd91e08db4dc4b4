import { pipeline } from 'node:stream/promises';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { anyMesh, spellCells, spellVertices } from '../../../test/support/meshes.js';
import { tiny } from '../../../test/support/streams.js';

it('gathers a streamed mesh in its own order', () =>
  fc.assert(
    fc.asyncProperty(anyMesh, async (mesh) => {
      const gathered = await pipeline(streamMesh(mesh, tiny), gatherMesh);
      expect(spellVertices(gathered)).toEqual(spellVertices(mesh));
      expect(spellCells(gathered)).toEqual(spellCells(mesh));
    }),
    { numRuns: 10, seed: 1 },
  ));
