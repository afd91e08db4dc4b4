import { defineCommand, values } from '@meshpipe/cli';
import { MeshpipeError } from '@meshpipe/core';

export const query = defineCommand({
  name: 'query',
  subject: 'Inspect',
  product: 'report',
  describe: 'Give the ring of a vertex or the neighbours of a face, from a packed file',
  details: 'Vertices and faces count from 0, in the order in which convert writes the packed file.',
  options: {
    vertex: { value: values.count, describe: 'The vertex: its position, normal, ring and faces' },
    face: { value: values.count, describe: 'The face: its vertices, normal and neighbours' },
  },
  examples: [
    ['query scan.mpk --vertex 1200', 'Show what is around a vertex'],
    ['query scan.mpk --face 7 --json', 'Give a face and its neighbours to a script'],
  ],
  async run({ vertex, face }, input) {
    if ((vertex === undefined) === (face === undefined)) {
      throw new MeshpipeError('usage', 'give either --vertex or --face');
    }
    return input.asking((packed) => {
      const answer = vertex === undefined ? packed.face(face ?? 0) : packed.vertex(vertex);
      return { ...answer, ...packed.pages() };
    });
  },
  // With one fan, the ring and the faces say all.
  abridge(report) {
    const { fans } = report as { fans?: readonly unknown[] };
    return { ...report, fans: fans && fans.length > 1 ? fans : undefined };
  },
});
