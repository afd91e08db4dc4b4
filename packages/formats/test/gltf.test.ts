import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXTMeshGPUInstancing, KHRTextureTransform } from '@gltf-transform/extensions';
import { boundsOf, countCells, countVertices, createAttribute } from '@meshpipe/core';
import { createBlock, createMesh, findAttribute } from '@meshpipe/core';
import { cropMesh, mergeMeshes, transformMesh } from '@meshpipe/edit';
import { convertMesh, readMesh } from '@meshpipe/formats/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import { contentOf, pointsOf, rowsOf, torus, trianglesOf } from '../../../test/support/meshes.js';
import { PNG, accessorOf, expectValid, io, jsonOf, rootOf } from './gltf-support.js';
import { square, wheels } from './gltf-support.js';
import { convert, lenient, parse, plain, print } from './support.js';
import { temporaryFolder, valuesOf, warningsInto } from './support.js';

const inFloat32 = (mesh) => ({ ...mesh, positions: new Float32Array(mesh.positions) });

function volumeOf(mesh) {
  const points = pointsOf(mesh);
  return trianglesOf(mesh).reduce((sum, corners) => {
    const [a, b, c] = corners.map((vertex) => points[vertex]);
    const minor = (i, j) => b[i] * c[j] - b[j] * c[i];
    return sum + (a[0] * minor(1, 2) + a[1] * minor(2, 0) + a[2] * minor(0, 1)) / 6;
  }, 0);
}

function expectNear(got, want, slack) {
  expect(got.length).toBe(want.length);
  expect(Math.max(...Array.from(got, (x, i) => Math.abs(x - want[i])))).toBeLessThanOrEqual(slack);
}

function decorated() {
  const mesh = inFloat32(torus(8));
  const rows = (Type, size, valueOf) =>
    Type.from({ length: size * countVertices(mesh) }, (_, i) => valueOf(i));
  const vertexAttributes = [
    createAttribute(
      'color',
      3,
      rows(Uint8Array, 3, (i) => i % 251),
    ),
    createAttribute(
      'normal',
      3,
      rows(Float32Array, 3, (i) => Number(i % 3 === 1)),
    ),
    createAttribute(
      'tangent',
      3,
      rows(Float32Array, 3, (i) => Number(i % 3 === 0)),
      'normalize',
    ),
    createAttribute(
      'tangentSign',
      1,
      rows(Float32Array, 1, () => -1),
      'normalize',
    ),
    createAttribute(
      'uv',
      2,
      rows(Float64Array, 2, (i) => (i % 64) / 64),
    ),
    createAttribute(
      'heat "C"',
      1,
      rows(Float32Array, 1, (i) => i / 7),
    ),
    createAttribute(
      'label',
      1,
      rows(Int32Array, 1, (i) => i - 9),
    ),
  ];
  return { ...mesh, vertexAttributes };
}

