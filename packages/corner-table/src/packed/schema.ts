// What SQuad and SOT store in a packed file. See docs/formats/mpk.md.
import type { AttributeDomain, Blend, Bounds } from '@meshpipe/core/internal';

export const STRUCTURES = ['squad', 'sot'] as const;

export type PackStructure = (typeof STRUCTURES)[number];

/** The slots that one row of `heights` and of `facesBefore` describes: a page of SQuad. */
export const BLOCK_SLOTS = 256;

export const DOMAINS = ['vertex', 'cell', 'corner'] as const;

export interface TableFields {
  readonly vertices: number;
  readonly triangles: number;
  readonly bounds: Bounds;
  readonly attributes: Readonly<
    Record<AttributeDomain, readonly { readonly name: string; readonly blend: Blend }[]>
  >;
}

export const attributeSection = (domain: AttributeDomain, name: string): string =>
  `${domain}:${name}`;
