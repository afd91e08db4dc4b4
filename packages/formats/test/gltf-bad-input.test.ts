import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MeshpipeError, countCells } from '@meshpipe/core';
import { convertMesh, readMesh } from '@meshpipe/formats/stream';
import { createEngine, gatherMesh } from '@meshpipe/stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import { seededRandom } from '../../../test/support/meshes.js';
import { PNG, io, jsonOf, square, wheels } from './gltf-support.js';
import { convert, lenient, parse, plain, temporaryFolder, warningsInto } from './support.js';

/** A model's folder, with its data both inside and one level up. */
function layOut() {
  const outer = temporaryFolder();
  const inner = join(outer, 'model');
  const { json, data } = square();
  mkdirSync(inner);
  writeFileSync(join(outer, 'far.bin'), data);
  writeFileSync(join(inner, '..near 100%.bin'), data);
  symlinkSync('../far.bin', join(inner, 'link.bin'));
  symlinkSync('..', join(inner, 'up'));
  const read = (uri, options) => {
    const path = join(inner, 'a.gltf');
    writeFileSync(path, JSON.stringify({ ...json, buffers: [{ byteLength: 48, uri }] }));
    return gatherMesh(readMesh(path, { ...plain, ...options }));
  };
  return { outer, inner, data, read };
}

describe('references', () => {
  test.each(['..near%20100%25.bin', '..near 100%.bin'])('%s is inside', async (uri) => {
    expect(countCells(await layOut().read(uri))).toBe(2);
  });

  test('those that leave the folder need the flag', async () => {
    const { outer, read } = layOut();
    const path = join(outer, 'far.bin');
    const relative = ['../far.bin', '%2e%2e%2Ffar.bin', '..\\far.bin', 'link.bin', 'up/far.bin'];
    for (const uri of [...relative, path, pathToFileURL(path).href]) {
      await expect(read(uri)).rejects.toThrow(/--follow-references/);
      expect(countCells(await read(uri, { followReferences: true }))).toBe(2);
    }
  });

  test('a URL is not even asked without the flag', async () => {
    const { data, read } = layOut();
    const asked = [];
    const server = createServer((request, response) => {
      asked.push(request.url);
      response.writeHead(request.url === '/a.bin' ? 200 : 404).end(data);
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const site = `http://127.0.0.1:${server.address().port}`;
    await expect(read(`${site}/a.bin`)).rejects.toThrow(/URL .*--follow-references/);
    expect(asked).toEqual([]);
    expect(countCells(await read(`${site}/a.bin`, { followReferences: true }))).toBe(2);
    await expect(read(`${site}/b.bin`, { followReferences: true })).rejects.toThrow(/404/);
  });

  test('missing data is refused, and a missing texture is named', async () => {
    const { inner, read } = layOut();
    await expect(read('gone.bin')).rejects.toThrow(/"gone.bin": there is no such file/);
    const json = {
      ...square({ material: 0 }).json,
      materials: [{ emissiveTexture: { index: 0 } }],
      textures: [{ source: 0 }],
      images: [{ uri: 'gone.png' }],
    };
    writeFileSync(join(inner, 'b.gltf'), JSON.stringify(json));
    const warnings = [];
    const options = { ...plain, ...warningsInto(warnings) };
    await convertMesh(join(inner, 'b.gltf'), join(inner, 'b.glb'), options);
    expect(warnings).toEqual([expect.stringContaining('"gone.png" is missing')]);
    await expect(parse(JSON.stringify(json))).rejects.toThrow(/cannot come from a pipe/);
  });

  test("an OBJ's texture outside its folder is embedded only with the flag", async () => {
    const { outer, inner } = layOut();
    writeFileSync(join(outer, 'far.png'), PNG);
    writeFileSync(join(inner, 'a.mtl'), 'newmtl m\nmap_Kd ../far.png\n');
    const [obj, glb] = [join(inner, 'a.obj'), join(inner, 'a.glb')];
    writeFileSync(obj, 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n');
    const warnings = [];
    await convertMesh(obj, glb, { ...plain, ...warningsInto(warnings) });
    expect(warnings).toEqual([expect.stringContaining('--follow-references')]);
    expect(jsonOf(readFileSync(glb)).images).toBeUndefined();
    await convertMesh(obj, glb, { ...plain, followReferences: true });
    expect(jsonOf(readFileSync(glb)).images).toHaveLength(1);
  });
});

describe('damaged files', () => {
  const { json } = square();
  const accessor = json.accessors[0];
  test.each([
    [{ asset: { version: '1.0' } }, /glTF "1.0"; export it as glTF 2.0/],
    [{ extensionsRequired: ['ACME_warp'] }, /needs the extension "ACME_warp"/],
    [{ accessors: [{ ...accessor, count: 5 }] }, /accessor 0 does not fit/],
    [{ accessors: [{ ...accessor, bufferView: undefined, count: 1e9 }] }, /counts claim/],
    [{ bufferViews: [{ buffer: 0, byteLength: 52 }] }, /ends past the data/],
    [{ nodes: [{ mesh: 0 }, { children: [2] }, { children: [1] }] }, /form a loop/],
    [{ nodes: [{ mesh: 3 }] }, /mesh "3"/],
    [square({ mode: 4 }).json, /no whole number of cells/],
    [{ extras: JSON.parse('['.repeat(300) + ']'.repeat(300)) }, /nested over 256/],
  ])('case %#', async (change, message) => {
    await expect(parse(JSON.stringify({ ...json, ...change }))).rejects.toThrow(message);
  });

  test('what does not fit the memory is refused before it is decoded', async () => {
    const accessors = [{ ...accessor, bufferView: undefined, count: 5e6 }];
    const engine = createEngine({ threads: 1, memory: 2 ** 28 });
    const reading = parse(JSON.stringify({ ...json, accessors }), { engine });
    await expect(reading).rejects.toThrow(/held whole, needs about .* use --memory/);
  });

  test('marks and UTF-16 read like the clean file', async () => {
    const text = `\ufeff${JSON.stringify(json, null, '\t').replaceAll('\n', '\r\n')}`;
    const clean = await parse(JSON.stringify(json));
    expect(await parse(text)).toEqual(clean);
    expect(await parse(Buffer.from(text, 'utf16le'))).toEqual(clean);
  });

  test.each([undefined, 'draco', 'meshopt'])('mutants with %s end cleanly', async (codec) => {
    const glb = await convert(await io.writeBinary(wheels()), 'glb', { gltfCompression: codec });
    const random = seededRandom(5);
    const below = (limit) => Math.floor(random() * limit);
    const digits = [...glb.subarray(0, 20 + glb.readUInt32LE(12)).entries()]
      .filter(([, byte]) => byte >= 48 && byte <= 57)
      .map(([at]) => at);
    let refused = 0;
    for (let turn = 0; turn < Number(process.env.MUTANTS ?? 30); turn++) {
      const mutant = Buffer.from(turn % 5 === 0 ? glb.subarray(0, below(glb.length)) : glb);
      if (turn % 2) mutant[digits[below(digits.length)]] = 48 + below(10);
      else mutant[below(mutant.length)] ^= 1 << below(8);
      await convert(mutant, 'glb', { ...lenient, from: 'glb' }).catch((error) => {
        if (!(error instanceof MeshpipeError) || error.message.includes('\n')) throw error;
        refused++;
      });
    }
    expect(refused).toBeGreaterThan(5);
  });
});