describe('reading', () => {
  test.each([
    [1, 'line', [0, 1, 2, 3]],
    [2, 'line', [0, 1, 1, 2, 2, 3, 3, 0]],
    [3, 'line', [0, 1, 1, 2, 2, 3]],
    [5, 'triangle', [0, 1, 2, 1, 3, 2]],
    [6, 'triangle', [0, 1, 2, 0, 2, 3]],
  ])('mode %i', async (mode, type, indices) => {
    const { cells } = await parse(JSON.stringify(square({ mode }).json));
    expect(cells.map((block) => [block.type, [...block.indices]])).toEqual([[type, indices]]);
  });

  test('places instances, joins seams and keeps mirrored ones facing out', async () => {
    const mesh = await parse(await io.writeBinary(wheels()));
    const one = torus(12, 0.05);
    expect([countVertices(mesh), countCells(mesh)]).toEqual(
      [countVertices(one), countCells(one)].map((count) => 3 * count),
    );
    expect(volumeOf(mesh)).toBeCloseTo(3 * volumeOf(one), 3);
    expect(boundsOf(mesh.positions).max[0]).toBeCloseTo(20 - boundsOf(one.positions).min[0], 5);
    expect(mesh.cells[0].cornerAttributes.map(({ name }) => name)).toEqual(['uv']);
    const loose = await parse(await io.writeBinary(wheels()), { weld: false });
    expect(countVertices(loose)).toBe(3 * countCells(mesh));
  });

  test('expands a batch of instances', async () => {
    const document = wheels();
    const batch = document.createExtension(EXTMeshGPUInstancing).createInstancedMesh();
    const shifts = accessorOf(document, 'VEC3', new Float32Array([0, 0, 50, 0, 0, 90]));
    const [, front] = document.getRoot().listNodes();
    front.setExtension('EXT_mesh_gpu_instancing', batch.setAttribute('TRANSLATION', shifts));
    const glb = await convert(await io.writeBinary(document), 'glb');
    await expectValid(glb);
    expect(jsonOf(glb).nodes.filter(({ mesh }) => mesh === 0)).toHaveLength(4);
    expect(Math.floor(boundsOf((await parse(glb)).positions).max[2] / 10)).toBe(9);
  });

  test('keeps the animation of nodes, and names skins and morph targets', async () => {
    const document = wheels();
    const [cart, front] = document.getRoot().listNodes();
    const primitive = front.getMesh().listPrimitives()[0];
    const target = document.createPrimitiveTarget();
    primitive.addTarget(target.setAttribute('POSITION', primitive.getAttribute('POSITION')));
    front.setSkin(document.createSkin().addJoint(cart));
    for (const node of [cart, front]) {
      const sampler = document
        .createAnimationSampler()
        .setInput(accessorOf(document, 'SCALAR', new Float32Array([0, 1])))
        .setOutput(accessorOf(document, 'VEC3', new Float32Array([0, 0, 0, 1, 1, 1])));
      const channel = document.createAnimationChannel().setSampler(sampler).setTargetNode(node);
      const animation = document.createAnimation(node.getName()).addSampler(sampler);
      animation.addChannel(channel.setTargetPath('translation'));
    }
    const warnings = [];
    const glb = await convert(await io.writeBinary(document), 'glb', warningsInto(warnings));
    await expectValid(glb);
    expect(warnings).toEqual([expect.stringMatching(/1 skin; 1 morph target; .* 1 animation$/)]);
    expect(jsonOf(glb).animations.map(({ name }) => name)).toEqual(['front']);
  });
});

