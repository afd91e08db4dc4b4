import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { orientMesh } from '@meshpipe/topology';
import { crossingOfRay } from '@meshpipe/topology/internal';
import { orient } from '@meshpipe/topology/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyMesh,
  contentOf,
  cube,
  grid,
  topologyOf,
  torus,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { CUBE, facesOfMesh, meshOfFaces } from '../../../test/support/polygons.js';
import {
  box,
  facetsOf,
  inverted,
  meshOfFacets,
  miswound,
  moebius,
} from '../../../test/support/solids.js';
import { chunksOf, tiny } from '../../../test/support/streams.js';

async function orientStream(mesh) {
  let report;
  const stage = orient({ ...tiny, onReport: (one) => (report = one), onWarning: () => {} });
  return { mesh: await gatherMesh(await chunksOf(streamMesh(mesh, tiny), stage)), report };
}

describe.each([
  ['orientMesh', orientMesh],
  ['orient', orientStream],
])('%s', (_, run) => {
  const restores = async (right, wrong = miswound(right, 0.6)) => {
    const { mesh, report } = await run(meshOfFacets(wrong));
    expect(facetsOf(mesh)).toEqual(right);
    return report;
  };

  it('turns a solid outward, however far off, and keeps the order', async () => {
    const far = facetsOf(torus(24)).map((facet) => facet.map((p) => p.map((x) => x + 1e9)));
    expect(await restores(far)).toMatchObject({ patches: 1, openPatches: 0, boundaryEdges: 0 });
    expect(await restores(far, inverted(far))).toMatchObject({ flippedFaces: far.length });
  });

  it.each([
    ['takes a part that only Float32 has given a volume for flat', 1e-7, 0],
    ['turns a thin plate in Float32', 1e-4, 12],
  ])('%s', async (_, thickness, flippedFaces) => {
    const plate = meshOfFacets(inverted(box([0, 0, 0], 1, 1)));
    const squeezed = plate.positions.map((x, at) => (at % 3 === 2 ? 1 + thickness * x : x));
    const { report } = await run({ ...plate, positions: Float32Array.from(squeezed) });
    expect(report.flippedFaces).toBe(flippedFaces);
  });

  it.each([-1e-7, 0, 1e-7])('takes no part for a cavity that lies %d from a wall', async (gap) => {
    await restores([...box([0, 0, 0], 3), ...box([1, 1, 2 - gap])]);
  });

  it('lets an open sheet follow its majority', async () => {
    const bowl = facetsOf(grid(20, (x, y) => x * x + y * y));
    expect(await restores(bowl, miswound(bowl, 0.4))).toMatchObject({ boundaryEdges: 80 });
    await restores(inverted(bowl), miswound(bowl, 0.6));
  });

  it('alternates between solids and cavities', async () => {
    const shells = [0, 1, 2, 3].map((depth) => box([depth, depth, depth], 8 - 2 * depth, 8));
    const right = shells.flatMap((shell, depth) => (depth % 2 ? inverted(shell) : shell));
    expect(await restores([...right, ...box([0, 0, -3])])).toMatchObject({ cavities: 2 });
  });

  it('finds a cavity that touches the wall, and none in an open shell', async () => {
    const [a, b, c, d] = [
      [0, 0, 0],
      [2, 1, 1],
      [1, 2, 1],
      [1, 1, 2],
    ];
    const tetrahedron = [
      [a, c, b],
      [a, b, d],
      [b, c, d],
      [c, a, d],
    ];
    await restores([...box([0, 0, 0], 4), ...inverted(tetrahedron)]);
    const open = [...box([-1, -1, -1], 4).slice(1), ...tetrahedron];
    await restores(open, miswound(open, 0.2));
  });

  it('takes no overlapping part for a cavity', async () => {
    const studs = [0, 1, 2].flatMap((axis) =>
      [-0.1, 3.1].flatMap((at) => box([1.5, 1.5, 1.5].with(axis, at))),
    );
    await restores([...box([0, 0, 0], 4), ...studs]);
  });

  it('does not cross an edge of four faces', async () => {
    const pair = [...box(), ...box([1, 1, 0])];
    const report = await restores(pair, [...box(), ...inverted(box([1, 1, 0]))]);
    expect(report).toMatchObject({ patches: 2, openPatches: 0 });
  });

  it('reports a Moebius strip, and then leaves its seam where it is', async () => {
    const once = await run(meshOfFacets(miswound(moebius(80, 6), 0.5)));
    expect(once.report).toMatchObject({ patches: 1, nonOrientablePatches: 1 });
    expect(topologyOf(once.mesh).clashing).toBeLessThan(100);
    expect((await run(once.mesh)).report.flippedFaces).toBe(0);
  });

  it('turns polygons with their corner values, and leaves wires', async () => {
    const faces = meshOfFaces(CUBE.map((face) => face.toReversed()));
    const [block] = faces.cells;
    const cornerAttributes = [createAttribute('vertex', 1, block.indices.slice())];
    const cells = [createBlock('line', [0, 7]), { ...block, cornerAttributes }];
    const { mesh, report } = await run({ ...faces, cells });
    expect(report.flippedFaces).toBe(6);
    expect([...mesh.cells[0].indices]).toEqual([0, 7]);
    expect(mesh.cells[1].cornerAttributes[0].values).toEqual(mesh.cells[1].indices);
    expect(facesOfMesh({ cells: [mesh.cells[1]] })[0]).toEqual([1, 0, 2, 3]);
  });

  it.each([1, -1])('leaves every normal pointing out, if they were %i times that', async (sign) => {
    const source = meshOfFacets(inverted(box([-1, -1, -1], 2, 8)));
    const facets = facetsOf(source);
    const normals = (points, factor) => [
      createAttribute(
        'normal',
        3,
        Float64Array.from(points, (x) => factor * x + 0),
      ),
    ];
    const firstPoints = facets.flatMap(([first]) => first);
    const cellAttributes = normals(firstPoints, sign);
    const cornerAttributes = normals(facets.flat(2), sign);
    const { mesh } = await run({
      ...source,
      vertexAttributes: normals(source.positions, sign),
      cells: [{ ...source.cells[0], cellAttributes, cornerAttributes }],
    });
    expect(mesh.vertexAttributes).toEqual(normals(source.positions, 1));
    expect(mesh.cells[0].cellAttributes).toEqual(normals(firstPoints, 1));
    expect(mesh.cells[0].cornerAttributes).toEqual(normals(facetsOf(mesh).flat(2), 1));
  });

  it('passes an empty mesh', async () => {
    expect((await run(createMesh())).report).toMatchObject({ patches: 0, flippedFaces: 0 });
  });
});

