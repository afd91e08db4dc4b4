// From the bytes of a .gltf or a .glb to its JSON and all that the JSON points at.
import { dirname } from 'node:path';
import type { GLTF, JSONDocument } from '@gltf-transform/core';
import { MeshpipeError } from '@meshpipe/core';
import type { Job } from '@meshpipe/stream/internal';
import type { ReadSettings } from '../format.js';
import { pathBeside } from '../io/companions.js';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import { blocksOf, type Input } from '../io/input.js';
import { decodeText, latin1, quote } from '../text/characters.js';
import { isGlb } from './format.js';
import { core, damaged, distrusting } from './library.js';
import { References, holdWhole, pathOfUri } from './references.js';

type Bytes = Uint8Array<ArrayBuffer>;

const GLB_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
/** V8's longest string is twice this. */
const MOST_JSON_BYTES = 2 ** 28;
const MOST_NESTING = 256;
/** What a parsed object or list costs, with the library's model of it. */
const BYTES_PER_OBJECT = 1024;
const BYTES_PER_VALUE = 16;

function unsupportedVersion(version: string): MeshpipeError {
  return new MeshpipeError('input', `it is glTF ${quote(version)}; export it as glTF 2.0`);
}

function splitGlb(bytes: Bytes): { text: Bytes; binary?: Bytes } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const cutShort = (): MeshpipeError => faultAt(`byte ${bytes.length}`, CUT_SHORT);
  if (bytes.length < GLB_HEADER_BYTES) throw cutShort();
  const [version, end] = [view.getUint32(4, true), view.getUint32(8, true)];
  if (version !== 2) throw unsupportedVersion(String(version));
  if (end > bytes.length) throw cutShort();
  let text: Bytes | undefined;
  let binary: Bytes | undefined;
  for (let at = GLB_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= end && !binary;) {
    const start = at + CHUNK_HEADER_BYTES;
    const type = latin1(bytes.subarray(at + 4, start));
    at = start + view.getUint32(at, true);
    if (at > end) throw cutShort();
    if (text && type !== 'BIN\0') break;
    if (text) binary = bytes.subarray(start, at);
    else if (type === 'JSON') text = bytes.subarray(start, at);
    else break;
  }
  if (!text) throw damaged(`byte ${GLB_HEADER_BYTES}: its first chunk is not JSON`);
  // Typed views need alignment, and some writers do not pad the JSON.
  return { text, binary: binary && binary.byteOffset % 4 !== 0 ? binary.slice() : binary };
}

const [QUOTE, BACKSLASH, COMMA, OPEN, CLOSE] = Array.from('"\\,{}', (c) => c.charCodeAt(0));
/** Turns a square bracket into a curly one. */
const CURLY = 0x20;

/** The memory that the parsed text will take. It refuses deep nesting. */
function weighJson(text: Uint8Array): number {
  let bytes = 3 * text.length;
  for (let at = 0, depth = 0; at < text.length; at++) {
    if (text[at] === QUOTE) {
      for (at++; at < text.length && text[at] !== QUOTE; at++) if (text[at] === BACKSLASH) at++;
    } else if ((text[at] | CURLY) === OPEN) {
      bytes += BYTES_PER_OBJECT;
      if (++depth > MOST_NESTING) throw damaged(`its JSON is nested over ${MOST_NESTING} deep`);
    } else if ((text[at] | CURLY) === CLOSE) {
      depth--;
    } else if (text[at] === COMMA) {
      bytes += BYTES_PER_VALUE;
    }
  }
  return bytes;
}

async function parseJson(job: Job, text: Uint8Array): Promise<GLTF.IGLTF> {
  if (text.length > MOST_JSON_BYTES) {
    throw new MeshpipeError('input', 'its JSON passes the limit of 256 MiB; export it as GLB');
  }
  job.reserve(weighJson(text), 'the JSON of this glTF');
  // Some writers pad with zeros.
  const end = text.findLastIndex((byte) => byte !== 0) + 1;
  const parse = (): unknown => JSON.parse(decodeText(text.subarray(0, end)).trim());
  const json = (await distrusting('its JSON', parse)) as GLTF.IGLTF | null;
  const version: unknown = json?.asset?.version;
  if (!json || typeof version !== 'string') throw damaged('it has no asset.version, as glTF must');
  if (!/^2(\.|$)/.test(version)) throw unsupportedVersion(version);
  return { ...json, asset: { ...json.asset, version: '2.0' } };
}

function decodeDataUri(uri: string): Bytes {
  const start = /^data:[^,]*;base64,/i.exec(uri)?.[0];
  if (!start) throw damaged(`the data URI ${quote(uri)} is not in base64`);
  return new Uint8Array(Buffer.from(uri.slice(start.length), 'base64'));
}

const isMissing = (error: unknown): boolean =>
  error instanceof MeshpipeError && (error.cause as { code?: string })?.code === 'ENOENT';

/** Renames every URI, so that the library finds each resource and looks for none itself. */
async function loadResources(job: Job, { json, resources }: JSONDocument, references: References) {
  const images: { uri?: string }[] = json.images ?? [];
  const keyOf = new Map<string, string>();
  for (const holder of [...(json.buffers ?? []), ...images]) {
    const { uri } = holder;
    if (uri === undefined) continue;
    holder.uri = keyOf.get(uri) ?? `resource-${keyOf.size}`;
    if (keyOf.has(uri)) continue;
    keyOf.set(uri, holder.uri);
    try {
      const isData = /^data:/i.test(uri);
      resources[holder.uri] = isData ? decodeDataUri(uri) : await references.load(pathOfUri(uri));
    } catch (error) {
      if (!images.includes(holder) || !isMissing(error)) throw error;
      job.warn(`the texture ${quote(uri)} is missing, and was left out`);
      resources[holder.uri] = new Uint8Array(0);
    }
  }
}

export async function loadContainer(
  job: Job,
  input: Input,
  { followReferences }: ReadSettings,
): Promise<JSONDocument> {
  const bytes = await holdWhole(job, blocksOf(input.reader), input.size);
  const { text, binary } = isGlb(bytes) ? splitGlb(bytes) : { text: bytes, binary: undefined };
  const json = await parseJson(job, text);
  const container: JSONDocument = { json, resources: binary ? { [core.GLB_BUFFER]: binary } : {} };
  const folderOf = (name: string): string => dirname(pathBeside(input, 'file', quote(name)));
  const references = new References(job, folderOf, followReferences);
  await distrusting('its JSON', () => loadResources(job, container, references));
  return container;
}
