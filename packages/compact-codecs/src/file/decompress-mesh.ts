import { countCells, countVertices, type Mesh } from '@meshpipe/core';
import {
  MPZ,
  PORTABLE_TOOLS,
  StreamParser,
  joinMesh,
  parseNow,
  type Chunk,
  type Parse,
} from '@meshpipe/stream/internal/portable';
import { codedFrameOf, decodeChunk } from './decode-chunk.js';

/**
 * The mesh in a whole `.mpz` file. Its time and memory are bounded by the number of bytes.
 * @throws MeshpipeError if the file is cut short or damaged.
 */
export function decompressMesh(file: Uint8Array | ArrayBuffer): Mesh {
  const bytes = ArrayBuffer.isView(file) ? file : new Uint8Array(file);
  const parser = new StreamParser(PORTABLE_TOOLS);
  const parse = <T>(step: Parse<T>): T =>
    parseNow(parser, step, (at, length) => new Uint8Array(bytes.subarray(at, at + length)));
  const metadata = parse(parser.header(MPZ));
  const chunks: Chunk[] = [];
  for (let frame; (frame = parse(parser.nextChunk()));)
    chunks.push(decodeChunk(codedFrameOf(frame)));
  const mesh = joinMesh(chunks);
  parser.checkTotals({
    chunks: chunks.length,
    vertices: countVertices(mesh),
    cells: countCells(mesh),
  });
  return { ...mesh, metadata };
}
