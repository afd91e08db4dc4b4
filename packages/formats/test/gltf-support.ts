import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { Document, NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import validator from 'gltf-validator';
import { expect } from 'vitest';
import { torus } from '../../../test/support/meshes.js';

/** @param file Its bytes, or its path if it has companions. */
export async function expectValid(file) {
  const bytes = new Uint8Array(typeof file === 'string' ? readFileSync(file) : file);
  const externalResourceFunction = async (uri) =>
    new Uint8Array(readFileSync(join(dirname(file), decodeURIComponent(uri))));
  const { issues } = await validator.validateBytes(bytes, { externalResourceFunction });
  expect(issues.messages.filter(({ severity }) => severity === 0)).toEqual([]);
}

export const io = new NodeIO().registerExtensions(ALL_EXTENSIONS);

export const rootOf = async (glb) => (await io.readBinary(new Uint8Array(glb))).getRoot();

export const jsonOf = (glb) => JSON.parse(glb.subarray(20, 20 + glb.readUInt32LE(12)));

function pngChunk(type, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** One orange pixel. */
export const PNG = Buffer.concat([
  Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
  pngChunk('IHDR', Buffer.from([0, 0, 0, 1, 0, 0, 0, 1, 8, 2, 0, 0, 0])),
  pngChunk('IDAT', deflateSync(Buffer.from([0, 255, 128, 0]))),
  pngChunk('IEND', Buffer.alloc(0)),
]);

export function accessorOf(document, type, array) {
  const buffer = document.getRoot().listBuffers()[0] ?? document.createBuffer();
  return document.createAccessor('', buffer).setType(type).setArray(array);
}

/** A torus as loose triangles in two materials, on three nodes: plain, turned, and mirrored. */
export function wheels() {
  const document = new Document();
  const { positions, cells } = torus(12, 0.05);
  const corners = Array.from(cells[0].indices, (v) => [...positions.subarray(3 * v, 3 * v + 3)]);
  const texture = document.createTexture().setImage(new Uint8Array(PNG)).setMimeType('image/png');
  const mesh = document.createMesh('wheel');
  const halves = [corners.slice(0, corners.length / 2), corners.slice(corners.length / 2)];
  for (const [i, half] of halves.entries()) {
    const material = document.createMaterial('rubber').setRoughnessFactor(i / 2);
    const primitive = document.createPrimitive().setMaterial(material);
    primitive.setAttribute('POSITION', accessorOf(document, 'VEC3', new Float32Array(half.flat())));
    mesh.addPrimitive(primitive);
    if (i > 0) continue;
    material.setBaseColorTexture(texture);
    const uvs = new Float32Array(half.flatMap(([x, y]) => [x / 8 + 0.5, y / 8 + 0.5]));
    primitive.setAttribute('TEXCOORD_0', accessorOf(document, 'VEC2', uvs));
  }
  const wheel = (name) => document.createNode(name).setMesh(mesh);
  const cart = document.createNode('cart').setTranslation([0, 5, 0]).setExtras({ id: 7 });
  cart.addChild(wheel('front'));
  cart.addChild(wheel('back').setTranslation([10, 0, 0]).setRotation([0.6, 0, 0, 0.8]));
  cart.addChild(wheel('spare').setTranslation([20, 0, 0]).setScale([-1, 1, 1]));
  document.createScene('yard').addChild(cart);
  return document;
}

/** The JSON of one primitive over four points, with its data in a data URI. */
export function square(primitive = {}) {
  const data = Buffer.from(new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0]).buffer);
  const json = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, mode: 5, ...primitive }] }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 4, type: 'VEC3' }],
    bufferViews: [{ buffer: 0, byteLength: 48 }],
    buffers: [{ byteLength: 48, uri: `data:;base64,${data.toString('base64')}` }],
  };
  return { json, data };
}
