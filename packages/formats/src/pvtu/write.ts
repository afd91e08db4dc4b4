// Writes a VTU file for each `part` of the cells, and a list of those files.
import { basename } from 'node:path';
import { MeshpipeError, type AttributeSpec } from '@meshpipe/core';
import { Job, type Listing, type MeshTotals } from '@meshpipe/stream/internal';
import { MOST_PARTS } from '@meshpipe/incidence/internal';
import type { Capacity } from '../capacity.js';
import type { Parts, WriteSettings } from '../format.js';
import { companionName, noFolderToWrite, type Companions } from '../io/companions.js';
import { hasMarkers } from '../markers.js';
import { oneLine } from '../text/characters.js';
import { scalarOfType } from '../vtk/scalars.js';
import * as vtu from '../vtu/write.js';
import { escape } from '../vtu/xml.js';
import { NUMBER_NAMES, numberType } from './numbers.js';
import { splitListing } from './split.js';

export function capacity(): Capacity {
  const held = vtu.capacity();
  const attribute: Capacity['attribute'] = (domain, spec, listing) =>
    domain !== 'corner' &&
    spec.name !== NUMBER_NAMES[domain] &&
    held.attribute(domain, spec, listing);
  return { ...held, attribute };
}

/** 1 for a mesh whose cells have no `part`. */
function countParts(listing: Listing): number {
  if (!listing.attributes.cell.some(({ name }) => name === 'part')) return 1;
  let last = 0;
  const isPart = (part: number): boolean => {
    last = Math.max(last, part);
    return Number.isInteger(part) && part >= 0 && part < MOST_PARTS;
  };
  if (hasMarkers(listing, 'cell', 'part', isPart)) return last + 1;
  const fault = `each cell's "part" must be one whole number from 0 to ${MOST_PARTS - 1}`;
  throw new MeshpipeError('input', `${fault} to name its piece; run partition, or write a .vtu`);
}

function attributesOfPieces(listing: Listing): MeshTotals['attributes'] {
  const { attributes, vertexCount, cellCount } = listing;
  const numbers = (name: string, total: number): AttributeSpec => {
    return { name, size: 1, blend: 'inherit', type: numberType(total) };
  };
  return {
    vertex: [...attributes.vertex, numbers(NUMBER_NAMES.vertex, vertexCount)],
    cell: [...attributes.cell, numbers(NUMBER_NAMES.cell, cellCount)],
    corner: [],
  };
}

function declaration({ name, size, type }: Omit<AttributeSpec, 'blend'>): string {
  const scalar = scalarOfType(type).name;
  return `<PDataArray type="${scalar}" Name="${escape(name)}" NumberOfComponents="${size}"/>`;
}

function printIndex(listing: Listing, names: readonly string[]): string {
  const data = (tag: string, domain: 'vertex' | 'cell'): string[] => [
    `<${tag}${vtu.rolesOf(listing, domain)}>`,
    ...listing.attributes[domain].map(declaration),
    `</${tag}>`,
  ];
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="PUnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    '<PUnstructuredGrid GhostLevel="0">',
    `<PPoints>${declaration({ name: 'Points', size: 3, type: listing.precision })}</PPoints>`,
    ...data('PPointData', 'vertex'),
    ...data('PCellData', 'cell'),
    ...names.map((name) => `<Piece Source="${escape(name)}"/>`),
    '</PUnstructuredGrid>',
    '</VTKFile>\n',
  ].join('\n');
}

/** `mesh.pvtu` has `mesh_0.vtu` and so on. A name is changed where XML could not hold it. */
function pieceName(path: string, part: number): string {
  return oneLine(companionName(basename(path), `_${part}.vtu`).replace(/[\\\ufffe\uffff]/g, '_'));
}

export async function* write(
  job: Job,
  listing: Listing,
  settings: WriteSettings,
  companions: Companions,
): Parts {
  const { path } = companions;
  if (path === undefined) throw noFolderToWrite('its .vtu files');
  const names = Array.from({ length: countParts(listing) }, (_, part) => pieceName(path, part));
  const buildPiece = await splitListing(job, listing, names.length);
  // A part may be empty, and must still have every array.
  const shared = { attributes: attributesOfPieces(listing), precision: listing.precision };
  const advance = job.phase('writing', 'cells', listing.cellCount);
  for (const [part, name] of names.entries()) {
    // A job of its own frees what the piece has spooled.
    await Job.run({ engine: job.engine, signal: job.signal }, async (pieceJob) => {
      const piece = { ...(await buildPiece(pieceJob, part)), ...shared };
      await companions.write(name, vtu.write(pieceJob, piece, settings));
      advance(piece.cellCount);
    });
  }
  yield Buffer.from(printIndex({ ...listing, ...shared }, names));
}
