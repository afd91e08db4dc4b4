// Each .mpz in golden/version-1 was made from a .mpipe, and every release must read it as that.
// GOLDEN=write makes them anew, which is right only while the version is unreleased.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { compressMesh, decompressMesh } from '@meshpipe/compact-codecs';
import { boundsOf } from '@meshpipe/core';
import { gatherMesh } from '@meshpipe/stream';
import { ByteReader, Job, decodeChunks } from '@meshpipe/stream/internal';
import { expect, test } from 'vitest';
import { spellCells, spellVertices } from '../../../test/support/meshes.js';
import { tiny } from '../../../test/support/streams.js';
import { CELL_ENCODERS } from '../dist/cells/encoders.js';
import { contentUpToTurns } from './support.js';

const SOURCES = {
  surface: 'golden/surface.mpipe',
  volume: 'golden/volume.mpipe',
  painted: 'golden/painted.mpipe',
  cloud: 'golden/cloud.mpipe',
  'every-type': '../../stream/test/golden/version-1.mpipe',
};

const byCodec = (source, type) =>
  Object.keys(CELL_ENCODERS[type]).map((codec) => [
    `${source}-${codec}`,
    source,
    { codec, bits: 10 },
  ]);

const FILES = [
  ...byCodec('surface', 'triangle'),
  ...byCodec('volume', 'tetra'),
  ['painted', 'painted', { chunkSize: 256 }],
  ['painted-in-order', 'painted', { chunkSize: 256, keepOrder: true }],
  ['cloud', 'cloud', {}],
  ['every-type', 'every-type', {}],
];

function readSource(name) {
  const reader = ByteReader.from([readFileSync(new URL(SOURCES[name], import.meta.url))]);
  return Job.run(tiny, (job) => gatherMesh(decodeChunks(job, reader)));
}

function rounded(mesh, bits) {
  const { min, max } = boundsOf(mesh.positions);
  const step = Math.max(...max.map((x, k) => x - min[k])) / (2 ** bits - 1);
  const round = (x, i) => min[i % 3] + step * Math.round((x - min[i % 3]) / step);
  return { ...mesh, positions: mesh.positions.map(round) };
}

test.each(FILES)('%s.mpz is read', async (name, source, options) => {
  const mesh = await readSource(source);
  const url = new URL(`golden/version-1/${name}.mpz`, import.meta.url);
  if (process.env.GOLDEN === 'write') {
    mkdirSync(new URL('.', url), { recursive: true });
    writeFileSync(url, compressMesh(mesh, options).bytes);
  }
  const back = decompressMesh(readFileSync(url));
  const spell = options.keepOrder
    ? (one) => [spellVertices(one), spellCells(one)]
    : contentUpToTurns;
  expect(spell(back)).toEqual(spell(options.bits ? rounded(mesh, options.bits) : mesh));
  expect(back.metadata).toEqual(mesh.metadata);
});
