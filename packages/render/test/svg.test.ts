import { pipeline } from 'node:stream/promises';
import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { renderMesh } from '@meshpipe/render';
import { render } from '@meshpipe/render/stream';
import { streamMesh } from '@meshpipe/stream';
import { expect, test } from 'vitest';
import { grid, pointsOf, torus } from '../../../test/support/meshes.js';
import { collect, tiny } from '../../../test/support/streams.js';

const svgOf = (mesh, options = {}) =>
  Buffer.from(renderMesh(mesh, { format: 'svg', ...options })).toString();

/** Each ring or line of a layer, with its colours and its points. */
function shapesOf(svg, layer) {
  const group = new RegExp(`<g id="${layer}"[^]*?</g>`).exec(svg)[0];
  return [...group.matchAll(/<path (.*) d="M(.*)"/g)].flatMap(([, paint, data]) =>
    data.split('M').map((shape) => ({
      paint,
      points: shape.match(/[\d.e-]+ [\d.e-]+/g).map((pair) => pair.split(' ').map(Number)),
    })),
  );
}

const areaOf = ({ points }) =>
  points.reduce(
    (sum, [x, y], i) => sum + (points.at(i - 1)[0] * y - points.at(i - 1)[1] * x) / 2,
    0,
  );

test('a polygon is one outline, with its hole wound the other way, under lines and points', () => {
  const points = [0, 0, 4, 0, 4, 4, 2, 3, 0, 4, 1, 1, 2, 1, 2, 2, 3, 1];
  const positions = points.flatMap((value, i) => (i % 2 ? [value, 0] : value));
  const polygon = {
    ...createBlock('polygon', [0, 1, 2, 3, 4, 5, 6, 7], [0, 8]),
    loopStarts: Uint8Array.of(0, 0, 0, 0, 0, 1, 0, 0),
  };
  const svg = svgOf(createMesh(positions, [createBlock('line', [0, 1]), polygon]), { size: 100 });
  expect(svg.match(/(?<=<g id=")\w+/g)).toEqual(['faces', 'lines', 'points']);
  const unit = (94 / 4) ** 2;
  expect(shapesOf(svg, 'faces').map((ring) => areaOf(ring) / unit)).toEqual([14, -0.5]);
  expect(shapesOf(svg, 'lines')[0].points).toEqual([
    [3, 97],
    [97, 97],
  ]);
  expect(shapesOf(svg, 'points')[0].points).toEqual([[73.5, 73.5]]);
});

test('a millimetre in ten kilometres of map coordinates can be read back', () => {
  const corners = [
    [0, 0],
    [1e4, 0],
    [1e4, 0.001],
    [0, 7e3],
  ];
  const positions = corners.flatMap(([x, y]) => [612345.678 + x, 5432109.876 + y, 0]);
  const mesh = createMesh(positions, [createBlock('quad', [0, 3, 2, 1])]);
  const svg = svgOf(mesh);
  const [origin, right, down] = ['origin', 'right', 'down'].map((name) =>
    new RegExp(`data-${name}="(.*?)"`).exec(svg)[1].split(' ').map(Number),
  );
  const read = shapesOf(svg, 'faces')[0].points.map(([x, y]) =>
    origin.map((start, k) => start + x * right[k] + y * down[k]),
  );
  const near = (point) => point.map((value) => expect.closeTo(value, 5));
  expect(read).toEqual([0, 3, 2, 1].map((vertex) => near(pointsOf(mesh)[vertex])));
});

test('labels have the colours of the legend, and their names stay text', () => {
  const plain = grid(1);
  const cellAttributes = [createAttribute('a<b', 1, Int32Array.of(1, 2))];
  const labels = [{ attribute: 'a<b', value: 2, name: '</text>&é\0\ud800' }];
  const mesh = { ...plain, cells: [{ ...plain.cells[0], cellAttributes }], metadata: { labels } };
  const svg = svgOf(mesh, { colorBy: 'a<b' });
  const texts = [...svg.matchAll(/<text [^>]*>([^<]*)<\/text>/g)].map(([, text]) => text);
  expect(texts).toEqual(['a&#60;b', '1', '&#60;/text&#62;&#38;é\ufffd\ufffd']);
  const fills = (text) => text.match(/(?<=<(rect|path)[^>]* fill=")#\w+/g);
  const [drawing, legend] = svg.slice(svg.indexOf('<g')).split('id="legend"');
  expect(fills(drawing)).toEqual(fills(legend));
  expect(new Set(fills(drawing)).size).toBe(2);
});

test.each([
  [['edge 2', 'face 2'], 'edge/face 2'],
  [['inlet', 'part 2'], 'inlet / part 2'],
])('the legend joins the names %j of one value', (names, text) => {
  const plain = grid(1);
  const cellAttributes = [createAttribute('label', 1, Int32Array.of(2, 2))];
  const labels = names.map((name, i) => ({ attribute: 'label', value: 2, name, dimension: i + 1 }));
  const mesh = { ...plain, cells: [{ ...plain.cells[0], cellAttributes }], metadata: { labels } };
  expect(svgOf(mesh, { colorBy: 'label' })).toContain(`>${text}</text>`);
});

test('a terrain in the smallest chunks has the shapes and the legend of the kernel', async () => {
  const terrain = grid(20, (x, y) => Math.sin(5 * x) * y);
  const options = { format: 'svg', wireframe: true, colorBy: 'z' };
  const parts = await pipeline(streamMesh(terrain, tiny), render({ ...tiny, ...options }), collect);
  const view = (svg) => [
    shapesOf(svg, 'faces')
      .map((shape) => JSON.stringify(shape))
      .sort(),
    svg.replace(/<path.*\n/g, ''),
  ];
  const whole = view(svgOf(terrain, options));
  expect(whole[0]).toHaveLength(800);
  expect(view(Buffer.concat(parts).toString())).toEqual(whole);
});

test('what needs depth is refused, and nothing is a blank page', () => {
  expect(() => svgOf(torus(8))).toThrow('draw it as a PNG');
  const solid = createMesh(
    [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
    [createBlock('tetra', [0, 1, 2, 3])],
  );
  expect(() => svgOf(solid)).toThrow('volume');
  expect(svgOf(createMesh())).toMatch(/<rect [^>]*>\n<\/svg>\n$/);
});
