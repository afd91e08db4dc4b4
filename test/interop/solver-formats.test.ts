import { readFileSync, writeFileSync } from 'node:fs';
import { CELL_TYPES } from '@meshpipe/core/internal';
import { convertMesh } from '@meshpipe/formats/stream';
import { expect } from 'vitest';
import {
  GMSH_FORMS,
  GMSH_TYPES,
  LABELLED,
  block,
  cellsOfTypes,
  isRightHanded,
  nodesOf,
  summary,
} from '../../packages/formats/test/solver-support.js';
import { lenient, parse, plain, print } from '../../packages/formats/test/support.js';
import { createScratch, readAllBy, runGmsh, testWith } from './others.js';

const scratch = createScratch();

async function saved(mesh, name, options) {
  writeFileSync(scratch(name), await print(mesh, name.split('.').at(-1), options));
  return scratch(name);
}

const opened = (path) => parse(readFileSync(path), lenient);

/** The positions of each cell's nodes and its label, which no renumbering changes. */
function shapesOf(mesh) {
  return mesh.cells.flatMap(({ type, indices, cellAttributes }) => {
    const { corners } = CELL_TYPES[type];
    const labels = cellAttributes.find(({ name }) => name === 'label')?.values;
    return Array.from({ length: indices.length / corners }, (_, cell) => ({
      type,
      label: labels?.[cell],
      nodes: Array.from(indices.subarray(corners * cell, corners * (cell + 1)), (i) => [
        ...mesh.positions.subarray(3 * i, 3 * i + 3),
      ]),
    }));
  });
}

testWith('meshio')('meshio reads Gmsh, Medit and TetGen files', async () => {
  const paths = await Promise.all(GMSH_FORMS.map((form, i) => saved(LABELLED, `${i}.msh`, form)));
  // meshio takes every attribute of an .ele for a whole number.
  const cells = [block('tetra', LABELLED.cells[1].indices, { label: Int32Array.of(7, 2) })];
  const solids = await saved({ ...LABELLED, cells }, 'solids.mpipe');
  await convertMesh(solids, scratch('a.ele'), { ...plain, ...lenient });
  paths.push(await saved(LABELLED, 'a.mesh', lenient), scratch('a.ele'));
  const found = readAllBy('meshio', paths);
  const [ele, medit] = [found.pop(), found.pop()];
  const { positions, heat, flow, triangle, tetra } = summary(LABELLED);
  const cornersOf = ({ cells }) => cells.flatMap(({ vertices }) => vertices);
  for (const mesh of [...found, medit]) {
    expect(mesh.positions).toEqual(positions);
    expect(cornersOf(mesh)).toEqual([...triangle.indices, ...tetra.indices]);
  }
  for (const mesh of found) {
    expect(mesh.vertexData).toMatchObject({ heat, flow });
    expect(mesh.cellData).toMatchObject({ 'gmsh:physical': [7, 0, 7, 2], cost: [1, 2, 3, 0.1] });
    expect(mesh.fieldData).toEqual({ 'wall #1': [7, 2], 'béton armé': [7, 3] });
  }
  expect(medit.cellData['medit:ref']).toEqual([7, 0, 7, 2]);
  expect([ele.positions, cornersOf(ele)]).toEqual([positions, tetra.indices]);
  expect(Object.values(ele.cellData)).toEqual([tetra.label]);
  expect(ele.vertexData['tetgen:attr1']).toEqual(heat);
});

testWith('gmsh').each(GMSH_FORMS)('gmsh reads version $mshVersion, ascii $ascii', async (form) => {
  const [all, labelled] = [cellsOfTypes(GMSH_TYPES), await saved(LABELLED, 'in.msh', form)];
  const script = `Mesh.Binary = 1; Mesh.MshFileVersion = ${form.mshVersion};
    Merge "${await saved(all, 'all.msh', form)}"; Save "${scratch('all-out.msh')}";
    NewModel; Merge "${labelled}"; Save "${scratch('out.msh')}";
    For i In {0:2}
      Printf("view %.17g %.17g", View[i].Min, View[i].Max);
    EndFor\n`;
  writeFileSync(scratch('copy.geo'), script);
  const log = runGmsh(scratch('copy.geo'), '-parse_and_exit');
  expect(shapesOf(await opened(scratch('all-out.msh')))).toEqual(shapesOf(all));
  const back = await opened(scratch('out.msh'));
  const grouped = (mesh) => shapesOf(mesh).filter(({ label }) => label !== 0);
  expect(new Set(grouped(back))).toEqual(new Set(grouped(LABELLED)));
  expect(back.metadata.labels).toEqual(LABELLED.metadata.labels);
  expect(log).toMatch(/view -1\.0+\d*e\+300 3\nview .*\nview 0\.10+1? 3\n/);
});

testWith('gmsh').each([0, 1])(
  'the nodes that gmsh adds lie where VTK has them (%i)',
  async (incomplete) => {
    const input = await saved(cellsOfTypes(GMSH_TYPES.slice(1, 8)), 'linear.msh');
    const script = `Merge "${input}"; Mesh.SecondOrderIncomplete = ${incomplete}; SetOrder 2;
    Save "${scratch('second.msh')}";\n`;
    writeFileSync(scratch('raise.geo'), script);
    runGmsh(scratch('raise.geo'), '-parse_and_exit');
    const shapes = shapesOf(await opened(scratch('second.msh')));
    expect(shapes.filter(({ type }) => type !== CELL_TYPES[type].linear)).toHaveLength(7);
    for (const { type, nodes } of shapes) {
      const due = nodesOf(type, nodes.slice(0, CELL_TYPES[CELL_TYPES[type].linear].corners));
      expect(nodes.flat()).toEqual(due.flat().map((x) => expect.closeTo(x, 9)));
    }
  },
);

testWith('gmsh')('the prisms of gmsh are right-handed', async () => {
  const script = `Point(1) = {0, 0, 0, 9}; Extrude {1, 0, 0} { Point{1}; Layers{1}; }
    Extrude {0, 1, 0} { Curve{1}; Layers{1}; }
    Extrude {0, 0, 1} { Surface{5}; Layers{1}; Recombine; }\n`;
  writeFileSync(scratch('prisms.geo'), script);
  runGmsh(scratch('prisms.geo'), '-3', '-o', scratch('prisms.msh'));
  const solids = shapesOf(await opened(scratch('prisms.msh'))).filter(
    ({ type }) => type === 'wedge',
  );
  expect(solids.map(({ nodes }) => isRightHanded('wedge', nodes))).toEqual([true, true]);
});

testWith('gmsh').each([
  ['in space', ['line', 'triangle', 'quad', 'tetra', 'hexahedron']],
  ['in the plane', ['line', 'triangle', 'quad']],
])('gmsh reads a Medit file %s', async (_, types) => {
  const mesh = cellsOfTypes(types);
  runGmsh(await saved(mesh, 'in.mesh'), '-0', '-o', scratch('out.mesh'));
  expect(shapesOf(await opened(scratch('out.mesh')))).toEqual(shapesOf(mesh));
});
