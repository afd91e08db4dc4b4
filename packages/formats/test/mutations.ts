import { MeshpipeError, validateMesh } from '@meshpipe/core';
import fc from 'fast-check';
import { expect } from 'vitest';
import { lenient, parse } from './support.js';

const mutations = {
  cut: (bytes, at) => bytes.subarray(0, at),
  flip: (bytes, at, n) => bytes.map((byte, i) => (i === at ? byte ^ (1 << (n % 8)) : byte)),
  drop: (bytes, at, n) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + (n % 9))]),
  fill: (bytes, at) => Buffer.from(bytes).fill(0xff, at, Math.min(bytes.length, at + 4)),
  inflate(bytes, at, n) {
    const count = [255, 2 ** 31, 2 ** 32, 2 ** 40, 1e30, -1][n % 6];
    const rest = bytes.toString('latin1', at).replace(/\d+/, count);
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(rest, 'latin1')]);
  },
};
const edit = fc.tuple(fc.constantFrom(...Object.values(mutations)), fc.noBias(fc.nat()), fc.nat());

/** Damages a file in seeded ways. Each copy must give a sound mesh or a one-line refusal. */
export function expectCleanEnds(whole, from, read = parse) {
  return fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
      const bytes = edits.reduce(
        (last, [mutate, at, n]) => mutate(last, at % (last.length || 1), n),
        whole,
      );
      const result = await read(bytes, { ...lenient, from }).catch((error) => error);
      if (!(result instanceof Error)) return validateMesh(result);
      if (!(result instanceof MeshpipeError)) throw result;
      expect(result.kind).toBe('input');
      expect(result.message).toMatch(/^(the input|\S+): \P{Cc}{10,300}$/u);
    }),
    { numRuns: Number(process.env.MUTATIONS ?? 60) },
  );
}