it('streams any mesh as the kernel orients it', async () => {
  const property = fc.asyncProperty(anyMesh, async (mesh) => {
    const whole = orientMesh(mesh);
    const streamed = await orientStream(mesh);
    expect(streamed.report.patches).toBe(whole.report.patches);
    expect(streamed.report.boundaryEdges).toBe(whole.report.boundaryEdges);
    // The seam of a patch that is not orientable may lie anywhere.
    if (whole.report.nonOrientablePatches > 0) return;
    expect(contentOf(streamed.mesh)).toEqual(contentOf(whole.mesh));
  });
  await fc.assert(property, { numRuns: 12 });
});

it('counts a ray once, also through edges and vertices', () => {
  const mesh = cube(4);
  const winding = (...point) =>
    trianglesOf(mesh).reduce(
      (sum, abc) => sum + crossingOfRay(mesh.positions, ...abc, ...point),
      0,
    );
  for (const x of [1 / 4, 3 / 8, 1 / 2]) {
    for (const y of [1 / 4, 3 / 8]) {
      expect([-1, 0.5, 2].map((z) => winding(x, y, z))).toEqual([0, 1, 0]);
    }
  }
  expect([winding(0, 0, -1), winding(1, 1, -1), winding(0, 0.5, -1)]).toEqual([0, 0, 0]);
});
