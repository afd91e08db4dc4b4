import { expect, test } from 'vitest';
import { formatDuration, formatRounded } from '../dist/terminal/figures.js';
import { ProgressMeter } from '../dist/terminal/progress.js';
import { formatLine, formatTable } from '../dist/terminal/report.js';

test('rounding carries into the next unit', () => {
  expect([12, 999.7, 13_942_624].map(formatRounded)).toEqual(['12', '1.00k', '13.9M']);
  expect([9.96, 59.7, 3700].map(formatDuration)).toEqual(['10 s', '1 min 0 s', '1 h 1 min']);
});

test('a table nests, aligns and keeps text from a file harmless', () => {
  const report = {
    inputCells: 1234567,
    bounds: { min: [0, -1 / 3] },
    attributes: [{ name: 'a\x1b[2J', size: 3 }],
    holes: [],
    isClosed: true,
  };
  expect(formatTable(report).split('\n')).toEqual([
    'input cells  1,234,567',
    'bounds',
    '  min        0  -0.3333333',
    'attributes   name a\\x1b[2J, size 3',
    'holes        none',
    'is closed    yes',
    '',
  ]);
  expect(formatLine({ cellsAfter: 5, unset: undefined })).toBe('cells after 5');
});

const reading = (done) => ({ phase: 'reading', unit: 'bytes', done, total: 8e6 });

test('progress tells phase, share, rate and time left, and fits the terminal', () => {
  const meter = new ProgressMeter();
  meter.update('weld', reading(0), 10);
  meter.update('weld', reading(2e6), 12);
  expect(meter.line(80)).toBe('weld: reading  [#####---------------]  25%  1.00MB/s  6.0 s left');
  expect(meter.line(30)).toBe('weld: reading  25%  1.00MB/s ');
});

test('of overlapping phases, one that knows its end is shown while it lasts', () => {
  const meter = new ProgressMeter();
  const measuring = { phase: 'measuring', unit: 'cells', done: 5 };
  meter.update('weld', reading(1e6), 1);
  meter.update('info', measuring, 1.1);
  expect(meter.line(80)).toMatch(/^weld: reading/);
  meter.update('weld', reading(8e6), 1.2);
  meter.update('info', measuring, 1.3);
  expect(meter.line(80)).toBe('info: measuring  5 cells');
});
