// Loads glTF-Transform and its codecs. They are required from here and never imported, so that a
// bundler neither takes them in nor loads them at the start, and Draco finds its WebAssembly.
import { createRequire } from 'node:module';
import type * as Core from '@gltf-transform/core';
import type * as Extensions from '@gltf-transform/extensions';
import { MeshpipeError } from '@meshpipe/core';
import type * as Draco from 'draco3dgltf';
import type * as MeshoptDecoding from 'meshoptimizer/decoder';
import type * as MeshoptEncoding from 'meshoptimizer/encoder';
import { oneLine } from '../text/characters.js';

const load = createRequire(import.meta.url);

export const core = load('@gltf-transform/core') as typeof Core;
export const extensions = load('@gltf-transform/extensions') as typeof Extensions;

export const DRACO = 'KHR_draco_mesh_compression';
export const MESHOPT = 'EXT_meshopt_compression';

/** The libraries and the first heaps of the codecs. */
export const LIBRARY_BYTES = 24 * 2 ** 20;

const SILENT = new core.Logger(core.Logger.Verbosity.SILENT);
const loadDraco = () => load('draco3dgltf') as typeof Draco;

export function createDocument(): Core.Document {
  return new core.Document().setLogger(SILENT);
}

/** It is only ever given bytes, and so opens no file and no URL. */
export function createIo(): Core.PlatformIO {
  return new core.WebIO().setLogger(SILENT).registerExtensions(extensions.ALL_EXTENSIONS);
}

export function isKnownExtension(name: string): boolean {
  return extensions.ALL_EXTENSIONS.some(({ EXTENSION_NAME }) => EXTENSION_NAME === name);
}

export async function createDecodingIo(used: readonly string[]): Promise<Core.PlatformIO> {
  const io = createIo();
  if (used.includes(DRACO)) {
    io.registerDependencies({ 'draco3d.decoder': await loadDraco().createDecoderModule() });
  }
  if (used.some((name) => name.endsWith('_meshopt_compression'))) {
    const { MeshoptDecoder } = load('meshoptimizer/decoder') as typeof MeshoptDecoding;
    await MeshoptDecoder.ready;
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  }
  return io;
}

export function loadDracoEncoder(): Promise<Draco.EncoderModule> {
  return loadDraco().createEncoderModule();
}

export type MeshoptEncoder = typeof MeshoptEncoding.MeshoptEncoder;

export async function loadMeshoptEncoder(): Promise<MeshoptEncoder> {
  const { MeshoptEncoder } = load('meshoptimizer/encoder') as typeof MeshoptEncoding;
  await MeshoptEncoder.ready;
  return MeshoptEncoder;
}

export function damaged(fault: string, cause?: unknown): MeshpipeError {
  return new MeshpipeError('input', `${fault}; copy or export the file again`, { cause });
}

/** The library trusts its input, so what it throws while reading tells of a damaged file. */
export async function distrusting<T>(what: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof MeshpipeError) throw error;
    const detail = oneLine(error instanceof Error ? error.message : String(error)).slice(0, 120);
    throw damaged(`${what} is damaged (${detail})`, error);
  }
}
