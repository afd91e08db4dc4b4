import { decodePiece, encodePiece } from '@meshpipe/compact-codecs/internal';
import { validateMesh } from '@meshpipe/core';
import { spellCells, spellVertices } from '../../../test/support/meshes.js';

export function throughPiece(mesh, options = {}) {
  const encoded = encodePiece(mesh, options);
  const decoded = decodePiece(encoded.bytes);
  validateMesh(decoded.mesh);
  return { ...encoded, ...decoded };
}

const EVEN_TURNS = {
  triangle: ['012', '120', '201'],
  tetra: '0123 0231 0312 1032 1203 1320 2013 2130 2301 3021 3102 3210'.split(' '),
};

/** One spelling for all the ways to turn a cell that do not turn it over. */
function unturned(cell) {
  const [head, ...corners] = cell.split(' (');
  const turns = EVEN_TURNS[head.split(' ')[0]];
  if (!turns) return cell;
  return turns.map((turn) => [head, ...[...turn].map((k) => corners[k])].join(' (')).sort()[0];
}

/** Equal for two meshes that differ only in order, and in the corner at which each cell starts. */
export function contentUpToTurns(mesh) {
  return { vertices: spellVertices(mesh).sort(), cells: spellCells(mesh).map(unturned).sort() };
}
