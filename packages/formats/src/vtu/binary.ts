// A binary array of a VTU file: a header of sizes, and then its bytes, compressed or not.
import type { TypedArray } from '@meshpipe/core';
import { ByteReader, MIB } from '@meshpipe/stream/internal';
import { CUT_SHORT } from '../io/failures.js';
import { quote } from '../text/characters.js';
import { binaryRuns, type ByteSource } from '../vtk/binary-runs.js';
import type { Cursor } from '../vtk/cursor.js';
import type { Scalar } from '../vtk/scalars.js';
import { StoredArray, type ArraySpec } from '../vtk/stored-array.js';

/** What the root element says of all binary arrays. */
export interface BinaryLayout {
  readonly isLittle: boolean;
  readonly headerScalar: Scalar;
  readonly compressor?: string;
}

export interface CountedSpec extends ArraySpec {
  /** How many values it must have, where the counts of its piece tell. */
  readonly count?: number;
}

/** A constant field may shrink as far as zlib allows. Lists of vertices shrink 2 to 20 times. */
const ZLIB_RATIO = 1032;
const UNCOUNTED_RATIO = 500;
const UNCHECKED_BYTES = 64 * MIB;

export function wrongCount({ title, count }: CountedSpec, found: number | string): string {
  return `${title} has ${found} values and should have ${count}, so ${CUT_SHORT}`;
}

function valuesIn(cursor: Cursor, spec: CountedSpec, bytes: number): number {
  const { bits } = spec.scalar;
  const found = (8 * bytes) / bits;
  if (spec.count !== undefined && Math.ceil((spec.count * bits) / 8) === bytes) return spec.count;
  if (spec.count !== undefined) throw cursor.fault(wrongCount(spec, found));
  if (Number.isSafeInteger(found)) return found;
  throw cursor.fault(
    `${spec.title} has ${bytes} bytes, which are not whole values; export it again`,
  );
}

export async function* readBinary(
  cursor: Cursor,
  source: ByteSource,
  spec: CountedSpec,
  { isLittle, headerScalar, compressor }: BinaryLayout,
): AsyncGenerator<TypedArray> {
  const { title } = spec;
  const sizeSpec = { title, scalar: headerScalar, size: 1 };
  const sizeRuns = (count: number) => binaryRuns(cursor, source, sizeSpec, count, isLittle);
  const header: number[] = [];
  for await (const run of sizeRuns(compressor ? 3 : 1)) header.push(...run);
  if (!compressor) {
    yield* binaryRuns(cursor, source, spec, valuesIn(cursor, spec, header[0]), isLittle);
    return;
  }
  if (compressor.toLowerCase() !== 'vtkzlibdatacompressor') {
    throw cursor.fault(`it uses ${quote(compressor)}; save it with ZLib or without compression`);
  }

  const [blockCount, blockBytes, lastBytes] = header;
  const totalBytes = blockCount > 0 ? (blockCount - 1) * blockBytes + (lastBytes || blockBytes) : 0;
  const count = valuesIn(cursor, spec, totalBytes);
  if (lastBytes > blockBytes || (blockCount > 1 && blockBytes === 0)) {
    throw cursor.fault(`${title} has a damaged list of blocks; copy the file again`);
  }
  const zippedSizes = new StoredArray(cursor.job, sizeSpec);
  let zippedBytes = 0;
  for await (const run of sizeRuns(blockCount)) {
    for (const size of run) zippedBytes += size;
    zippedSizes.append(run);
  }
  const ratio = spec.count === undefined ? UNCOUNTED_RATIO : ZLIB_RATIO;
  if (totalBytes > UNCHECKED_BYTES + ratio * zippedBytes) {
    const fault = `${title} inflates to over ${ratio} times its size`;
    throw cursor.fault(`${fault}; if that is right, save it without compression`);
  }
  if (totalBytes > 0) {
    const { inflateBlocks } = await import('./inflate.js');
    const blocks = { title, blockBytes, totalBytes, zippedSizes };
    const inflated = ByteReader.from(inflateBlocks(cursor, source, blocks));
    yield* binaryRuns(cursor, inflated, spec, count, isLittle);
    // Asking for more runs the checks that follow the last block.
    await inflated.isAtEnd();
  } else {
    await source.readInto(new Uint8Array(Math.min(zippedBytes, MIB)));
  }
  zippedSizes.dispose();
}
