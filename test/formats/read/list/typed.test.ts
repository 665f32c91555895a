import { expect, it } from 'vitest';
import { notesOf, piecesOf, read, refusal } from '../files.js';

it.each([
  'Door 600 x 400 x 2',
  'Door: 600×400 (2)',
  '- Door, 600mm x 400mm, qty 2',
  '3. Door 60 x 40 cm 2 pcs',
  '600*400*2 Door',
  '600x400 x2 Door # painted',
  '2 @ 600 x 400 Door',
  '2 off 600 by 400 Door',
  '2x 600x400 Door',
  '2 x Door 600 x 400',
  '2 Door 600x400',
  'Door 600x400 - 2',
  'Door\u00a0600\u00a0x\u00a0400\u00a0x\u00a02',
  'Door,600x400,2',
  'Door 600 400 2',
  'Door,600,400,2',
  '600;400;2;Door',
  'Door\t600 mm\t400 mm\t2',
  'Kitchen 2026\nlength x width x count\n\nDoor 600 x 400 x 2\nTotal: 2',
  'Kitchen, sheets of 2440 x 1220:\nDoor 600 x 400 x 2',
  'Sizes in cm\nDoor 60 x 40 x 2',
])('reads %j', async (text) => {
  expect(await piecesOf(text, { unit: 'mm' })).toBe('Door 600×400×2');
});

it.each([
  ['Shelf 2 600x400', 'Shelf 2 600×400×1'],
  ['Box 600x400', 'Box 600×400×1'],
  ['600x 400x 2', '600×400×2'],
  ['24x 12x 2', '24×12×2'],
  ['600,5 x 400,25 x 2', '600.5×400.25×2'],
  ['600,5 400 2', '600.5×400×2'],
  ['600 400 2\n500 300 1', '600×400×2; 500×300×1'],
  ['4 @ 23 1/2 x 11-1/4', '23.5×11.25×4'],
  [`2' 6" x 3½" x 4`, '30×3.5×4'],
  ['1\u00a0200 x 400 x 2', '1200×400×2'],
  ['Qty x Length x Width\n2 x 600 x 400', '600×400×2'],
])('reads %j as %s', async (text, pieces) => {
  expect(await piecesOf(text, { sheet: ['96x48'] })).toBe(pieces);
});

it('takes a third size for the thickness where it has a unit or a count stands beside it', async () => {
  const { pieces } = await read('600 x 400 x 18mm\n600 x 400 x 12 x 3\n2 @ 600 x 400 x 9');
  expect(pieces.map(({ material, max }) => `${material}: ${max}`)).toEqual([
    'thickness 18: 1',
    'thickness 12: 3',
    'thickness 9: 2',
  ]);
});

it.each([
  ['2 x 600 x 400', /count first or last/],
  ['600 x 400\n500 x', /line 2: "500 x" is not a piece/],
  ['600 x 400 x two', /is not one piece/],
  ['600 x 400, 500 x 300', /is not one piece/],
  ['600 x 400 x 2.5', /whole number/],
  ['-600 x 400', /negative/],
  ['600,400,18,2', /more numbers than/],
  ['1 Side 600x400\n2 Top 500x400', /count copies or number the lines/],
  ['1 200 x 400', /count or with thousands/],
  ['Sheet: 2440 x 1220\n600 x 400', /seems to be the sheet/],
  ['Dear Sir', /holds no parts/],
])('refuses %j', async (text, message) => {
  expect(await refusal(read(text))).toMatch(message);
});

it.each([
  ['# Panels (width height qty)\n600 400 2', '600×400×2'],
  ['# length width\n600 400 2', '600×400×2'],
  ['# Panels, length, width\n600, 400, 2', '600×400×2'],
  ['// qty width length\n2 400 600', '600×400×2'],
  ['# length width thickness qty\n600 400 18 2', '600×400×2'],
  ['Sizes are L x W x T\nSide 600 x 400 x 18\nTop 500 x 400 x 18', 'Side 600×400×1; Top 500×400×1'],
  ['# length x width x count\n600 x 400 x 18\n500 x 400 x 18', '600×400×18; 500×400×18'],
  ['Side (2) 3/4" x 28" x 11"', 'Side 28×11×2'],
  ['Side (2) 12"W x 30"L', 'Side 30×12×2'],
  ['Side L600 x W400 x T18', 'Side 600×400×1'],
  ['Hardware:\n- glue\n- 4 bolts 8 x 60\nPanels:\n- Top 900 x 400\n- 20 screws 4 x 30', 'Top 900×400×1'],
  ['Note: length width in mm\n60 40 2', '60×40×2'],
  ['Panels length width\n600 400 2', '600×400×2'],
  ['Side 30 x 12\n3 - 1x3 @ 28" rails', 'Side 30×12×1'],
  ['Side 28 x 11 x 3/4', 'Side 28×11×1'],
  ['- [ ] **Side**: 600 × 400 (*2*)', 'Side 600×400×2'],
  ['Side 600 x 400\n   drill the top at 32 mm', 'Side 600×400×1'],
  [
    `# Bench\n\nThe bench is about 900 x 400 and seats 2 people.\nOverall: 900 x 400 x 450\n\n## Materials\n\n- 1 sheet 2440 x 1220\n- 2 tins of oil\n
## Cut list\n\n- Top 900 x 400\n\n## Hardware\n\n- 20 screws 4 x 30\n\n## Steps\n\n1. Glue the 2 legs under the top`,
    'Top 900×400×1',
  ],
  ['| Finish | Tins |\n|---|---|\n| Oil | 2 |\n\n- Top 900 x 400', 'Top 900×400×1'],
])('reads %j as %s', async (text, pieces) => {
  expect(await piecesOf(text, { sheet: ['96x48'] })).toBe(pieces);
});

it.each([
  ['720 x 560 x 18 x 2\n700 x 500 x 18', /line 2: the third number may be a thickness, as in line 1/],
  ['3/4 x 11 x 28', /thickness first/],
  ['I have 2 sheets 2440 x 1220\n600 x 400', /seems to be the sheet/],
  ['The bench is about 900 x 400 and seats two.\nTop 900 x 400', /may be a sentence/],
  ['Top 900 x 400\nSide 600', /line 2: "Side 600" is not a piece/],
  ['Top 900 x 400\nOak side 600', /line 2: "Oak side 600" is not a piece/],
])('refuses %j', async (text, message) => {
  expect(await refusal(read(text))).toMatch(message);
});

it.each([
  [
    '720 x 560 x 18\n564 x 560 x 18\n700 x 590 x 6',
    '720×560×18; 564×560×18; 700×590×6',
    '720×560×1; 564×560×1; 700×590×1',
  ],
  ['25 x 600 x 400', '25×600×400', '400×600×1'],
  ['0.75 x 11 x 28', '0.75×11×28', '28×11×1'],
])('takes the counts of %j, with a warning whose advice gives the other reading', async (text, counted, advised) => {
  expect(await piecesOf(text)).toBe(counted);
  const [, advice] = /line 1: the third number is read as the count; .*"(# .*)"/.exec(await notesOf(text))!;
  expect(await piecesOf(`${advice}\n${text}`)).toBe(advised);
});

it('reads third numbers as counts where one is no thickness', async () => {
  expect(await piecesOf('600 400 25\n500 300 25\n200 100 40')).toBe('600×400×25; 500×300×25; 200×100×40');
});

it('passes over a sentence about the sides', async () => {
  expect(await piecesOf('width and height are finished sizes\n600 400 2\n500 300 1')).toBe('600×400×2; 500×300×1');
});
