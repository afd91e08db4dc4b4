import type { Accessor, Document, Material, Primitive } from '@gltf-transform/core';
import {
  countVertices,
  findAttribute,
  fixedCorners,
  gatherAttributes,
  range,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { partOf } from './groups.js';
import { core } from './library.js';
import { MODES } from './semantics.js';
import { splitSeams, type Indexed } from './split-seams.js';
import { columnsOf, type Column, type ColumnNeeds } from './write-attributes.js';

const TYPES = ['SCALAR', 'VEC2', 'VEC3', 'VEC4'] as const;
/** The largest 16-bit index is reserved. */
const MOST_SHORT_VERTICES = 65_535;
const MOST_UV_SETS = 10;

export interface PrimitiveSettings extends Omit<ColumnNeeds, 'uvSets'> {
  /** Puts triangles and their vertices in the order that a codec likes. */
  readonly reorder?: (part: Indexed) => Indexed;
}

function withCellColorsOnCorners(block: CellBlock): CellBlock {
  const color = findAttribute(block.cellAttributes, 'color');
  if (!color) return block;
  const corners = fixedCorners(block);
  const cellOf = range(0, block.indices.length).map((corner) => corner / corners);
  const cornerAttributes = [...block.cornerAttributes, ...gatherAttributes([color], cellOf)];
  return { ...block, cornerAttributes };
}

/** The material's textures may hang on its extensions, so the document's graph is asked. */
function uvSetsOf(material: Material | null): number {
  if (!material) return 0;
  const graph = material.getGraph();
  const sets = [material, ...material.listExtensions()].flatMap((owner) => {
    const edges = graph.listChildEdges(owner);
    return edges.flatMap((edge) => {
      const info = edge.getChild();
      const hasTexture = edges.some((other) => `${other.getName()}Info` === edge.getName());
      return info instanceof core.TextureInfo && hasTexture ? info.getTexCoord() + 1 : [];
    });
  });
  return Math.min(MOST_UV_SETS, Math.max(0, ...sets));
}

function createAccessor(document: Document, column: Omit<Column, 'semantic'>): Accessor {
  const { size, values, isNormalized = false, formerType } = column;
  return document
    .createAccessor('', document.getRoot().listBuffers()[0])
    .setType(TYPES[size - 1])
    .setArray(values as Float32Array<ArrayBuffer>)
    .setNormalized(isNormalized)
    .setExtras(formerType ? { meshpipeType: formerType } : {});
}

/** One primitive for each type of cell. @param mesh Has no unused vertex. */
export function createPrimitives(
  document: Document,
  mesh: Mesh,
  material: Material | null,
  settings: PrimitiveSettings,
): Primitive[] {
  const needs = { ...settings, uvSets: uvSetsOf(material) };
  return mesh.cells.map((cells) => {
    const own = mesh.cells.length === 1 ? mesh : partOf(mesh, [cells]);
    const [block] = own.cells;
    const split = splitSeams(own, withCellColorsOnCorners(block));
    const part = block.type === 'triangle' && settings.reorder ? settings.reorder(split) : split;
    const mode = MODES[block.type as keyof typeof MODES];
    const primitive = document.createPrimitive().setMode(mode).setMaterial(material);
    for (const column of columnsOf(part, needs)) {
      primitive.setAttribute(column.semantic, createAccessor(document, column));
    }
    const { indices } = part;
    if (block.type === 'vertex' && indices.every((vertex, i) => vertex === i)) return primitive;
    const values = countVertices(part) > MOST_SHORT_VERTICES ? indices : new Uint16Array(indices);
    return primitive.setIndices(createAccessor(document, { size: 1, values }));
  });
}
