import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { readJob } from '../../../src/formats/read/index.js';
import { refusal, saved } from './files.js';

const read = (content, options = {}) => readJob(saved(content, 'job.json'), options);
const withPiece = (fields) => `{"sheets": [{"length": 10, "width": 10}],\n"pieces": [\n{${fields}}]}`;
const JOB = withPiece('"id": "a:\\"[", "length": 3, "width": 2');

it('reads a byte-order mark, CRLF and UTF-16 like a clean file', async () => {
  const marked = `\ufeff${JOB.replaceAll('\n', '\r\n')}`;
  expect(await read(marked)).toEqual(JSON.parse(JOB));
  expect(await read(Buffer.from(marked, 'utf16le'))).toEqual(JSON.parse(JOB));
});

it.each([
  [withPiece('"length": 3 "width": 2'), /^job.json: line 3, column 14: broken JSON: comma expected/],
  [withPiece('"lenght": 3, "width": 2'), /line 3, column 12: pieces\[0\].lenght: unknown key.*"length"/],
  [withPiece('"length": 0, "width": 2'), /line 3, column 12: pieces\[0\].length: must be more than 0/],
  [withPiece('"length": -3, "width": 2'), /must be more than 0, not -3/],
  [withPiece('"length": "3", "width": 2'), /must be a number, not "3"/],
  [withPiece('"length": 3'), /line 3, column 1: pieces\[0\].width: is missing/],
  [withPiece('"length": 3, "width": 2, "min": 3, "max": 2'), /line 3.*3 is above max 2/],
  [withPiece('"length": 3, "width": 2, "length": 4'), /line 3, column 27: "length" is given twice/],
  [' \n', /^job.json: the file is empty/],
  [Uint8Array.of(0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0), /binary file/],
  [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0), /old .xls workbook/],
])('names the place and cause of a fault (%#)', async (content, message) => {
  expect(await refusal(read(content))).toMatch(message);
});

it('refuses a missing file and a folder', async () => {
  expect(await refusal(readJob('nowhere.json'))).toBe('nowhere.json: no such file or folder');
  expect(await refusal(readJob(dirname(saved(JOB))))).toMatch(/is a folder/);
});

it('lets options override the job', async () => {
  const job = await read(JOB, { sheet: ['20x10x3', '5×5'], kerf: '1/8', trim: 1, cuts: 'guillotine', stages: 2 });
  expect(job).toMatchObject({ kerf: 0.125, stages: 2, sheets: [{ length: 20, count: 3, trim: 1 }, { count: 1 }] });
});

it.each([
  [{ sheet: ['2440'] }, /--sheet "2440": must be LxW/],
  [{ sheet: ['2,440x1,220'] }, /decimals or thousands/],
  [{ cuts: 'guillotine', minStrip: '1=1,200' }, /--min-strip .*decimals or thousands/],
  [{ cuts: 'guillotine', minWaste: '1,200' }, /--min-waste .*decimals or thousands/],
  [{ kerf: '-1' }, /--kerf "-1"/],
  [{ stages: 2 }, /add --cuts guillotine/],
  [{ sheet: ['96x48'], kerf: '3mm' }, /give --unit/],
  [{ format: 'dwg' }, /unknown format "dwg"/],
])('refuses the options %j', async (options, message) => {
  expect(await refusal(read(JOB, options))).toMatch(message);
});
