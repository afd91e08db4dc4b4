// What VTK has no words for travels as lines of text in a field array. The array holds bytes,
// because meshio refuses a whole file for one array of strings.
import { allocate, createAttribute, type AttributeSpec } from '@meshpipe/core/internal';
import { MIB, type Listing } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import { valuesNamed, withAttribute } from '../listing-views.js';
import { parseComments, printComments, type AttributeNote } from '../ply/notes.js';
import { decodeText } from '../text/characters.js';
import type { StoredArray } from './stored-array.js';

export const NOTES_NAME = 'meshpipe';

const LONGEST_NOTES = 16 * MIB;
const DOMAINS = ['vertex', 'cell'] as const;

function hasUsualBlend({ name, size, type, blend }: AttributeSpec): boolean {
  return createAttribute(name, size, allocate(type, 0)).blend === blend;
}

/** Empty if there is nothing to tell. */
export function printNotes({ metadata, attributes }: Listing): Uint8Array {
  const blends = DOMAINS.flatMap((element) =>
    attributes[element]
      .filter((spec) => !hasUsualBlend(spec))
      .map(({ name, size, blend }): AttributeNote => ({
        name,
        size,
        blend,
        property: name,
        element,
      })),
  );
  return new TextEncoder().encode(printComments({ ...metadata, comments: [] }, blends).join('\n'));
}

export function withNotes(listing: Listing, array: StoredArray): Listing {
  if (array.length > LONGEST_NOTES) {
    throw faultAt(array.spec.title, `it is longer than ${LONGEST_NOTES / MIB} MiB; remove it`);
  }
  const text = decodeText(array.slice(0, array.length) as Uint8Array);
  array.dispose();
  const { metadata, notes } = parseComments(text.split('\n').filter(Boolean));
  let noted: Listing = { ...listing, metadata };
  for (const element of DOMAINS) {
    for (const spec of listing.attributes[element]) {
      const note = notes.find((one) => one.element === element && one.name === spec.name);
      if (!note) continue;
      const blended = { ...spec, blend: note.blend };
      noted = withAttribute(noted, element, blended, (all) => valuesNamed(all, spec.name));
    }
  }
  return noted;
}
