import { RangeEncoder } from '@meshpipe/compact-codecs/entropy';
import { describe, expect, it } from 'vitest';
import { rowsOf } from '../../../test/support/meshes.js';
import { ICOSAHEDRON, TETRAHEDRON, sidesOf } from '../../../test/support/polygons.js';
import { CutBorder } from '../dist/cells/cut-border/border.js';
import { CLASSIC_VARIANTS, ClassicDialect } from '../dist/cells/cut-border/classic.js';
import { cutBorderEncoder } from '../dist/cells/cut-border/encode.js';
import { FIXED_LENGTHS, offsetOf } from '../dist/cells/cut-border/symbols.js';
import {
  CODECS,
  FIGURE,
  band,
  bipyramid,
  countExplicitBorders,
  countOf,
  icosphere,
  randomHull,
  roundTrip,
  spelt,
  surface,
  withHandles,
} from './triangles.js';

/** The operations of a run, with the offset of each split. */
function trace(triangles, steer?) {
  const classic = new ClassicDialect(CLASSIC_VARIANTS['cut-border-fixed']);
  const run = { word: '', offsets: [] };
  const code = (_, __, operation) => {
    run.word += 'CRLEBUO'[operation] ?? 'S';
    if (run.word.endsWith('S')) run.offsets.push(offsetOf(operation));
    return operation;
  };
  const dialect = { reach: Infinity, code, steer: steer ?? classic.steer.bind(classic) };
  cutBorderEncoder(() => dialect)(new RangeEncoder(), surface(triangles));
  return run;
}

// The machine leaves the first triangle by its last edge.
const figure = spelt(FIGURE).map(([a, b, c]) => [b, c, a]);
const sphere = icosphere(4);
const hull = randomHull(10_000);

describe('the operations of the cut-border machine', () => {
  it.each([
    ['CRE', TETRAHEDRON],
    ['CCRCRRE', bipyramid(4)],
    ['CCCRCCRCRCRCRRCRRRE', ICOSAHEDRON],
  ])('are %s', (word, triangles) => {
    expect(trace(triangles).word).toBe(word);
  });

  it('are those of the figure in the thesis, if B … X goes first', () => {
    expect([countOf(figure), figure.length - 1]).toEqual([18, 31]);
    expect(trace(figure, () => {})).toEqual({ word: FIGURE, offsets: [-4, 3] });
  });

  it('go on with the smaller loop', () => {
    expect(trace(figure).word).toBe('CCCCRCCCCRC' + 'S' + 'CCRCRRRRE' + 'CRCCSLERLE');
  });

  it.each([0, 1, 9])('add up on a surface of genus %d', (genus) => {
    const triangles = withHandles(randomHull(500), genus);
    const { word } = trace(triangles);
    const count = (letter) => word.split(letter).length - 1;
    expect(word).toHaveLength(triangles.length - 1);
    expect([count('C'), count('U'), count('E')]).toEqual([500 - 3, genus, count('S') - genus + 1]);
  });

  it('cannot walk further than the triangles allow', () => {
    const border = new CutBorder(10, 10);
    border.start(0, 1, 2);
    border.walk(900);
    expect(() => border.walk(900)).toThrow(/too far/);
  });
});

describe('the classic codes', () => {
  it('have a Kraft sum of 1', () => {
    expect([...FIXED_LENGTHS].reduce((sum, bits) => sum + (bits && 2 ** -bits), 0)).toBe(1);
  });

  it.each([
    ['cut-border-fixed', 3.05, 3.38],
    ['cut-border-adaptive', 2.2, 2.95],
    ['cut-border-conditional', 0.3, 2.74],
  ])(
    'in %s take at most %d bits a vertex on an icosphere, and %d on a hull',
    (codec, most, usual) => {
      expect(roundTrip(codec, sphere).bitsPerVertex).toBeLessThan(most);
      expect(Math.abs(roundTrip(codec, hull).bitsPerVertex / usual - 1)).toBeLessThan(0.05);
    },
  );

  it('keep the cut-border under 6 √v', () => {
    for (const triangles of [sphere, hull]) {
      const open = new Set();
      let longest = 0;
      for (const triangle of rowsOf(roundTrip('cut-border-fixed', triangles).decoded, 3)) {
        for (const [a, b] of sidesOf(triangle))
          if (!open.delete(b * 1e5 + a)) open.add(a * 1e5 + b);
        longest = Math.max(longest, open.size);
      }
      expect(longest).toBeLessThan(6 * Math.sqrt(countOf(triangles)));
    }
  });

  it('are shortest with the tuned gates, of twelve choices that all differ', () => {
    const small = randomHull(1000);
    const others = CODECS.filter((codec) => codec.includes('gate'));
    const sizes = ['cut-border-fixed', ...others].map((codec) => roundTrip(codec, small).bits);
    expect(new Set(sizes).size).toBe(12);
    expect(Math.min(...sizes)).toBe(sizes[0]);
  });

  it('send most edges of a border as connects, and so in fewer bits', () => {
    const triangles = band(40);
    expect(countExplicitBorders(surface(triangles)) / 80).toBeLessThan(0.19);
    const bitsIn = (name) => roundTrip(`cut-border-${name}`, triangles).bits;
    expect(bitsIn('fixed') - bitsIn('borders')).toBeGreaterThan(80);
  });

  it('name a pinched vertex in place only if asked to', () => {
    // Triangles that meet only in corners: the later ones start with one, two and three known.
    // prettier-ignore
    const triangles = [[0, 1, 2], [0, 3, 4], [1, 3, 5], [2, 4, 5]];
    const [cut, whole] = ['conditional', 'pinches'].map((name) =>
      roundTrip(`cut-border-${name}`, triangles),
    );
    expect(whole.decoded).toEqual(cut.decoded);
    expect(whole.bytes).not.toEqual(cut.bytes);
  });
});
