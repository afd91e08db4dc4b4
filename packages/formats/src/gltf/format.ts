import { checkChoice } from '@meshpipe/core/internal';
import type { Format, Likeness, WriteSettings } from '../format.js';
import type { Input } from '../io/input.js';
import { latin1 } from '../text/characters.js';

/** The magic, and a version that is a small number, which no text has. */
export function isGlb(head: Uint8Array): boolean {
  return latin1(head.subarray(0, 4)) === 'glTF' && !head[6] && !head[7];
}

/** Any key may come first, and a long one can push the others out of the head. */
function recognizeJson({ head }: Pick<Input, 'head'>): Likeness {
  if (!/^\s*\{\s*"/.test(latin1(head.subarray(0, 1024)))) return 'no';
  const text = latin1(head);
  if (/"(bufferView|componentType)"\s*:\s*\d|"asset"\s*:\s*\{[^{}]*"version"/.test(text)) {
    return /"(positions|geometry)"\s*:/.test(text) ? 'possible' : 'sure';
  }
  return /"(accessors|buffers|bufferViews|meshes|scenes)"\s*:/.test(text) ? 'possible' : 'no';
}

function checkSettings({ gltfCompression, gltfInstances }: WriteSettings): void {
  if (gltfCompression !== undefined)
    if (gltfCompression !== undefined)
      checkChoice('--gltf-compression', gltfCompression, ['draco', 'meshopt']);
  if (gltfInstances !== undefined)
    if (gltfInstances !== undefined)
      checkChoice('--gltf-instances', gltfInstances, ['similar', 'equal']);
}

export const glb: Format = {
  name: 'glb',
  extensions: ['.glb'],
  checkSettings,
  recognize: ({ head }) => (isGlb(head) ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: async () => (await import('./write.js')).glbWriter,
};

export const gltf: Format = {
  name: 'gltf',
  extensions: ['.gltf'],
  checkSettings,
  recognize: recognizeJson,
  loadReader: () => import('./read.js'),
  loadWriter: async () => (await import('./write.js')).gltfWriter,
};
