import {
  KeyIndex,
  MeshCutter,
  blockLength,
  findAttribute,
  groupIndices,
  keepVertices,
  membersOf,
  usedVertexFlags,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';

function labelsOf(block: CellBlock, name: string | undefined): Float64Array {
  const label = name === undefined ? undefined : findAttribute(block.cellAttributes, name);
  return label ? new Float64Array(label.values) : new Float64Array(blockLength(block));
}

/** The part that has each value of a cell label, ascending. A lone part keeps its vertex order. */
export function* partsByLabel(mesh: Mesh, name: string | undefined): Generator<[number, Mesh]> {
  if (mesh.cells.length === 0) return;
  const labels = mesh.cells.map((block) => labelsOf(block, name));
  const values = new KeyIndex();
  for (const own of labels) values.addAll(own);
  if (values.size === 1) {
    const used = usedVertexFlags(mesh);
    yield [values.keys()[0], used.includes(0) ? keepVertices(mesh, used).mesh : mesh];
    return;
  }
  const sorted = KeyIndex.of(values.keys().slice().sort());
  const groups = labels.map((own) => groupIndices(sorted.findAll(own), sorted.size));
  const cutter = new MeshCutter(mesh);
  for (const [i, value] of sorted.keys().entries()) {
    yield [value, cutter.cut(groups.map((own) => membersOf(own, i))).mesh];
  }
}
