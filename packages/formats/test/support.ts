import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { convertMesh, readMesh, writeMesh } from '@meshpipe/formats/stream';
import { createEngine, gatherMesh, streamMesh } from '@meshpipe/stream';
import { onTestFinished } from 'vitest';

/** One thread and one chunk, so that a mesh comes back in the file's order. */
export const plain = {
  engine: createEngine({ threads: 1 }),
  chunkSize: 2 ** 20,
  onWarning(message) {
    throw new Error(`unexpected warning: ${message}`);
  },
};

export const lenient = { onWarning() {} };

export function warningsInto(list) {
  return { onWarning: (message) => list.push(message) };
}

export const pipeOf = (content) => Readable.from([Buffer.from(content)]);

export function parse(content, options = {}) {
  return gatherMesh(readMesh(pipeOf(content), { ...plain, ...options }));
}

async function captured(write) {
  const parts = [];
  const sink = new Writable({
    write(part, _, done) {
      parts.push(part);
      done();
    },
  });
  await write(sink);
  return Buffer.concat(parts);
}

export function print(mesh, to, options = {}) {
  const settings = { ...plain, to, ...options };
  return captured((sink) => pipeline(streamMesh(mesh, plain), writeMesh(sink, settings)));
}

export function convert(content, to, options = {}) {
  const input = content instanceof Readable ? content : pipeOf(content);
  return captured((sink) => convertMesh(input, sink, { ...plain, to, ...options }));
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'meshpipe-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function valuesOf(attributes) {
  return Object.fromEntries(attributes.map(({ name, values }) => [name, [...values]]));
}

/** Little-endian unless asked: `pack([['Uint8', 3], ['Float32', 0.5, 1]])`. */
export function pack(runs, isLittle = true) {
  const parts = runs.flatMap(([type, ...values]) =>
    values.map((value) => {
      const view = new DataView(new ArrayBuffer(globalThis[`${type}Array`].BYTES_PER_ELEMENT));
      view[`set${type}`](0, value, isLittle);
      return new Uint8Array(view.buffer);
    }),
  );
  return Buffer.concat(parts);
}

const POINTS = ['0 0 0', '1.5 0 0', '1.5 2.25 0', '0 2.25 -0.5'];
const facet = (...corners) =>
  `facet normal 0 0 1\nouter loop\n${corners.map((i) => `vertex ${POINTS[i]}\n`).join('')}endloop\nendfacet\n`;

export const plyHeader = (encoding, ...lines) =>
  ['ply', `format ${encoding} 1.0`, ...lines, 'end_header\n'].join('\n');
export const XYZ = ['property double x', 'property double y', 'property double z'];
export const INDICES = 'property list uchar int vertex_indices';

/** The same two triangles in each text format. */
export const SAMPLES = {
  obj: `${POINTS.map((point) => `v ${point}\n`).join('')}f 1 2 3\nf 1 3 4\n`,
  off: `OFF\n4 2 0\n${POINTS.join('\n')}\n3 0 1 2\n3 0 2 3\n`,
  ply: `${plyHeader('ascii', 'element vertex 4', ...XYZ, 'element face 2', INDICES)}${POINTS.join('\n')}\n3 0 1 2\n3 0 2 3\n`,
  stl: `solid part\n${facet(0, 1, 2)}${facet(0, 2, 3)}endsolid part\n`,
};
