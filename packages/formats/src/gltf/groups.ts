// Parts of a mesh that keep the order of its vertices, so that equal instances come out equal.
import {
  KeyIndex,
  blockLength,
  concatArrays,
  countVertices,
  findAttribute,
  flagsAt,
  gatherRows,
  groupIndices,
  indicesWhere,
  membersOf,
  selectCells,
  selectVertices,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';

/** The rows in use, ascending, and the indices over them. A small part of many rows is cheap. */
export function compact(
  indices: Uint32Array,
  count: number,
): { rows?: Uint32Array; indices: Uint32Array } {
  if (indices.length < count / 8) {
    const used = KeyIndex.of(Float64Array.from(indices).sort());
    return { rows: Uint32Array.from(used.keys()), indices: used.findAll(indices) };
  }
  const rows = indicesWhere(flagsAt(indices, count));
  if (rows.length === count) return { indices };
  const renamed = new Uint32Array(count);
  rows.forEach((row, i) => (renamed[row] = i));
  return { rows, indices: gatherRows(renamed, 1, indices) };
}

/** Some of a mesh's cells, at least one, with only the vertices that they use. */
export function partOf(mesh: Mesh, blocks: readonly CellBlock[]): Mesh {
  const all = concatArrays(blocks.map((block) => block.indices));
  const { rows, indices } = compact(all, countVertices(mesh));
  if (!rows) return { ...mesh, cells: blocks };
  let end = 0;
  const cells = blocks.map((block) => {
    const start = end;
    end += block.indices.length;
    return { ...block, indices: indices.subarray(start, end) };
  });
  return { ...selectVertices(mesh, rows), cells };
}

function labelsOf(block: CellBlock, name: string): Float64Array {
  const label = findAttribute(block.cellAttributes, name);
  return label ? new Float64Array(label.values) : new Float64Array(blockLength(block));
}

/** The part that has each value of a cell label, ascending. */
export function* partsByLabel(
  mesh: Mesh,
  name: string | undefined,
): Generator<[number, Mesh], void, void> {
  if (mesh.cells.length === 0) return;
  if (name === undefined) return yield [0, partOf(mesh, mesh.cells)];
  const labels = mesh.cells.map((block) => labelsOf(block, name));
  const values = new KeyIndex();
  for (const own of labels) values.addAll(own);
  if (values.size === 1) return yield [values.keys()[0], partOf(mesh, mesh.cells)];
  const sorted = KeyIndex.of(values.keys().slice().sort());
  const groups = labels.map((own) => groupIndices(sorted.findAll(own), sorted.size));
  for (const [i, value] of sorted.keys().entries()) {
    const blocks = mesh.cells.map((block, k) => selectCells(block, membersOf(groups[k], i)));
    yield [
      value,
      partOf(
        mesh,
        blocks.filter((block) => blockLength(block) > 0),
      ),
    ];
  }
}
