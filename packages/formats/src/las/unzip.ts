import { createRequire } from 'node:module';
import { readFileSync } from 'node:fs';
import { MeshpipeError } from '@meshpipe/core';
import { MIB, defineTask } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import { DECODING_EXPANSION, decodeRecords, type PointLayout } from './decode.js';
import { DAMAGED } from './header.js';

export interface ZippedChunk {
  readonly bytes: Uint8Array;
  readonly pointCount: number;
  /** Its place in the file. */
  readonly position: number;
  readonly format: number;
  readonly layout: PointLayout;
}

/** What we use of laz-perf. */
interface LazPerf {
  readonly HEAPU8: Uint8Array;
  readonly ChunkDecoder: new () => {
    open(format: number, recordBytes: number, source: number): void;
    getPoint(target: number): void;
    delete(): void;
  };
  _malloc(bytes: number): number;
  _free(address: number): void;
}

/** The part of WebAssembly that Node's types leave out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

/** laz-perf's own memory: its code, its stack and its models. */
const DECODER_BYTES = 16 * MIB;
/** A decoder reads a little past its chunk, and must find the same there on any thread. */
const GUARD_BYTES = 64;

let loaded: LazPerf | undefined;

/** Loads it on this thread at once, since a task cannot wait. It stays outside any bundle. */
function loadLazPerf(): LazPerf {
  const load = createRequire(import.meta.url);
  const wasm = new WebAssembly.Module(
    readFileSync(load.resolve('laz-perf/lib/node/laz-perf.wasm')),
  );
  const module = {
    printErr: () => undefined,
    instantiateWasm(imports: object, receive: (instance: object) => void): object {
      receive(new WebAssembly.Instance(wasm, imports));
      return {};
    },
  };
  const events: NodeJS.EventEmitter = process;
  const hooks = ['uncaughtException', 'unhandledRejection'];
  const before = new Set(hooks.flatMap((hook) => events.listeners(hook)));
  (load('laz-perf') as { create(module: object): unknown }).create(module);
  // It hooks the errors of the whole process, which are not its business.
  for (const hook of hooks) {
    for (const added of events.listeners(hook))
      if (!before.has(added)) events.off(hook, added as () => void);
  }
  return module as unknown as LazPerf;
}

function unzip(laz: LazPerf, { bytes, pointCount, format, layout }: ZippedChunk): Uint8Array {
  const { recordBytes } = layout;
  const length = pointCount * recordBytes;
  const target = laz._malloc(length + bytes.length + GUARD_BYTES);
  if (target === 0) throw new MeshpipeError('memory', 'a LAZ chunk does not fit in memory');
  const source = target + length;
  laz.HEAPU8.fill(0, source + bytes.length, source + bytes.length + GUARD_BYTES).set(bytes, source);
  const decoder = new laz.ChunkDecoder();
  decoder.open(format, recordBytes, source);
  for (let at = target; at < source; at += recordBytes) decoder.getPoint(at);
  const records = laz.HEAPU8.slice(target, source);
  decoder.delete();
  laz._free(target);
  return records;
}

export const unzipPoints = defineTask(
  import.meta.url,
  'unzipPoints',
  (chunk: ZippedChunk) => {
    const laz = (loaded ??= loadLazPerf());
    let records: Uint8Array;
    try {
      records = unzip(laz, chunk);
    } catch (error) {
      // Its memory may be in any state now.
      loaded = undefined;
      if (error instanceof MeshpipeError) throw error;
      throw faultAt(`byte ${chunk.position}`, `a chunk cannot be unzipped, so ${DAMAGED}`);
    }
    return decodeRecords(records, chunk.layout);
  },
  ({ pointCount, layout }) => DECODER_BYTES + DECODING_EXPANSION * pointCount * layout.recordBytes,
);
