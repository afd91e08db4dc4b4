import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { decompressMesh } from '@meshpipe/compact-codecs';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { spellCells } from '../../../test/support/meshes.js';

const { output } = await build({
  input: fileURLToPath(new URL('page.js', import.meta.url)),
  platform: 'browser',
  write: false,
  onwarn: ({ message }) => expect.fail(message),
  output: { format: 'iife', name: 'library', minify: true },
});
const [{ code }] = output;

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
