import type { Document } from '@gltf-transform/core';
import { latin1 } from '../text/characters.js';

/** The type of an image that glTF holds with no extension. */
export function plainTypeOf(image: Uint8Array): string | undefined {
  const start = latin1(image.subarray(0, 4));
  if (start === '\x89PNG') return 'image/png';
  return start.startsWith('\xff\xd8\xff') ? 'image/jpeg' : undefined;
}

/** An image in a buffer must state its type, and one in a file need not. Missing ones go. */
export function settleImages(document: Document): void {
  for (const texture of document.getRoot().listTextures()) {
    const image = texture.getImage();
    if (!image?.length) {
      texture.dispose();
      continue;
    }
    const start = latin1(image.subarray(0, 12));
    const other = /webp|ktx|avif/i.exec(start)?.[0].toLowerCase().replace('ktx', 'ktx2');
    const type = plainTypeOf(image) ?? (other ? `image/${other}` : texture.getMimeType());
    texture.setMimeType(type).setURI('');
  }
}
