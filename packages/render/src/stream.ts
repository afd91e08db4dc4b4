import type { Duplex } from 'node:stream';
import { createStage, type Chunk, type StageOptions } from '@meshpipe/stream/internal';
import { chooseColoring } from './coloring.js';
import { resolveSettings, type RenderOptions } from './options.js';
import { pngOfParts, reservePicture } from './picture/stream.js';
import { leastPixels } from './scene.js';
import { spool } from './spool.js';
import { svgOfParts } from './svg/stream.js';

/**
 * A stage from chunks to the bytes of a file. A PNG has those that `renderMesh` gives for the whole
 * mesh. An SVG has the same shapes, in the order of the stream.
 *
 * @example await pipeline(readMesh('scan.ply'), render(), createWriteStream('scan.png'));
 */
export function render(options: RenderOptions & StageOptions = {}): Duplex {
  const settings = resolveSettings(options);
  const { format, size, colorBy } = settings;
  return createStage<Chunk, Uint8Array>(options, async function* (chunks, job) {
    // Only a trial, so that a picture that cannot fit is refused before the input is read.
    if (format === 'png') reservePicture(job, leastPixels(size))();
    const spooled = await spool(job, chunks, settings);
    const coloring = chooseColoring(spooled.survey, colorBy, spooled.metadata?.labels);
    if (format === 'svg') yield* svgOfParts(job, spooled, coloring, settings);
    else yield await pngOfParts(job, spooled, coloring, settings);
  });
}
