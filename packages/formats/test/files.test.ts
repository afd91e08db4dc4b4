import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { convertMesh, readMesh, writeMesh } from '@meshpipe/formats/stream';
import { expect, test, vi } from 'vitest';
import { SAMPLES, pipeOf, plain, temporaryFolder } from './support.js';

const save = (output, options = {}) =>
  convertMesh(pipeOf(SAMPLES.obj), output, { ...plain, ...options });
const textOf = (path) => fs.readFileSync(path, 'utf8');

function fileWith(name, content) {
  const folder = temporaryFolder();
  fs.writeFileSync(join(folder, name), content);
  return { folder, path: join(folder, name) };
}

test('the content decides the format, then the extension, and from overrides both', async () => {
  const vertices = async (name, content, from) =>
    (await convertMesh(fileWith(name, content).path, '/dev/null', { ...plain, from })).vertices;
  expect(await vertices('wrong.ply', SAMPLES.stl)).toBe(4);
  expect(await vertices('bare.OFF', '1 0 0\n1 2 3\n')).toBe(1);
  expect(await vertices('empty.obj', '')).toBe(0);
  await expect(vertices('a.obj', SAMPLES.obj, 'ply')).rejects.toThrow(/a\.obj: line 1: a PLY file/);
});

test('the extension decides the output, in any case and zipped, and to overrides it', async () => {
  const folder = temporaryFolder();
  expect(await save(join(folder, 'a.OFF.GZ'))).toMatchObject({
    vertices: 4,
    cells: { triangle: 2 },
  });
  expect(String(gunzipSync(fs.readFileSync(join(folder, 'a.OFF.GZ'))))).toBe(SAMPLES.off);
  await save(join(folder, 'b.ply'), { to: 'off' });
  expect(textOf(join(folder, 'b.ply'))).toBe(SAMPLES.off);
});

test('bad options are refused at once', () => {
  expect(() => writeMesh('a.doc')).toThrow(/extension of a.doc/);
  expect(() => writeMesh('a.glb', { ascii: true })).toThrow(/no text form/);
  expect(() => writeMesh('a.ply', { gltfInstances: 'equal' })).toThrow(/is for glTF/);
  expect(() => writeMesh('a.ply', { precision: 'half' })).toThrow(/--precision/);
  expect(() => readMesh('a.ply', { from: 'doc' })).toThrow(/--from must be/);
});

test('a file can replace itself, and keeps its mode', async () => {
  const { folder, path } = fileWith('a.off', SAMPLES.obj);
  fs.chmodSync(path, 0o640);
  await convertMesh(path, path, plain);
  expect([textOf(path), fs.statSync(path).mode & 0o777]).toEqual([SAMPLES.off, 0o640]);
  expect(fs.readdirSync(folder)).toEqual(['a.off']);
});

test('a failure or an abort leaves the old file and nothing else', async () => {
  const { folder, path } = fileWith('a.ply', 'old');
  await expect(convertMesh(pipeOf('v 1 2'), path, plain)).rejects.toThrow(/line 1/);
  const controller = new AbortController();
  const silent = convertMesh(new PassThrough(), path, { ...plain, signal: controller.signal });
  await vi.waitFor(() => expect(fs.readdirSync(folder)).toHaveLength(2));
  controller.abort();
  expect(fs.readdirSync(folder)).toEqual(['a.ply']);
  await expect(silent).rejects.toMatchObject({ name: 'AbortError' });
  expect(textOf(path)).toBe('old');
});

test('what a killed run left goes on the next, and what a live one holds stays', async () => {
  const folder = temporaryFolder();
  const entry = new URL('../dist/stream.js', import.meta.url);
  const script = `(await import('${entry}')).convertMesh(process.stdin, 'a.ply')`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: folder });
  await vi.waitFor(() => expect(fs.readdirSync(folder)).toHaveLength(1), 60_000);
  await save(join(folder, 'b.ply'));
  expect(fs.readdirSync(folder)).toHaveLength(2);
  child.kill('SIGKILL');
  await once(child, 'exit');
  await save(join(folder, 'b.ply'));
  expect(fs.readdirSync(folder)).toEqual(['b.ply']);
});

test('a link stays a link, and a FIFO a FIFO', async () => {
  const folder = temporaryFolder();
  const [link, fifo] = ['link.off', 'fifo.off'].map((name) => join(folder, name));
  fs.symlinkSync('real.off', link);
  await save(link);
  expect([fs.readlinkSync(link), textOf(join(folder, 'real.off'))]).toEqual([
    'real.off',
    SAMPLES.off,
  ]);
  execFileSync('mkfifo', [fifo]);
  const [, totals] = await Promise.all([save(fifo), convertMesh(fifo, link, plain)]);
  expect([totals.cells.triangle, fs.statSync(fifo).isFIFO()]).toEqual([2, true]);
});

test('failures of the system name the file and the cause', async () => {
  const folder = temporaryFolder();
  await expect(convertMesh(join(folder, 'a.ply'), '/dev/null', plain)).rejects.toThrow(
    /read .*a.ply: there is no such/,
  );
  await expect(convertMesh(folder, '/dev/null', plain)).rejects.toThrow(/it is a folder/);
  await expect(save(join(folder, 'no/a.ply'))).rejects.toThrow(/write .*a.ply: there is no such/);
});

test.skipIf(!fs.existsSync('/dev/full'))('a full disk is named', async () => {
  await expect(save('/dev/full')).rejects.toMatchObject({
    kind: 'system',
    message: expect.stringContaining('disk is full'),
  });
});
