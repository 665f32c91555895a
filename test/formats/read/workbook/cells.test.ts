import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { numberFormatOf } from '../../../../src/formats/read/workbook/number-format.js';
import { notesOf, piecesOf, read, refusal, saved, sheetXml, xlsx } from '../files.js';

const HEAD = ['Name', 'Length', 'Width', 'Qty', 'Material', 'Edge'];
const EMPTY = '<c/>';
const LEFT_TO_EXCEL = '<calcPr calcId="124519" fullCalcOnLoad="1"/>';
const book = (rows, parts = {}, after = '') => xlsx({ Parts: sheetXml([HEAD, ...rows], after) }, parts);
const merges = (...ranges) => `<mergeCells>${ranges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells>`;
const formula = (value, type = 'n') => `<c t="${type}"><f>A1</f>${value}</c>`;

it('a number that is shown with leading zeros keeps them in its text', () => {
  expect([7, 1234, 7.5].map(numberFormatOf('000'))).toEqual([{ text: '007', amount: 7 }, 1234, 7.5]);
});

describe('a formula', () => {
  it.each([
    ['no value', formula(''), undefined],
    ['no value, though it is typed as text', formula('', 'str'), undefined],
    ['a 0 that awaits calculation', formula('<v>0</v>'), LEFT_TO_EXCEL],
    ['a 0 in a workbook that tells of no calculation', formula('<v>0</v>'), ''],
    ['an empty text that awaits calculation', formula('<v></v>', 'str'), LEFT_TO_EXCEL],
  ])('with %s is refused in every column that is read', async (_, cell, calculation) => {
    for (const [column, letter] of [...'ABCDE'].entries()) {
      const row = ['Door', 600, 400, 2, 'Oak'].with(column, cell);
      expect(await refusal(read(book([row], { calculation })))).toMatch(
        new RegExp(`row 2, column ${letter}: .* formula with no saved result; .* recalculate`),
      );
    }
    const rows = [
      ['Door', 600, 400, 2, 'Oak', cell],
      ['Total', EMPTY, EMPTY, cell],
    ];
    expect(await piecesOf(book(rows, { calculation }))).toBe('Door 600×400×2');
  });

  it('that awaits calculation is no price of 0', async () => {
    const rows = [
      ['Length', 'Width', 'Price'],
      [2800, 2070, formula('<v>0</v>')],
    ];
    const sheets = saved(xlsx({ Stock: sheetXml(rows) }, { calculation: LEFT_TO_EXCEL }), 'stock.xlsx');
    expect(await refusal(read('600 x 400', { sheet: [], sheets }))).toMatch(/column C: the cost .*is a formula/);
  });

  it('over a range awaits calculation in each of its cells', async () => {
    const first = '<c><f t="array" ref="A2:B2">X</f><v>0</v></c>';
    const sheet = sheetXml([
      ['Remark', 'Qty', 'Length', 'Width'],
      [first, 0, 600, 400],
    ]);
    expect(await refusal(read(xlsx({ sheet }, { calculation: LEFT_TO_EXCEL })))).toMatch(/column B: .* formula/);
  });

  it('that was calculated may give 0 or an empty text', async () => {
    const rows = [
      ['Door', 600, 400, 2, formula('<v></v>', 'str')],
      ['Lid', 6, 4, formula('<v>0</v>')],
    ];
    expect(await piecesOf(book(rows))).toBe('Door 600×400×2');
  });

  it('that may be out of date is noted', async () => {
    const calculation = '<calcPr calcMode="manual" calcOnSave="0"/>';
    expect(await notesOf(book([['Door', 600, 400, 2]], { calculation }))).toMatch(/without recalculating/);
  });
});

