import { Job, ListingBuilder, chunkListing, pack } from '@meshpipe/stream/internal';
import { checkStream, collect, tiny } from '../../../test/support/streams.js';

/** What a driver yields, checked against the rules of a stream. */
export async function drive(driver, options = tiny, chunkSize = options.chunkSize) {
  const chunks = await Job.run(options, (job) => collect(driver(job)));
  checkStream(chunks, chunkSize);
  return chunks;
}

/** The chunks of a mesh as a reader cuts them: out of core, and with their source's order. */
export function readChunks(mesh, options = tiny) {
  return drive((job) => {
    const builder = new ListingBuilder(job);
    builder.addVertices(mesh);
    for (const block of mesh.cells) builder.addCells(block);
    return chunkListing(job, builder.finish(mesh.metadata));
  }, options);
}

export function withHighKeys(chunks) {
  const raise = (keys) => keys.map((key) => key + 2 ** 45);
  return chunks.map((one) => ({ ...one, keys: raise(one.keys), closes: raise(one.closes) }));
}

export const fingerprint = (value) => Buffer.from(pack(value)).toString('base64');

/** The error of a call that must fail. */
export async function failureOf(call) {
  try {
    await call();
  } catch (error) {
    return error;
  }
  throw new Error('the call did not fail');
}