describe('writing', () => {
  test.each(['glb', 'gltf'])('%s keeps order and bits', async (to) => {
    const mesh = decorated();
    const file = await print(mesh, to);
    await expectValid(file);
    const back = await parse(file);
    expect(back.positions).toEqual(mesh.positions);
    expect(back.cells[0].indices).toEqual(mesh.cells[0].indices);
    expect(back.vertexAttributes).toEqual(mesh.vertexAttributes);
    expect(back.metadata?.assets ?? []).toEqual([]);
  });

  test('meshopt changes only the order', async () => {
    const mesh = decorated();
    const glb = await print(mesh, 'glb', { gltfCompression: 'meshopt' });
    await expectValid(glb);
    expect(jsonOf(glb).extensionsRequired).toEqual(['EXT_meshopt_compression']);
    const back = await parse(glb);
    expect(contentOf({ ...back, cells: [] })).toEqual(contentOf({ ...mesh, cells: [] }));
    expect(volumeOf(back)).toBeCloseTo(volumeOf(mesh), 10);
  });

  test('Draco rounds positions to 16 bits, and keeps other fields', async () => {
    const mesh = decorated();
    const glb = await print(mesh, 'glb', { gltfCompression: 'draco' });
    await expectValid(glb);
    expect(jsonOf(glb).extensionsRequired).toEqual(['KHR_draco_mesh_compression']);
    const back = await parse(glb);
    expect(countCells(back)).toBe(countCells(mesh));
    const sources = valuesOf(back.vertexAttributes).label.map((label) => label + 9);
    const { min, max } = boundsOf(mesh.positions);
    const points = pointsOf(mesh);
    expectNear(
      back.positions,
      sources.flatMap((v) => points[v]),
      (max[0] - min[0]) / 2 ** 16,
    );
    expect(valuesOf(back.vertexAttributes)['heat "C"']).toEqual(
      sources.map((v) => Math.fround(v / 7)),
    );
  });

  describe.each([undefined, 'draco', 'meshopt'])('with compression %s', (gltfCompression) => {
    const points = new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0, 4, 4, 4, 5, 5, 5]);
    const mixed = [
      ['vertex', [4]],
      ['line', [2, 3]],
      ['triangle', [0, 1, 2]],
    ];
    test.each([
      ['nothing', createMesh()],
      ['a cloud', createMesh(points)],
      [
        'mixed cells',
        createMesh(
          points,
          mixed.map((block) => createBlock(...block)),
        ),
      ],
      ['a degenerate face', createMesh(points.slice(0, 6), [createBlock('triangle', [0, 1, 1])])],
    ])('%s', async (_, mesh) => {
      const glb = await print(mesh, 'glb', { gltfCompression });
      await expectValid(glb);
      const back = await parse(glb);
      expect([countVertices(back), countCells(back)]).toEqual([
        countVertices(mesh),
        countCells(mesh),
      ]);
    });
  });

  test('far-off coordinates go into a translation', async () => {
    const mesh = transformMesh(torus(8), { translate: [512345.678, 5412345.678, 300] });
    const glb = await print(mesh, 'glb', lenient);
    await expectValid(glb);
    expect(jsonOf(glb).nodes[0].translation[1]).toBeGreaterThan(5e6);
    expectNear((await parse(glb)).positions, mesh.positions, 1e-6);
  });

  test('values that glTF forbids are mended and named', async () => {
    const block = createBlock('triangle', [0, 1, 2]);
    const mesh = {
      ...createMesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [block]),
      vertexAttributes: [
        createAttribute('normal', 3, new Float32Array([0, 0, 0, 0, 0, 5, NaN, 0, 0])),
        createAttribute('depth', 1, new Float32Array([1, NaN, 2])),
      ],
    };
    const warnings = [];
    const glb = await print(mesh, 'glb', warningsInto(warnings));
    await expectValid(glb);
    expect(warnings).toEqual([expect.stringContaining('"depth"')]);
    expect(valuesOf((await parse(glb)).vertexAttributes).normal).toEqual([
      0, 0, 1, 0, 0, 1, 0, 0, 1,
    ]);
  });

  test('a .gltf gets its .bin', async () => {
    const folder = temporaryFolder();
    const [source, target] = [join(folder, 'in.glb'), join(folder, 'a cart#1.gltf')];
    writeFileSync(source, await io.writeBinary(wheels()));
    await convertMesh(source, target, plain);
    expect(readdirSync(folder).sort()).toEqual(['a cart#1.bin', 'a cart#1.gltf', 'in.glb']);
    await expectValid(target);
    const [a, b] = [
      await gatherMesh(readMesh(source, plain)),
      await gatherMesh(readMesh(target, plain)),
    ];
    expectNear(b.positions, a.positions, 1e-6);
  });

  test('a textured OBJ becomes a textured GLB', async () => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, 'maps'));
    writeFileSync(join(folder, 'maps/old wood.png'), PNG);
    const mtl =
      'newmtl wood\r\nmap_Kd -bm 1 maps\\old wood.png\r\nnewmtl glass\r\nKd 0 0 1\r\nd 0.5';
    writeFileSync(join(folder, 'a.mtl'), mtl);
    const obj = 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nvt 0 0.25\no door\n';
    writeFileSync(
      join(folder, 'a.obj'),
      `${obj}usemtl wood\nf 1/1 2/1 3/1\nusemtl glass\nf 1 2 4\n`,
    );
    await convertMesh(join(folder, 'a.obj'), join(folder, 'a.glb'), plain);
    await expectValid(join(folder, 'a.glb'));
    const [door] = (await rootOf(readFileSync(join(folder, 'a.glb')))).listNodes();
    const [wood, glass] = door.getMesh().listPrimitives();
    expect(door.getName()).toBe('door');
    expect(Buffer.from(wood.getMaterial().getBaseColorTexture().getImage())).toEqual(PNG);
    expect(wood.getAttribute('TEXCOORD_0').getElement(0, [])).toEqual([0, 0.75]);
    expect(glass.getMaterial().getBaseColorFactor()).toEqual([0, 0, 1, 0.5]);
  });
});

