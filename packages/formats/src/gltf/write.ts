import type { JSONDocument } from '@gltf-transform/core';
import { MeshpipeError, type AttributeDomain, type AttributeSpec } from '@meshpipe/core';
import { SCENE_KIND } from '@meshpipe/edit/internal';
import { estimateBytes, type Job, type Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import { isColor } from '../colors.js';
import type { ListingWriter, WriteSettings } from '../format.js';
import { companionName, withoutGzipSuffix } from '../io/companions.js';
import { buildDocument, labelsOf } from './build-document.js';
import { countDropped, loadCodec } from './compression.js';
import { LIBRARY_BYTES, core } from './library.js';
import { isEmbeddable } from './mtl.js';
import { MOST_BYTES } from './references.js';
import { GENERATOR } from './semantics.js';

const MOST_EMBEDDED_BYTES = 2 ** 27;
/** Draco's heap ends at 2 GiB. */
const MOST_DRACO_CORNERS = 15e6;
const DRACO_BYTES_PER_CORNER = 100;
const BYTES_PER_LABEL = 16_384;

function holdsAttribute(domain: AttributeDomain, spec: AttributeSpec, listing: Listing): boolean {
  if (domain !== 'cell') return spec.size <= 4;
  const { vertex, corner } = listing.attributes;
  if (isColor(spec)) return ![...vertex, ...corner].some(isColor);
  return Object.values(labelsOf(listing)).includes(spec.name);
}

function capacity(): Capacity {
  return {
    cells: ['vertex', 'line', 'triangle'],
    attribute: holdsAttribute,
    asset: (asset) => asset.kind === SCENE_KIND || isEmbeddable(asset),
  };
}

function reserveFor(job: Job, listing: Listing, { gltfCompression }: WriteSettings): void {
  const { cornerCount, metadata } = listing;
  const assets = (metadata.assets ?? []).reduce((sum, { data }) => sum + (data?.length ?? 0), 0);
  const mesh = estimateBytes(listing);
  const isDraco = gltfCompression === 'draco';
  if (mesh + assets > MOST_BYTES || (isDraco && cornerCount > MOST_DRACO_CORNERS)) {
    const limit = isDraco ? `${MOST_DRACO_CORNERS / 3} triangles with Draco` : '2 GiB';
    throw new MeshpipeError('input', `the mesh passes glTF's limit of ${limit}; simplify it first`);
  }
  const codec = isDraco ? DRACO_BYTES_PER_CORNER * cornerCount : gltfCompression ? 3 * mesh : 0;
  const labels = BYTES_PER_LABEL * (metadata.labels?.length ?? 0);
  const bytes = LIBRARY_BYTES + 5 * mesh + codec + labels + 4 * assets;
  job.reserve(bytes, 'writing a glTF, which is held whole,');
}

/** The JSON and the one buffer, which has the images too. */
async function encode(job: Job, listing: Listing, settings: WriteSettings) {
  reserveFor(job, listing, settings);
  const codec = await loadCodec(settings.gltfCompression);
  const document = await buildDocument(job, listing, settings, codec);
  codec.declare?.(document);
  const { json, resources }: JSONDocument = await codec.io.writeJSON(document, {
    format: core.Format.GLB,
  });
  json.asset.generator = GENERATOR;
  const dropped = countDropped(document, json);
  if (dropped > 0) job.warn(`Draco leaves out ${dropped} degenerate triangles`);
  return { json, binary: resources[core.GLB_BUFFER] as Uint8Array | undefined };
}

function words(...values: (number | string)[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, i) =>
    typeof value === 'string' ? bytes.write(value, 4 * i) : bytes.writeUInt32LE(value, 4 * i),
  );
  return bytes;
}

function chunkOf(type: string, data: Uint8Array, filler: number): Uint8Array[] {
  const padding = Buffer.alloc(-data.length & 3, filler);
  return [words(data.length + padding.length, type), data, padding];
}

export const glbWriter: ListingWriter = {
  capacity,
  async *write(job, listing, settings) {
    const { json, binary } = await encode(job, listing, settings);
    const text = Buffer.from(JSON.stringify(json));
    const parts = [...chunkOf('JSON', text, 0x20), ...(binary ? chunkOf('BIN', binary, 0) : [])];
    yield words(
      'glTF',
      2,
      parts.reduce((sum, { length }) => sum + length, 12),
    );
    yield* parts.filter(({ length }) => length > 0);
  },
};

function dataUriOf(binary: Uint8Array): string {
  if (binary.length > MOST_EMBEDDED_BYTES) {
    throw new MeshpipeError('input', 'a glTF in a pipe can hold 128 MiB of data; use --to glb');
  }
  const base64 = Buffer.from(binary.buffer, binary.byteOffset, binary.length).toString('base64');
  return `data:application/octet-stream;base64,${base64}`;
}

export const gltfWriter: ListingWriter = {
  capacity,
  async *write(job, listing, settings, companions) {
    const { json, binary } = await encode(job, listing, settings);
    const buffer = json.buffers?.at(0);
    if (binary && buffer && companions.path !== undefined) {
      const name = withoutGzipSuffix(companionName(companions.path, '.bin'));
      await companions.write(name, [binary]);
      buffer.uri = encodeURIComponent(name);
    } else if (binary && buffer) {
      job.reserve(6 * binary.length, 'embedding the data in a .gltf');
      buffer.uri = dataUriOf(binary);
    }
    yield Buffer.from(`${JSON.stringify(json, null, 2)}\n`);
  },
};
