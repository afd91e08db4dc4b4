// Text does not say whether a colour runs to 1 or to 255; all the colours of a file decide together.
import {
  allocate,
  createAttribute,
  findAttribute,
  fullColor,
  scalarTypeOf,
  type Attribute,
  type AttributeDomain,
  type AttributeSpec,
  type TypedArray,
} from '@meshpipe/core/internal';
import type { Job, Listing } from '@meshpipe/stream/internal';
import { attributePages, somePage, valuesNamed, withAttribute } from './listing-views.js';

export function isColor({ name, size }: AttributeSpec): boolean {
  return name === 'color' && (size === 3 || size === 4);
}

/** @param values Four for each colour, as written, with NaN for an alpha that was left out. */
export function writtenColors(values: Float64Array): Attribute {
  return createAttribute('color', 4, values);
}

/** Turns `writtenColors` into bytes if all are whole numbers up to 255 and one is above 1. */
export async function settleColors(
  job: Job,
  listing: Listing,
  domain: AttributeDomain,
  hasAlpha: boolean,
): Promise<Listing> {
  const written = findAttribute(listing.attributes[domain], 'color');
  if (!written) return listing;
  const pages = attributePages(listing, domain, 'color');
  const some = (test: (value: number) => boolean): Promise<boolean> =>
    somePage(job, pages, (values) => values.some(test));
  const isNoByte = (value: number): boolean => (value & 255) !== value && !Number.isNaN(value);
  const type = !(await some(isNoByte)) && (await some((value) => value > 1)) ? 'uint8' : 'float64';
  const size = hasAlpha ? 4 : 3;
  return withAttribute(listing, domain, { ...written, size, type }, (attributes) => {
    const values = valuesNamed(attributes, 'color');
    const settled = allocate(type, (values.length / 4) * size);
    for (let from = 0, to = 0; from < values.length; from += 4) {
      for (let k = 0; k < 3; k++) settled[to++] = values[from + k];
      if (hasAlpha)
        settled[to++] = Number.isNaN(values[from + 3]) ? fullColor(type) : values[from + 3];
    }
    return settled;
  });
}

function unitColors(values: TypedArray): Float32Array {
  const full = fullColor(scalarTypeOf(values));
  const scaled = new Float32Array(values);
  for (let i = 0; i < scaled.length; i++) scaled[i] /= full;
  return scaled;
}

/**
 * Colours from 0 to 1.
 * @param keepsBytes Whether bytes stay, as long as a reader can tell them by one above 1.
 */
export async function withPrintableColors(
  job: Job,
  listing: Listing,
  domain: AttributeDomain,
  keepsBytes: boolean,
): Promise<Listing> {
  const spec = findAttribute(listing.attributes[domain], 'color');
  if (!spec || fullColor(spec.type) === 1) return listing;
  if (keepsBytes && spec.type === 'uint8') {
    const pages = attributePages(listing, domain, 'color');
    if (await somePage(job, pages, (values) => values.some((value) => value > 1))) return listing;
  }
  return withAttribute(listing, domain, { ...spec, type: 'float32' }, (attributes) =>
    unitColors(valuesNamed(attributes, 'color')),
  );
}
