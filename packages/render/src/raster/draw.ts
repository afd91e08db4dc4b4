import {
  CELL_TYPES,
  blockLength,
  fixedCorners,
  nextCorners,
  unusedVertices,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { triangulateBlock, type Triangulation } from '@meshpipe/geometry/internal';
import { project } from '../camera.js';
import type { Scene } from '../scene.js';
import { flatEdgesOf } from '../volume/polyhedra.js';
import { windingsOf } from '../volume/windings.js';
import { Light } from './light.js';
import { paintOf, toneAt, type Paint } from './paint.js';
import type { Patch } from './patch.js';
import { Rasterizer, type Dot, type Pen } from './rasterizer.js';

/** @param cut Absent for triangles. */
function fillFaces(raster: Rasterizer, block: CellBlock, paint: Paint, cut?: Triangulation): void {
  const { indices } = block;
  const count = cut ? cut.sources.length : blockLength(block);
  for (let triangle = 0; triangle < count; triangle++) {
    const cell = cut ? cut.sources[triangle] : triangle;
    const a = cut ? cut.corners[3 * triangle] : 3 * triangle;
    const b = cut ? cut.corners[3 * triangle + 1] : a + 1;
    const c = cut ? cut.corners[3 * triangle + 2] : a + 2;
    const toneA = toneAt(paint, cell, a, indices[a]);
    const toneB = toneAt(paint, cell, b, indices[b]);
    const toneC = toneAt(paint, cell, c, indices[c]);
    raster.fillTriangle(indices[a], indices[b], indices[c], toneA, toneB, toneC);
  }
}

/** Strokes the edges of the triangles that are edges of the faces too. */
function strokeFaces(
  raster: Rasterizer,
  block: CellBlock,
  paint: Paint,
  { corners, sources }: Triangulation,
  pen: Pen,
): void {
  const { indices } = block;
  const next = nextCorners(block);
  const isFlat = flatEdgesOf(block);
  const windings = windingsOf(block);
  for (let at = 0; at < corners.length; at += 3) {
    const cell = sources[at / 3];
    raster.lightAs(indices[corners[at]], indices[corners[at + 1]], indices[corners[at + 2]]);
    if (windings && windings[cell] * raster.winding < 0) continue;
    for (let side = 0; side < 3; side++) {
      const a = corners[at + side];
      const b = corners[at + ((side + 1) % 3)];
      if (next[a] !== b && next[b] !== a) continue;
      if (isFlat?.[next[a] === b ? a : b]) continue;
      const toneA = toneAt(paint, cell, a, indices[a]);
      raster.strokeSegment(indices[a], indices[b], toneA, toneAt(paint, cell, b, indices[b]), pen);
    }
  }
}

/** A line of three corners runs through its last. */
function strokeLines(raster: Rasterizer, block: CellBlock, paint: Paint, pen: Pen): void {
  const { indices } = block;
  const width = fixedCorners(block);
  raster.lightFromFront();
  for (let cell = 0; cell < indices.length / width; cell++) {
    const b = cell * width + width - 1;
    const toneB = toneAt(paint, cell, b, indices[b]);
    for (let a = cell * width; a < b; a++) {
      raster.strokeSegment(indices[a], indices[b], toneAt(paint, cell, a, indices[a]), toneB, pen);
    }
  }
}

function drawDots(raster: Rasterizer, vertices: Uint32Array, paint: Paint, dot: Dot): void {
  for (let i = 0; i < vertices.length; i++) {
    raster.drawDot(vertices[i], toneAt(paint, i, i, vertices[i]), dot);
  }
}

/** @param mesh Has no solids. */
export function drawMesh(mesh: Mesh, { camera, coloring, style }: Scene, patch: Patch): void {
  const raster = new Rasterizer(patch, project(mesh.positions, camera), new Light(style.gloss));
  raster.kind = coloring.kind;
  for (const block of mesh.cells) {
    const { dimension } = CELL_TYPES[block.type];
    if (dimension === 3) throw new RangeError('a solid is drawn by its skin');
    const paint = paintOf(mesh, block, coloring, style.plainColors[dimension]);
    if (dimension === 0) drawDots(raster, block.indices, paint, style.pointDot);
    if (dimension === 1) strokeLines(raster, block, paint, style.linePen);
    if (dimension !== 2) continue;
    const isReady = block.type === 'triangle' && !style.wirePen;
    const cut = isReady ? undefined : triangulateBlock(block, mesh.positions);
    fillFaces(raster, block, paint, cut);
    if (cut && style.wirePen) strokeFaces(raster, block, paint, cut, style.wirePen);
  }
  if (style.strayDot.radius === 0) return;
  const unused = unusedVertices(mesh);
  if (unused.length === 0) return;
  const paint = paintOf(mesh, undefined, coloring, style.strayColor);
  drawDots(raster, unused, paint, style.strayDot);
}
