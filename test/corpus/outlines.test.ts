// The corpus's outlines, wherever they are put: each gives a valid mesh, or names a crossing.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@meshpipe/formats/stream';
import { refineMesh, triangulateOutline } from '@meshpipe/refinement';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { pipeOf, plain } from '../../packages/formats/test/support.js';
import {
  PLACEMENTS,
  areaOf,
  cellsOf,
  checkConstrained,
  square,
  totalArea,
} from '../../packages/refinement/test/outline-support.js';
import { SOUND, measure } from '../../packages/refinement/test/refine-oracle.js';
import { pointsOf } from '../support/meshes.js';

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const manifest = join(corpus, 'manifest.json');
const outlines = (existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : []).filter(
  ({ path }) => path.startsWith('planar/'),
);

function read(path) {
  if (!path.endsWith('.rings.json')) return gatherMesh(readMesh(join(corpus, path), plain));
  const polygon = `{"type":"Polygon","coordinates":${readFileSync(join(corpus, path))}}`;
  return gatherMesh(readMesh(pipeOf(polygon), plain));
}

function placed(mesh, place) {
  const move = (point) => [...place(point), 0];
  const seeds = mesh.metadata?.seeds?.map((seed) => ({ ...seed, position: move(seed.position) }));
  return {
    ...mesh,
    positions: Float64Array.from(pointsOf(mesh).flatMap(move)),
    metadata: { seeds },
  };
}

describe.skipIf(outlines.length === 0)('outlines', () => {
  test.each(outlines)('$path', async ({ path, domainArea }) => {
    const source = await read(path);
    let expected = domainArea;
    for (const place of Object.values(PLACEMENTS)) {
      const outline = placed(source, place);
      let mesh;
      try {
        mesh = triangulateOutline(outline);
      } catch (error) {
        expect([domainArea, error.message]).toEqual([
          undefined,
          expect.stringMatching(/ crosses /),
        ]);
        mesh = triangulateOutline(outline, { splitCrossings: true });
      }
      checkConstrained(mesh);
      const area = totalArea(cellsOf(mesh, 'triangle')) / areaOf(square(0, 0, 1).map(place));
      expected ??= area;
      expect(area / expected).toBeCloseTo(1, 6);
    }
  });
});

describe.skipIf(outlines.length === 0)('refined outlines', () => {
  test.each(outlines)('$path', async ({ path }) => {
    const source = await read(path);
    for (const place of Object.values(PLACEMENTS)) {
      // At 30 degrees, bisection alone never ends on the guitar and the airfoil.
      const options = { minAngle: 30, nonObtuse: true, splitCrossings: true, maxAdded: 50_000 };
      const outline = placed(source, place);
      const seeds = outline.metadata.seeds?.map((seed) => ({ ...seed, maxSize: undefined }));
      const { mesh, report } = refineMesh({ ...outline, metadata: { seeds } }, options);
      expect(report.nonObtuse).toMatchObject({ obtuseAfter: 0, spoiled: report.givenUp });
      if (place === PLACEMENTS['in UTM']) expect(measure(mesh)).toMatchObject(SOUND);
    }
  });
});
