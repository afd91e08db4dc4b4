import { defineCommand, values } from '@meshpipe/cli';
import { describe, expect, test } from 'vitest';
import { parseChain } from '../dist/line/chain.js';

const declare = (name, rest) => defineCommand({ name, product: 'mesh', options: {}, ...rest });
const commands = [
  declare('cut', {
    subject: 'Edit',
    options: {
      box: { value: values.numbers('x', 'y') },
      keepAll: {},
      mode: { value: values.oneOf('inside', 'outside') },
    },
  }),
  declare('make', {
    inputs: [],
    options: {
      shape: { value: values.oneOf('ball'), positional: true },
      cells: { value: values.count, demandOption: true },
    },
  }),
  declare('join', { inputs: ['inputs..'] }),
  declare('compare', { product: 'report', inputs: ['a', 'b'] }),
  declare('draw', { product: 'file', formats: ['png'] }),
];
const program = { name: 'tool', apps: [() => ({ commands })] };
const parse = (line) => parseChain(program, line.split(' '));

test.each([
  ['cut', { inputs: ['-'], own: {} }],
  ['cut 007 --box -1,-2e3', { inputs: ['007'], own: { box: [-1, -2000] } }],
  ['cut --box=-1,.5 --keep-all a', { inputs: ['a'], own: { box: [-1, 0.5], keepAll: true } }],
  ['cut --keep-all true', { inputs: ['true'], own: { keepAll: true } }],
  ['cut -o - --no-weld -', { inputs: ['-'], common: { output: '-', weld: false } }],
  ['cut -o 1e3 -- --odd', { inputs: ['--odd'], common: { output: '1e3' } }],
  ['make Ball --cells 1.1k', { inputs: [], own: { shape: 'ball', cells: 1100 } }],
  ['join a - b', { inputs: ['a', '-', 'b'] }],
  ['compare a', { inputs: ['a', '-'] }],
])('reads "%s"', async (line, expected) => {
  expect((await parse(line)).steps[0]).toMatchObject(expected);
});

test('a chain shares its process options, and not the others', async () => {
  const { steps, settings } = await parse('cut --threads 3 --chunk-size 300 + cut -q --memory 1G');
  expect(settings).toEqual({ threads: 3, quiet: true, memory: 2 ** 30 });
  expect(steps.map(({ common }) => common.chunkSize)).toEqual([300, undefined]);
});

test.each([
  ['ctu', 'did you mean cut?'],
  ['polish', 'tool --help lists them'],
  ['--quiet cut', 'the command comes before --quiet'],
  ['cut --bxo 1,2', 'did you mean --box?'],
  ['cut -box 1,2', 'did you mean --box?'],
  ['cut --keepAll', 'did you mean --keep-all?'],
  ['cut --json', 'did you mean --report?'],
  ['cut --no-box', 'no option --no-box'],
  ['cut --box', '--box needs 2 numbers'],
  ['cut --box -o a', '--box needs 2 numbers'],
  ['cut --box 1,2,3', '--box must be 2 numbers with commas between them (x,y), not "1,2,3"'],
  ['cut --box 1,', '--box must be'],
  ['cut --keep-all=no', '--keep-all takes no value'],
  ['cut --mode insde', 'did you mean inside?'],
  ['cut -o a --output b', '--output is given more than once'],
  ['cut a b', 'put -o before it'],
  ['cut --report -', '--report needs the name of a file'],
  ['cut a --report ./a', '--report would overwrite ./a'],
  ['cut --report a + cut -o a', '--report would overwrite a'],
  ['cut --report a + cut --report a', '--report would overwrite a'],
  ['make --cells 1', 'the shape is missing'],
  ['make ball', '--cells is missing'],
  ['compare', 'needs 2 inputs'],
  ['compare -', 'only one input'],
  ['compare a b --to ply', 'only with -o'],
  ['cut +', 'a command on each side'],
  ['cut + cut a', 'would not read the mesh from before the +'],
  ['cut + make ball --cells 1', 'put it first'],
  ['cut -o a + cut', '--output belongs on the last command'],
  ['cut --ascii + cut', '--ascii belongs on the last command'],
  ['draw + cut', 'must be last'],
  ['cut --threads 1 + cut --threads 2', 'one --threads'],
])('refuses "%s"', async (line, message) => {
  const expected = { kind: 'usage', message: expect.stringContaining(message) };
  await expect(parse(line)).rejects.toMatchObject(expected);
});

describe.each([
  ['count', { '1e6': 1e6, '10M': 1e7, '2.5k': 2500, 0: 0 }, ['1.5', '-1', '0x10', '', 'M', '1e99']],
  ['byteSize', { '512M': 2 ** 29, '1.5g': 1.5 * 2 ** 30, '2GiB': 2 ** 31 }, ['lots', '-1G', 'B']],
  ['share', { 0.25: 0.25, '7%': 0.07 }, ['%', 'half']],
  ['length', { '1e-3': 0.001, '0.1%': '0.1%' }, ['-1', '1mm', 'Infinity', '1e999']],
])('a %s', (kind, good, bad) => {
  test.each(Object.entries(good))('reads %s', (text, value) => {
    expect(values[kind].parse(text)).toBe(value);
  });
  test.each(bad)('is not "%s"', (text) => expect(values[kind].parse(text)).toBeUndefined());
});
