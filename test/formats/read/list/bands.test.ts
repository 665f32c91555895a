import { describe, expect, it } from 'vitest';
import { materialsOf, notesOf, piecesOf, read, refusal, saved, sheetXml, xlsx } from '../files.js';

const first = async (list, options = {}) => (await read(list, options)).pieces[0];
const FINISHED = { finishedSizes: true };
const door = (headers, cells, size = '716,597') => `Part,Length,Width,Qty,${headers}\nDoor,${size},1,${cells}`;

describe('edge bands', () => {
  it.each([
    'Edge L1,Edge L2,Edge W1,Edge W2',
    'L1,L2,W1,W2',
    'Edge Length 1,Edge Length 2,Edge Width 1,Edge Width 2',
    'Edging Length 1,Edging Length 2,Edging Width 1,Edging Width 2',
    'Kantenband Länge 1,Kantenband Länge 2,Kantenband Breite 1,Kantenband Breite 2',
    'Chant Longueur 1,Chant Longueur 2,Chant Largeur 1,Chant Largeur 2',
    'Top band,Bottom band,Left band,Right band',
    'Kante vorne,Kante hinten,Kante links,Kante rechts',
    'EdgeL1,EdgeL2,EdgeW1,EdgeW2',
  ])('are read from %s', async (headers) => {
    expect(await first(door(headers, '2,0.5,,1'), FINISHED)).toEqual({
      id: 'Door',
      length: 715,
      width: 594.5,
      max: 1,
      edges: { length1: { thickness: 2 }, length2: { thickness: 0.5 }, width2: { thickness: 1 } },
    });
  });

  it('has the top along the width in a list for CutList Optimizer', async () => {
    const { edges } = await first(door('Enabled,Top band,Left band', 'true,Oak,Ash'));
    expect(edges).toEqual({ width1: { name: 'Oak' }, length1: { name: 'Ash' } });
  });

  it.each([
    ['Birch tape (1 mm x 22 mm)', 1],
    ['"ABS (0,1 cm x 2,3 cm)"', 1],
    ['2mm PVC', 2],
    ['ABS 22x0.8', 0.8],
    ['"W1000 0,4"', 0.4],
    ['Oak tape 22mm', undefined],
    ['8685', undefined],
  ])('finds the thickness in %s', async (cell, thickness) => {
    expect((await first(door('Edge L1', cell))).edges).toEqual({
      length1: { name: cell.replaceAll('"', ''), thickness },
    });
  });

  it('takes marks and counts, with the band of other columns or of a flag', async () => {
    const band = { name: 'ABS', thickness: 2 };
    const marked = door('Edge L1,Edge W1,Edge material,Edge thickness', 'x,no,ABS,2');
    expect((await first(marked)).edges).toEqual({ length1: band });
    expect(await piecesOf(door('Banding', '1W-2L'), { ...FINISHED, bandThickness: '1mm' })).toBe('Door 715×595×1');
    expect((await first(door('L1,W1', '1,0'))).edges).toEqual({ length1: {} });
    expect((await first(door('L1,W1', '300,200'))).edges).toBeUndefined();
  });

  it('converts a band to the unit of the list, and follows a piece that is turned for its grain', async () => {
    const inches = { ...FINISHED, unit: 'in', sheet: '96x48' } as const;
    expect(await piecesOf(door('Edge L1,Edge W1', '1mm,1/32', '30,20'), inches)).toBe('Door 29.96875×19.961×1');
    const turned = await first(door('Grain,Edge L1', 'width,2'), FINISHED);
    expect(turned).toMatchObject({ length: 595, width: 716, edges: { width1: { thickness: 2 } } });
  });

  it('warns without the flag, and takes nothing off sizes that are those to cut', async () => {
    expect(await piecesOf(door('Edge L1', '2'))).toBe('Door 716×597×1');
    expect(await notesOf(door('Edge L1', '2'))).toContain('--finished-sizes takes those off');
    const raw = 'Length - raw,Width - raw,Length,Width,Edge Length 1\n716,595,716,597,2';
    expect(await piecesOf(raw, FINISHED)).toBe('716×595×1');
  });

  it.each([
    [
      door('Edge L1,Edge L2', '2,2', '716,4'),
      FINISHED,
      /line 2, column 5: the edge band .* of "Door" .* nothing of the width 4/,
    ],
    [door('Edge W1', '800'), FINISHED, /line 2, column 5: .* is 800 thick/],
    [door('Edge L1', 'ABS'), FINISHED, /line 2, column 5: .* no thickness; .* --band-thickness/],
    [door('Edge L1', '2', '30in,20in'), { ...FINISHED, sheet: '96x48' }, /line 2.* no thickness/],
    [door('Edge L1', '2mm', '30,20'), FINISHED, /needs --unit/],
    [door('Edge L1', '-2'), FINISHED, /line 2, column 5: .* must not be negative/],
    [door('Edges', 'front'), FINISHED, /line 1, column 5: "Edges" does not tell/],
    ['{"sheets":[],"pieces":[]}', FINISHED, /--finished-sizes is for part lists/],
  ])('refuses what would give a wrong size (%#)', async (list, options, message) => {
    expect(await refusal(read(list, options))).toMatch(message);
  });

  it('never stand in the way of sizes that are cut as listed', async () => {
    expect(await piecesOf(door('Edge L1,Edge L2', '2,2', '30,3'))).toMatch(/ 30×3×/);
    expect((await read(door('Edge L1', '-2'))).pieces[0].edges).toEqual({ length1: { name: '-2' } });
  });
});

