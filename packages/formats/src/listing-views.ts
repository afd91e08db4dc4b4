// Changes to a listing that are made to each page as it is read.
import {
  type Attribute,
  type AttributeDomain,
  type AttributeSpec,
  type TypedArray,
} from '@meshpipe/core/internal';
import { mapPages, type Job, type Listing, type Pages } from '@meshpipe/stream/internal';

function editAttributes(
  listing: Listing,
  domain: AttributeDomain,
  specs: readonly AttributeSpec[],
  edit: (attributes: readonly Attribute[], page: number) => Attribute[],
): Listing {
  const attributes = { ...listing.attributes, [domain]: specs };
  if (domain === 'vertex') {
    const vertexPages = mapPages(listing.vertexPages, (page, index) => ({
      ...page,
      vertexAttributes: edit(page.vertexAttributes, index),
    }));
    return { ...listing, attributes, vertexPages };
  }
  const key = domain === 'cell' ? 'cellAttributes' : 'cornerAttributes';
  const cellPages = mapPages(listing.cellPages, (page, index) => ({
    ...page,
    [key]: edit(page[key], index),
  }));
  return { ...listing, attributes, cellPages };
}

export function withoutAttribute(listing: Listing, domain: AttributeDomain, name: string): Listing {
  const others = <T extends { name: string }>(all: readonly T[]): T[] =>
    all.filter((item) => item.name !== name);
  return editAttributes(listing, domain, others(listing.attributes[domain]), others);
}

/**
 * Adds an attribute, or replaces the one of that name.
 * @param valuesOf Gets the page's present attributes and its number.
 */
export function withAttribute(
  listing: Listing,
  domain: AttributeDomain,
  spec: AttributeSpec,
  valuesOf: (attributes: readonly Attribute[], page: number) => TypedArray,
): Listing {
  const { name, size, blend } = spec;
  const put = <T extends { name: string }>(all: readonly T[], item: T): T[] => {
    const at = all.findIndex((known) => known.name === name);
    return at < 0 ? [...all, item] : all.with(at, item);
  };
  return editAttributes(listing, domain, put(listing.attributes[domain], spec), (all, page) =>
    put(all, { name, size, blend, values: valuesOf(all, page) }),
  );
}

/** The values of an attribute that is known to be there. */
export function valuesNamed(attributes: readonly Attribute[], name: string): TypedArray {
  const attribute = attributes.find((known) => known.name === name);
  if (!attribute) throw new RangeError(`there is no attribute ${name}`);
  return attribute.values;
}

export function attributePages(
  listing: Listing,
  domain: AttributeDomain,
  name: string,
): Pages<TypedArray> {
  if (domain === 'vertex') {
    return mapPages(listing.vertexPages, (page) => valuesNamed(page.vertexAttributes, name));
  }
  const key = domain === 'cell' ? 'cellAttributes' : 'cornerAttributes';
  return mapPages(listing.cellPages, (page) => valuesNamed(page[key], name));
}

export async function somePage<T>(
  job: Job,
  pages: Pages<T>,
  test: (page: T) => boolean,
): Promise<boolean> {
  for (let index = 0; index < pages.length; index++) {
    await job.checkpoint();
    if (test(pages.get(index))) return true;
  }
  return false;
}

/** The listing, which now frees `store` with itself. */
export function owning(listing: Listing, store: { dispose(): void }): Listing {
  const dispose = (): void => {
    listing.dispose();
    store.dispose();
  };
  return { ...listing, dispose };
}
