// Gmsh opens what brep writes, finds its groups, and can mesh the model anew.
import { readFileSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { findAttribute, findBlock } from '@meshpipe/core';
import { writeMesh } from '@meshpipe/formats/stream';
import { streamMesh } from '@meshpipe/stream';
import { brepMesh } from '@meshpipe/topology';
import { brep } from '@meshpipe/topology/stream';
import { expect } from 'vitest';
import { lenient, parse } from '../../packages/formats/test/support.js';
import { countsOf, cubes, cylinder } from '../../packages/topology/test/brep-support.js';
import { meshOfFacets, miswound } from '../support/solids.js';
import { tiny } from '../support/streams.js';
import { createScratch, runGmsh, testWith } from './others.js';

const scratch = createScratch();

/** What Gmsh saves, once it has opened the model and run a script. */
async function throughGmsh(mesh, script) {
  const [input, output] = [scratch('in.msh'), scratch('out.msh')];
  await pipeline(streamMesh(mesh, tiny), brep(tiny), writeMesh(input, { ...tiny, ...lenient }));
  writeFileSync(scratch('run.geo'), `Merge "${input}"; ${script} Save "${output}";\n`);
  runGmsh(scratch('run.geo'), '-parse_and_exit');
  return parse(readFileSync(output), lenient);
}

const labelsOf = (mesh, type) =>
  findAttribute(findBlock(mesh, type).cellAttributes, 'label').values;
const sizesOf = (labels, entities) =>
  entities.map(({ id }) => labels.filter((label) => label === id).length);

testWith('gmsh')('gmsh finds a named group for each vertex, edge and face', async () => {
  // prettier-ignore
  const mesh = meshOfFacets(miswound(cubes([[0, 0, 0], [1, 0, 0]], 6), 0.5));
  const { mesh: labelled, report } = brepMesh(mesh);
  const saved = await throughGmsh(mesh, '');
  expect(saved.metadata.labels).toEqual(labelled.metadata.labels);
  expect(sizesOf(labelsOf(saved, 'vertex'), report.vertices)).toEqual(Array(12).fill(1));
  expect(sizesOf(labelsOf(saved, 'line'), report.edges)).toEqual(Array(20).fill(6));
  expect(sizesOf(labelsOf(saved, 'triangle'), report.faces)).toEqual(Array(11).fill(72));
});

testWith('gmsh')('gmsh fills the model with tetrahedra', async () => {
  const script = `CreateTopology; CreateGeometry;
    Surface Loop(1) = Surface{:}; Volume(1) = {1}; Physical Volume(1) = {1};
    Mesh.MeshSizeMax = 0.25; Mesh 3;`;
  const saved = await throughGmsh(meshOfFacets(cylinder(32)), script);
  const { report } = brepMesh(saved);
  expect(countsOf(report)).toEqual([2, 2, 4, 3, 1]);
  expect(report.regions[0].volume).toBeCloseTo(6.2, 0);
  expect(report.triangles).not.toBe(cylinder(32).length);
});
