import { describe, expect, it } from 'vitest';
import { isHeapWalledIn } from '../dist/memory/allocator.js';

const maps = (...lines) => ['0565d000-05689000 rw-p 00000000 00:00 0 ', ...lines, ''].join('\n');
const HEAP = '09168000-09380000 rw-p 00000000 00:00 0       [heap]';

describe('a heap that cannot grow', () => {
  it('has a mapping right above it', () => {
    expect(isHeapWalledIn(maps(HEAP, '09380000-09382000 rw-p 00000000 00:00 0 '))).toBe(true);
  });

  it('is not one with room above it', () => {
    expect(isHeapWalledIn(maps(HEAP, '2e7c79c0000-2e7c7a00000 rw-p 00000000 00:00 0 '))).toBe(
      false,
    );
  });

  it('is judged by its last part', () => {
    const second = '09380000-09400000 rw-p 00000000 00:00 0       [heap]';
    expect(isHeapWalledIn(maps(HEAP, second, 'f4e40000-f4e80000 rw-p 0 00:00 0 '))).toBe(false);
    expect(isHeapWalledIn(maps(HEAP, second, '09400000-09402000 rw-p 0 00:00 0 '))).toBe(true);
  });

  it('is not found on a system without such a list', () => {
    expect(isHeapWalledIn('')).toBe(false);
  });
});