describe('other columns', () => {
  const LIST = 'Cabinet,Part,Length,Width,Qty,Order no.,Area,Spare field,Stack\nB2,Side,720,560,2,0042,0.4,0,A';

  it('become notes, unless they repeat the size or say nothing', async () => {
    expect(await first(LIST)).toMatchObject({ stack: 'A' });
    expect((await first(LIST)).notes).toEqual({ Cabinet: 'B2', 'Order no.': '0042' });
    expect(await notesOf(LIST)).toContain('notes: "Cabinet", "Order no."; not used: "Area", "Spare field"');
    expect((await first(LIST, { cuts: 'free' })).notes?.Stack).toBe('A');
    expect((await first('Unit,Part,L,W\nSink,Side,720,560')).notes).toEqual({ Unit: 'Sink' });
  });

  it('can be picked', async () => {
    expect((await first(LIST, { column: 'notes=area' })).notes).toEqual({ Area: '0.4' });
    expect((await first(LIST, { column: 'notes=' })).notes).toBeUndefined();
    expect(await refusal(read(LIST, { column: 'notes=Room' }))).toMatch(/no column "Room"/);
  });
});

it('keeps a thickness as it is typed, and still knows it in another form', async () => {
  const inches = { sheet: '96x48' };
  const list = 'L,W,Material,Thickness\n30",9",Ply,23/32"\n30",9",Ply,0.71875\n30",9",Birch,18mm\n30",9",MDF 3/4,¾';
  expect(await materialsOf(list, inches)).toBe('Ply 23/32; Ply 23/32; Birch 18 mm; MDF 3/4');
  const sheets = saved('L,W,Material,Thickness\n2440,1220,Ply,19.05', 'stock.csv');
  const job = await read('L (mm),W (mm),Material,Thickness\n600,400,Ply,3/4"', { sheet: [], sheets });
  expect(job.sheets[0].material).toBe('Ply 3/4"');
  const styles = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="13"/></cellXfs></styleSheet>';
  const Parts = sheetXml([
    ['L', 'W', 'Thickness'],
    [30, 9, '<c s="1"><v>0.71875</v></c>'],
  ]);
  expect(await materialsOf(xlsx({ Parts }, { styles }), inches)).toBe('thickness 23/32');
});