it.each(['<c t="e"><v>#N/A</v></c>', '#N/A'])('the error %s is no material', async (cell) => {
  expect(await refusal(read(book([['Door', 600, 400, 2, cell]])))).toMatch(/column E: .* holds the error #N\/A/);
});

it.each([
  '<c t="inlineStr"><v>2</v><is><t>2</t></is></c>',
  '<c t="inlineStr"><is><t>2</t></is><v>0</v></c>',
  '<c t="inlineStr"><v>2</v></c>',
  '<c><v>2</v><is><t>two</t></is></c>',
])('%s is 2', async (cell) => {
  expect(await piecesOf(book([['Door', 600, 400, cell]]))).toBe('Door 600×400×2');
});

describe('a number format', () => {
  const stylesOf = (format) => {
    const code = String(format).replaceAll('"', '&quot;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    const id = typeof format === 'number' ? format : 164;
    return `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${code}"/></numFmts>
      <cellXfs><xf/><xf numFmtId="${id}"/></cellXfs></styleSheet>`;
  };
  const styled = (stored) => `<c s="1"><v>${stored}</v></c>`;
  const shown = (format, stored) =>
    read(book([['Door', styled(stored), styled(stored), 1]], { styles: stylesOf(format) }), { unit: 'mm' });

  it.each([
    ['0.0," m"', 2440, 2440],
    ['0\\.0" cm"', 605, 605],
    ['0"."000" m"', 2440, 2440],
    ['[>=1000]0.0," m";0" cm"', 2440, 2440],
    ['[>=1000]0.0," m";0" cm"', 60, 600],
    ['"L = "0" cm"', 60, 600],
    ['General" cm"', 60, 600],
    ['0.00E+00" m"', 2, 2000],
    ['# ??/16\\"', 10.5, 266.7],
    ['?/?" in"', 10.5, 266.7],
    ['#\\ ##0', 2440, 2440],
    ['#,##0.00 EUR', 2440, 2440],
    ['0" days"', 600.4, 600.4],
    ['G/標準', 600, 600],
    ['[DBNum1][$-804]General', 600, 600],
    [';;;', 600, 600],
    ['"size 1"', 600, 600],
    ...[1, 4, 11, 12, 37, 44, 48, 49].map((id) => [id, 600, 600]),
  ])('%s makes %d a length of %d mm', async (format, stored, length) => {
    expect((await shown(format, stored)).pieces[0].length).toBe(length);
  });

  const BUILT_IN_DATES = [14, 22, 27, 31, 36, 45, 46, 47, 50, 55, 58, 71, 81];
  it.each([...BUILT_IN_DATES, '[$-411]ge.m.d', '[$-404]e', 'm"月"d"日"', 'aaa', '[h]'])(
    '%s is a date',
    async (format) => {
      expect(await refusal(shown(format, 46085))).toMatch(/row 2, column B: the length of "Door" is a date/);
    },
  );

  it.each(['0.0,', '0.0,"k"', '0%', 9, '0\\.0', '#\\.##0" mm"'])('%s leaves the number in doubt', async (format) => {
    expect(await refusal(shown(format, 2400))).toMatch(/holds 2400, but shows .*; format the cell as a plain number/);
  });

  it('of any characters gives a length or a refusal that names the cell', async () => {
    const codes = fc.string({ unit: fc.constantFrom(...'0#?.,;%"\\[]<>=Ee+/ m@_*') });
    const check = async (code) => {
      const outcome = await shown(code, 600).then(
        ({ pieces }) => pieces[0].length,
        ({ message }) => message,
      );
      expect(String(outcome)).toMatch(/^[\d.]+$|row 2, column B/);
    };
    await fc.assert(fc.asyncProperty(codes, check), { seed: 1, numRuns: 60 });
  });

  it('shows a name that became a date, and counts without a header', async () => {
    const styles = stylesOf('d-mmm');
    expect(await piecesOf(book([[styled(46085), 600, 400, 2]], { styles }))).toBe('4-Mar 600×400×2');
    const bare = (format) =>
      xlsx({ Parts: sheetXml([['Door', styled(60), styled(40), 2]]) }, { styles: stylesOf(format) });
    expect(await refusal(read(bare(31)))).toMatch(/row 1, column B: the cell is a date/);
    expect(await piecesOf(bare('0" cm"'), { unit: 'mm' })).toBe('Door 600×400×2');
  });
});

describe('merged cells', () => {
  const DOOR = ['Door', 600, 400, 2, 'Oak', 'front'];
  const below = (cells) => Object.assign(Array(6).fill(EMPTY), cells);
  const ALL = ['A2:A3', 'B2:B3', 'C2:C3', 'D2:D3'];

  it.each([
    ['every cell is merged', below({ 5: 'back' }), ALL],
    ['the covered cells keep values', ['Door', 600, 400, 7, EMPTY, 'back'], ALL],
    ['the quantity is not merged, but empty', below({ 5: 'back' }), ALL.slice(0, 3)],
    ['the sizes are not merged, but empty', below({ 5: 'back' }), ['A2:A3', 'D2:D3']],
  ])('make one part where %s', async (_, second, ranges) => {
    const file = book([DOOR, second], {}, merges(...ranges));
    expect(await piecesOf(file)).toBe('Door 600×400×2');
    expect(await notesOf(file)).toContain('row 3 (merged with the row above)');
  });

  it('make one part without a header too', async () => {
    expect(
      await piecesOf(xlsx({ Parts: sheetXml([['# Hall'], DOOR.slice(0, 4), below({ 5: 'back' })], merges(...ALL)) })),
    ).toBe('Door 600×400×2');
  });

  it('give their size or their quantity to parts that have the other', async () => {
    expect(await piecesOf(book([DOOR, below({ 0: 'Lid', 3: 5 })], {}, merges('B2:B3', 'C2:C3')))).toBe(
      'Door 600×400×2; Lid 600×400×5',
    );
    expect(await piecesOf(book([DOOR, ['Lid', 6, 4]], {}, merges('D2:D1048576')))).toBe('Door 600×400×2; Lid 6×4×2');
  });

  it('are refused where one size and quantity have two names', async () => {
    const file = book([DOOR, ['Lid']], {}, merges(...ALL.slice(1)));
    expect(await refusal(read(file))).toMatch(/row 3, column A: .* of each row or of all; unmerge/);
  });
});

it('names hidden columns, hidden worksheets and struck-out rows', async () => {
  const styles = `<styleSheet><fonts><font><strike val="0"/></font><font><strike/></font></fonts>
    <cellXfs><xf fontId="0"/><xf fontId="1"/></cellXfs></styleSheet>`;
  const struck = (text) => `<r><rPr><strike/></rPr><t>${text}</t></r>`;
  const rows = [
    ['Door', 600, 400, 2],
    ['Lid', '<c s="1"><v>6</v></c>', 4, 1],
    [`<c t="inlineStr"><is>${struck('Leg')}</is></c>`, 7, 5, 1],
    ['Top', 8, 6, `<c t="inlineStr"><is>${struck(2)}<r><t>3</t></r></is></c>`],
  ];
  const columns =
    '<cols><col min="2" max="2" width="0"/><col min="4" max="4" hidden="1"/><col min="9" max="16384" hidden="1"/></cols>';
  const sheet = sheetXml([HEAD, ...rows]).replace('<sheetData>', `${columns}$&`);
  const file = xlsx({ Parts: sheet, '.Old': sheet }, { styles });
  expect(await piecesOf(file)).toBe('Door 600×400×2; Lid 6×4×1; Leg 7×5×1; Top 8×6×3');
  expect((await notesOf(file)).split('\n').filter((note) => /hidden|struck/.test(note))).toEqual([
    'hidden, and not read: worksheet ".Old"',
    'hidden, but read like any other: columns B, D',
    'struck out, but read: rows 3, 4',
    'read without the text that is struck out inside a cell: row 5',
  ]);
});

it('refuses a row that is stored twice', async () => {
  const sheet = sheetXml([HEAD, ['Door', 600, 400, 2], ['Lid', 6, 4, 1]]).replaceAll('<row>', '<row r="1">');
  expect(await refusal(read(xlsx({ sheet })))).toMatch(/has row 1 twice/);
});

it.each([
  ['.xls', Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1)],
  ['.ods', zipSync({ 'META-INF/manifest.xml': strToU8('<a/>') })],
  ['.xlsb', zipSync({ 'xl/workbook.bin': Uint8Array.of(0) })],
])('says how to save an %s file', async (kind, file) => {
  expect(await refusal(read(file))).toMatch(new RegExp(`\\${kind}\\b.*Save As, and save it as .xlsx`));
});
