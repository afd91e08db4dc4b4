import {
  MeshCutter,
  NONE,
  blockLength,
  boundsOf,
  createAttribute,
  gatherRows,
  range,
  validateMesh,
  withoutNumbers,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { cellNumbersOf } from '../orient/patches.js';
import { connectCells } from './connect.js';
import { COLUMNS, Chooser, ORDER, measureComponents } from './measures.js';
import { checkComponentOptions, type ComponentOptions, type ComponentReport } from './options.js';

export const COMPONENT = 'component';

export function withoutLabel(block: CellBlock): CellBlock {
  const cellAttributes = block.cellAttributes.filter(({ name }) => name !== COMPONENT);
  return { ...block, cellAttributes };
}

/**
 * Gives each cell the label of its class.
 * @param drops Whether any piece has a label NONE. Those cells then go, and so do unused vertices.
 */
export function applyLabels(
  mesh: Mesh,
  classOf: Int32Array,
  labelOfClass: Float64Array,
  drops: boolean,
): { mesh: Mesh; sources?: Uint32Array } {
  const labels = gatherRows(new Int32Array(labelOfClass), 1, new Uint32Array(classOf));
  let end = 0;
  const ofBlocks = mesh.cells.map((block) => labels.slice(end, (end += blockLength(block))));
  const cells = mesh.cells.map((block, i) => {
    const others = withoutLabel(block).cellAttributes;
    return { ...block, cellAttributes: [...others, createAttribute(COMPONENT, 1, ofBlocks[i])] };
  });
  if (!drops) return { mesh: { ...mesh, cells } };
  const kept = ofBlocks.map((own) => range(0, own.length).filter((cell) => own[cell] !== NONE));
  return new MeshCutter(withoutNumbers({ ...mesh, cells })).cut(kept);
}

/**
 * Labels each cell with its `component`, from 0 for the one with the most cells, and drops the
 * components that the options rule out.
 *
 * @example const { mesh: body } = componentsMesh(scan, { keep: 1 });
 */
export function componentsMesh(
  mesh: Mesh,
  options: ComponentOptions = {},
): { mesh: Mesh; report: ComponentReport } {
  checkComponentOptions(options);
  validateMesh(mesh);
  const classes = connectCells(mesh, options.by);
  const rows = measureComponents(mesh, classes, cellNumbersOf(mesh));
  const width = COLUMNS.length;
  const compare = (a: number, b: number, column: number): number =>
    rows[a * width + column] - rows[b * width + column];
  const order = range(0, classes.count).sort(
    (a, b) => compare(a, b, ORDER[0]) || compare(a, b, ORDER[1]),
  );
  const chooser = new Chooser(options, boundsOf(mesh.positions));
  const labels = new Float64Array(classes.count);
  for (const i of order) labels[i] = chooser.labelOf(rows.subarray(i * width, (i + 1) * width));
  const { report } = chooser;
  return { mesh: applyLabels(mesh, classes.classOf, labels, report.droppedCells > 0).mesh, report };
}
