import { defineCommand, values } from '@meshpipe/cli';

export const slice = defineCommand({
  name: 'slice',
  subject: 'Edit',
  product: 'mesh',
  describe: 'Cut a surface by level planes into contours: lines, GeoJSON or SVG',
  details:
    'Contours run counter-clockwise round a solid, and close wherever the surface does. ' +
    'A vertex on a plane counts as above it. Lines get the attributes contour and elevation.',
  options: {
    z: {
      value: values.number,
      describe: 'The height of the plane, or with --step of one of them',
      defaultDescription: '0 with --step',
    },
    step: { value: values.length, describe: 'Cut at every multiple of this height' },
  },
  examples: [
    ['slice part.stl --z 12.5 -o section.svg', 'Draw a section'],
    ['slice terrain.mpk --step 10 -o contours.geojson', 'Make the contour lines of a map'],
    ['slice part.stl --step 0.2 --z 0.1 -o layers.vtu', 'Cut through the middle of each layer'],
  ],
  async run(options, input) {
    const cutter = await import('@meshpipe/corner-table/internal/packed');
    cutter.checkPlanes(options.z, options.step);
    return input.deriving((job, chunks, packed) =>
      packed ? cutter.slicePacked(job, packed, options) : cutter.sliceChunks(job, chunks, options),
    );
  },
});
