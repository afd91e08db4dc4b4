import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { decompressMesh } from '@meshpipe/compact-codecs';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { spellCells } from '../../../test/support/meshes.js';

async function bundle(path) {
  const { output } = await build({
    input: fileURLToPath(new URL(path, import.meta.url)),
    platform: 'browser',
    write: false,
    onwarn: ({ message }) => expect.fail(message),
    output: { format: 'iife', name: 'library', minify: true },
  });
  return output[0].code;
}

const code = await bundle('page.js');

test('the decoder takes at most 25 KB gzipped', () => {
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(25_000);
});

test.each(['painted', 'every-type', 'surface-edgebreaker', 'volume-grow-fold'])(
  'its bundle reads %s.mpz with no global of Node',
  (name) => {
    const bytes = readFileSync(new URL(`golden/version-1/${name}.mpz`, import.meta.url));
    const page = { TextDecoder };
    runInNewContext(code, page);
    expect(spellCells(page.library.decompressMesh(bytes))).toEqual(
      spellCells(decompressMesh(bytes)),
    );
  },
);

test('the encoder needs no global of Node either', async () => {
  const page = { TextDecoder, TextEncoder };
  runInNewContext(await bundle('../dist/index.js'), page);
  const { compressMesh, decompressMesh } = page.library;
  const file = readFileSync(new URL('golden/version-1/painted.mpz', import.meta.url));
  const mesh = { ...decompressMesh(file), metadata: { comments: ['long'.repeat(2000)] } };
  const back = decompressMesh(compressMesh(mesh, { keepOrder: true }).bytes);
  expect(spellCells(back)).toEqual(spellCells(mesh));
});
