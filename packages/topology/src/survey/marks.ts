import {
  cornerOffsets,
  createAttribute,
  type Attribute,
  type CellBlock,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import { FAULT_KINDS, type FaultKind } from './findings.js';
import { surveyPiece } from './piece.js';
import { Standing } from './standing.js';

const FAULT = 'fault';

/** "nonManifoldEdge" becomes "non-manifold edge". */
export function spellKind(kind: FaultKind): string {
  const words = kind.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return words.replace('non ', 'non-');
}

export function withFaultNames(metadata: Metadata = {}): Metadata {
  const others = metadata.labels?.filter(({ attribute }) => attribute !== FAULT) ?? [];
  const names = FAULT_KINDS.map((kind, rank) => ({
    attribute: FAULT,
    value: rank + 1,
    name: spellKind(kind),
  }));
  return { ...metadata, labels: [...others, ...names] };
}

function withFaults(attributes: readonly Attribute[], marks: Uint8Array): Attribute[] {
  return [...attributes.filter(({ name }) => name !== FAULT), createAttribute(FAULT, 1, marks)];
}

function worstAtCorners(block: CellBlock, marks: Uint8Array): Uint8Array {
  const offsets = cornerOffsets(block);
  const worst = new Uint8Array(offsets.length - 1);
  for (let cell = 0; cell < worst.length; cell++) {
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) {
      worst[cell] = Math.max(worst[cell], marks[block.indices[at]]);
    }
  }
  return worst;
}

/** Labels each vertex with the worst `fault` that it is part of, and each cell that touches one. */
export function markFaultsMesh(mesh: Mesh): Mesh {
  const { marks } = surveyPiece(mesh, new Standing(mesh), { list: 0, origin: [0, 0, 0] });
  const cells = mesh.cells.map((block) => ({
    ...block,
    cellAttributes: withFaults(block.cellAttributes, worstAtCorners(block, marks)),
  }));
  const vertexAttributes = withFaults(mesh.vertexAttributes, marks);
  return { ...mesh, vertexAttributes, cells, metadata: withFaultNames(mesh.metadata) };
}
