import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterAll, expect } from 'vitest';
import { readVolume } from '@meshpipe/formats/stream';
import { collect } from '../support/streams.js';
import { testWith } from './others.js';

const folder = mkdtempSync(join(tmpdir(), 'meshpipe-volumes-'));
afterAll(() => rmSync(folder, { recursive: true }));

const WRITE = `
from vtkmodules.vtkCommonCore import vtkShortArray
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOLegacy import vtkStructuredPointsWriter
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter
image = vtkImageData()
image.SetExtent(2, 5, 0, 2, 0, 2); image.SetOrigin(1, 2, 3); image.SetSpacing(0.5, 1, 2)
def array(name, size, rows, factor):
    a = vtkShortArray(); a.SetName(name); a.SetNumberOfComponents(size)
    for i in range(size * rows): a.InsertNextValue(factor * i)
    return a
image.GetPointData().SetVectors(array('flow', 3, 36, 1))
image.GetPointData().AddArray(array('density', 1, 36, -7))
image.GetCellData().SetScalars(array('stone', 1, 12, 3))
def save(writer, name):
    writer.SetInputData(image); writer.SetFileName(name); writer.Write()
for kind in (1, 2):
    w = vtkStructuredPointsWriter(); w.SetFileType(kind); save(w, f'{kind}.vtk')
for mode, encoded, zipped in ((0, 0, 0), (1, 0, 0), (1, 0, 1), (2, 0, 0), (2, 0, 1), (2, 1, 1)):
    w = vtkXMLImageDataWriter(); w.SetDataMode(mode); w.SetEncodeAppendedData(encoded)
    w.SetCompressorType(zipped); save(w, f'{mode}{encoded}{zipped}.vti')
`;

async function volumeIn(input, array) {
  const parts = await collect(readVolume(input, { array }));
  return { ...parts[0], values: parts.flatMap(({ values }) => [...values]) };
}

const multiples = (length, factor) => Array.from({ length }, (_, i) => factor * i + 0);

testWith('vtk')('a volume reads the same from each form that VTK writes', async () => {
  execFileSync('/usr/bin/python3', ['-c', WRITE], { cwd: folder });
  const paths = readdirSync(folder).map((name) => join(folder, name));
  expect(paths).toHaveLength(8);
  const spacing = [0.5, 1, 2];
  for (const path of paths) {
    const onPoints = { size: [4, 3, 3], origin: [2, 2, 3], spacing, values: multiples(36, -7) };
    const onCells = { size: [3, 2, 2], origin: [2.25, 2.5, 4], spacing, values: multiples(12, 3) };
    expect(await volumeIn(path, 'density'), path).toEqual(onPoints);
    expect(await volumeIn(path, 'stone'), path).toEqual(onCells);
    await expect(volumeIn(path, 'flow')).rejects.toThrow(/named "flow"; it has .*"density"/);
  }
  const cut = readFileSync(join(folder, '2.vtk')).subarray(0, -20);
  await expect(volumeIn(Readable.from([cut]), 'density')).rejects.toThrow(/cut short/);
});
