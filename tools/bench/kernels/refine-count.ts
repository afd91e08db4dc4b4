// Prints the triangles of each outline at 28 degrees: node refine-count.js <outline>..
import { readMesh } from '@meshpipe/formats/stream';
import { refineMesh } from '@meshpipe/refinement';
import { gatherMesh } from '@meshpipe/stream';

for (const path of process.argv.slice(2)) {
  const outline = await gatherMesh(readMesh(path));
  // Triangle's counts are without the areas of regions.
  const seeds = outline.metadata?.seeds?.filter(({ kind }) => kind === 'hole');
  console.log(refineMesh({ ...outline, metadata: { seeds } }).report.triangles);
}