describe('a scene', () => {
  test('comes back whole from a stream in small chunks', async () => {
    const source = Buffer.from(await io.writeBinary(wheels()));
    const glb = await convert(await convert(source, 'mpipe', { chunkSize: 256 }), 'glb');
    await expectValid(glb);
    for (const key of ['nodes', 'materials', 'textures', 'samplers']) {
      expect(jsonOf(glb)[key]).toEqual(jsonOf(source)[key]);
    }
    const root = await rootOf(glb);
    expect(Buffer.from(root.listTextures()[0].getImage())).toEqual(PNG);
    const semantics = root
      .listMeshes()[0]
      .listPrimitives()
      .map((one) => one.listSemantics());
    expect(semantics).toEqual([['POSITION', 'TEXCOORD_0'], ['POSITION']]);
    const uvsOf = async (file) => {
      const { values } = findAttribute((await parse(file)).cells[0].cornerAttributes, 'uv');
      return rowsOf(values, 2);
    };
    expect(await uvsOf(glb)).toEqual(await uvsOf(source));
  });

  test('opens from its golden file of version 1', async () => {
    const mesh = await parse(await io.writeBinary(wheels()));
    const data = readFileSync(new URL('golden/gltf-scene-1.glb', import.meta.url));
    const assets = [{ ...mesh.metadata.assets[0], data }];
    const glb = await print({ ...mesh, metadata: { ...mesh.metadata, assets } }, 'glb');
    expect(jsonOf(glb).nodes).toEqual(jsonOf(Buffer.from(await io.writeBinary(wheels()))).nodes);
    expect(jsonOf(glb).images).toHaveLength(1);
  });

  test('an instance that was cut gets a mesh of its own', async () => {
    const mesh = await parse(await io.writeBinary(wheels()));
    const cut = cropMesh(mesh, { box: { min: [-99, -99, -99], max: [20, 99, 99] } });
    const glb = await print(cut, 'glb');
    await expectValid(glb);
    expect(jsonOf(glb).meshes).toHaveLength(2);
    expect(countCells(await parse(glb))).toBe(countCells(cut));
  });

  test('a node that is scaled to nothing still reads back in place', async () => {
    const document = wheels();
    document.getRoot().listNodes()[1].setScale([1, 0, 1]);
    const mesh = await parse(await io.writeBinary(document));
    const glb = await print(mesh, 'glb', lenient);
    await expectValid(glb);
    expect(countCells(await parse(glb))).toBe(countCells(mesh));
  });
});

test('merged scenes keep their nodes, materials and animations, though their names are the same', async () => {
  async function cart(metallic) {
    const document = wheels();
    const root = document.getRoot();
    const [textured] = root.listMaterials().map((one) => one.setMetallicFactor(metallic));
    const tiling = document.createExtension(KHRTextureTransform).createTransform();
    textured.getBaseColorTextureInfo().setExtension('KHR_texture_transform', tiling);
    tiling.setRotation(metallic);
    const sampler = document
      .createAnimationSampler()
      .setInput(accessorOf(document, 'SCALAR', Float32Array.of(0)))
      .setOutput(accessorOf(document, 'VEC3', Float32Array.of(0, 5, metallic)));
    const node = root.listNodes()[0].setTranslation([0, 5, 40 * metallic]);
    const channel = document.createAnimationChannel().setSampler(sampler).setTargetNode(node);
    document.createAnimation().addSampler(sampler).addChannel(channel.setTargetPath('translation'));
    return parse(await io.writeBinary(document));
  }
  const [a, b, c] = [await cart(0.25), await cart(0.5), await cart(0.75)];
  const glb = await print(mergeMeshes([a, mergeMeshes([b, c], plain)], plain), 'glb');
  await expectValid(glb);
  const root = await rootOf(glb);
  const carts = root.getDefaultScene().listChildren();
  expect([carts.length, root.listMeshes().length]).toEqual([3, 3]);
  for (const [i, node] of carts.entries()) {
    const metallic = (i + 1) / 4;
    const material = node.listChildren()[0].getMesh().listPrimitives()[0].getMaterial();
    const tiling = material.getBaseColorTextureInfo().getExtension('KHR_texture_transform');
    expect([node.getName(), node.getTranslation()[2]]).toEqual(['cart', 40 * metallic]);
    expect([material.getMetallicFactor(), tiling.getRotation()]).toEqual([metallic, metallic]);
    expect(root.listAnimations()[i].listChannels()[0].getTargetNode()).toBe(node);
  }
});
