import type { Readable } from 'node:stream';
import { MeshpipeError, allocate, isScalarType, type TypedArray } from '@meshpipe/core/internal';
import type { Job } from '@meshpipe/stream/internal';
import { CUT_SHORT, blame } from '../io/failures.js';
import { nameOfInput, openBytes, openInput, type Input } from '../io/input.js';
import { latin1 } from '../text/characters.js';
import { binaryRuns } from '../vtk/binary-runs.js';
import { Cursor } from '../vtk/cursor.js';
import { SIGNATURE } from '../vtk/format.js';
import { scalarOfType } from '../vtk/scalars.js';
import {
  ArrayChoice,
  UNIT_LATTICE,
  countSamples,
  type Image,
  type Lattice,
  type ReadVolumeOptions,
} from './image.js';
import { openLegacyImage } from './legacy.js';
import { openXmlImage } from './vti.js';

const isVtk = ({ head }: Input): boolean => SIGNATURE.test(latin1(head.subarray(0, 256)));
const isXml = ({ head }: Input): boolean => /<VTKFile\b/i.test(latin1(head.subarray(0, 4096)));

function openRaw(job: Job, input: Input, options: ReadVolumeOptions): Image {
  const { size = UNIT_LATTICE.size, type = 'uint8', byteOrder } = options;
  if (!size.every((count) => Number.isInteger(count) && count > 0) || !isScalarType(type)) {
    throw new MeshpipeError('usage', '--size must be three counts, and --type a type of number');
  }
  const scalar = scalarOfType(type);
  const count = countSamples({ size });
  const bytes = (count * scalar.bits) / 8;
  const misfit = (found: number | string): MeshpipeError => {
    const fault = `it has ${found} bytes, and ${size.join(' x ')} values of ${type} take ${bytes}`;
    return new MeshpipeError('input', `${fault}; check --size and --type`);
  };
  if ((input.size ?? bytes) !== bytes) throw misfit(input.size ?? bytes);
  const cursor = new Cursor(job, input);
  async function* runs(): AsyncGenerator<TypedArray> {
    const spec = { title: 'the volume', scalar, size: 1 };
    yield* binaryRuns(cursor, cursor, spec, count, byteOrder !== 'big');
    if (await cursor.ensure(1)) throw misfit('more');
  }
  return { ...UNIT_LATTICE, size, scalar, runs: runs() };
}

async function openImage(job: Job, source: string | Readable, options: ReadVolumeOptions) {
  if (options.size) {
    // Raw values may start with any bytes, so only the name can tell that they are zipped.
    const isZipped = typeof source === 'string' && /\.gz$/i.test(source);
    return openRaw(job, await openBytes(job, source, isZipped), options);
  }
  const input = await openInput(job, source);
  if (!isVtk(input) && !isXml(input)) {
    throw new MeshpipeError('input', 'it is no VTK volume; for a raw one, give --size and --type');
  }
  const open = isVtk(input) ? openLegacyImage : openXmlImage;
  return open(new Cursor(job, input), new ArrayChoice(options));
}

export async function* volumeParts(
  job: Job,
  source: string | Readable,
  options: ReadVolumeOptions,
): AsyncGenerator<Lattice & { values: TypedArray }> {
  try {
    const image = await openImage(job, source, options);
    const { origin = image.origin, spacing = image.spacing } = options;
    let count = 0;
    for await (const run of image.runs) {
      const values = allocate(image.scalar.type, run.length);
      values.set(run);
      count += run.length;
      yield { size: image.size, origin, spacing, values };
    }
    if (count !== countSamples(image)) {
      const fault = `it has ${count} values and should have ${countSamples(image)}`;
      throw new MeshpipeError('input', `${fault}, so ${CUT_SHORT}`);
    }
  } catch (error) {
    throw blame(nameOfInput(source), error);
  }
}
