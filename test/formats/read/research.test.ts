import { describe, expect, it } from 'vitest';
import { readJob, readJobs } from '../../../src/formats/read/index.js';
import { withoutCompanions } from '../../../src/formats/read/research/table.js';
import { refusal, saved } from './files.js';

const read = (text, options = {}) => readJob(saved(text, 'job.txt'), options);
const NGCUT = '2\n1\n10 20\n3 7 1 2 35\n1\n30 40\n8 2 0 3 40\n';

it.each([
  ['ngcut', '1\n1\n10 20\n3 7 1 2 35', 'free', { value: 35, min: 1, max: 2 }],
  ['gcut', '1\n10 20\n3 7 35', 'guillotine', { value: 35, max: null }],
  ['cgcut', '1\n10 20\n3 7 2 35', 'guillotine', { value: 35, max: 2 }],
  ['atp', '10 20\n1\n3 7 2', 'guillotine', { max: 2 }],
  ['atp with a head on one line', '10 20 2\n3 7 2\n4 4 1', 'guillotine', { max: 2 }],
  ['cw', '10 20\n1\n3 7 35 2', 'guillotine', { value: 35, max: 2 }],
  ['2kp', 'dim, 10, 20\nrect, 0, 3, 7, 35, 2', 'free', { value: 35, max: 2 }],
])('detects %s, also with stray blank lines, tabs and CRLF', async (_, text, cuts, piece) => {
  const job = await read(text);
  expect(job).toMatchObject({ cuts, sheets: [{ length: 10, width: 20 }] });
  expect(job.pieces[0]).toEqual({ length: 3, width: 7, ...piece });
  expect(await read(`\ufeff\r\n ${text.replaceAll(' ', '\t').replaceAll('\n', ' \r\n\r\n')}`)).toEqual(job);
});

it('picks one of several problems, or gives them all', async () => {
  expect((await read(NGCUT, { problem: 2 })).sheets).toEqual([{ length: 30, width: 40 }]);
  expect(await readJobs(saved(NGCUT))).toHaveLength(2);
  expect(await refusal(read(NGCUT))).toMatch(/holds 2 problems; pick one with --problem/);
  expect(await refusal(read(NGCUT, { problem: 3 }))).toMatch(/there is no --problem 3/);
});

it('asks for --format where a file could be read in two ways', async () => {
  const values = '10 20\n1\n3 7 900';
  expect(await refusal(read(values))).toMatch(/--format atp .* or --format uw/);
  expect((await read(values, { format: 'uw' })).pieces[0]).toMatchObject({ value: 900, max: null });
  const list = '600 400 2\n300 200 1\n250 100 4';
  expect(await refusal(read(list, { sheet: ['2440x1220'] }))).toMatch(/--format atp .* or --format text/);
  expect((await read(list, { sheet: ['2440x1220'], format: 'text' })).pieces).toHaveLength(3);
});

it('takes no part list for a layout that would skip some of it, and finds keywords below empty cells', async () => {
  expect((await read('600 400 1\n300 200 4\nshelf 500 300 2', { sheet: ['2440x1220'] })).pieces).toHaveLength(3);
  expect((await read(',,\ndim, 10, 20\nrect, 0, 3, 7, 35, 2')).pieces).toMatchObject([{ value: 35, max: 2 }]);
});

it.each([
  ['3\n10 20\n3 7 35\n4 4 9', /^job.txt: after line 4: the file ends/],
  ['1\n10 20\n3 7 35\n4 4 9', /line 4: more rows follow/],
  ['2\n10 20\n3 7 35\n0 4 9', /line 4: length must be a number above 0/],
  ['2\n10 20\n3 7 35\n4 -4 9', /line 4: width must be/],
  ['1\n1\n10 20\n3 7 3 2 35', /line 4: min 3 is above max 2/],
  ['10 20 3\n3 7 2\n4 4 1', /the file ends/],
])('refuses %j', async (text, message) => {
  expect(await refusal(read(text))).toMatch(message);
});

const sheet = { length: 10, width: 20 };
const size = { length: 3, width: 7 };
const endless = { ...sheet, count: null };
const numbered = (row) => [1, 2, 3, 4, 5].map((id) => `${id} ${row}`).join('\n');
const BINS = ' 1 PROBLEM CLASS\n 1 N. OF ITEMS\n 1 1 RELATIVE\n 20 10 HBIN,WBIN\n 7 3 H(I),W(I),I=1,...,N\n\n';

it.each([
  ['hopper', '1\n10 20\n3 7', 'value free', sheet, { max: 1 }],
  ['pinto', '10 20\n2\n3 7\n3 7', 'value free', sheet, { max: 1 }],
  ['beng', `5\n10 20\n${numbered('3 7')}`, 'value free', sheet, { id: '1', max: 1 }],
  ['uw', '10 20\n2\n3 7 21\n2 2 4', 'value guillotine', sheet, { value: 21, max: null }],
  ['gcut', '2\n10 20\n3 7 21\n2 2 4', 'value guillotine', sheet, { value: 21, max: null }],
  ['hadchr', '10 20\n1\n3 7 2 350', 'value free', sheet, { value: 350, max: 2 }],
  ['morabito', '1 10 20\n21 3 7 2', 'value guillotine', sheet, { value: 21, max: 2 }],
  ['cw', '10 20\n1\n4\n3 7 35 2\n=====\nBest 70', 'value guillotine', sheet, { value: 35, max: 2 }],
  ['wang', '1 1\n10 20\n3 7 2', 'value guillotine', sheet, { max: 2 }],
  ['cui2008', '1\n10 20\n3 7 2 0 35', 'value guillotine', sheet, { value: 35, max: 2 }],
  ['cui2012', '10 20 1\n3 7 2 1 35', 'value guillotine', sheet, { value: 35, max: 2 }],
  ['2dpacklib', '1\n10 20\n1 3 7 1 2 35', 'value free', sheet, { id: '1', value: 35, min: 1, max: 2 }],
  ['2dpacklib', '1\n10 20\n1 3 7 4 4 0', 'stock free', endless, { id: '1', value: 0, max: 4 }],
  ['2dpacklib-stock', `5\n10 20\n${numbered('3 7 9')}`, 'stock free', endless, { id: '1', max: 9 }],
  ['2bp', BINS + BINS, 'stock free', endless, { max: 1 }],
  ['pisinger', '1 2 1\n10 20 1 9\n5 5 1 3\n0 3 7 1', 'stock free', { ...endless, cost: 9 }, { id: '0', max: 1 }],
  ['ortmann', '1 1\n10 20 4 0 0\n3 7 5 0', 'stock free', { ...sheet, count: 4 }, { max: 1 }],
  ['cintra', '2 1 1 0 0 0\n10 20 9\n3 7 80 0\nname', 'stock guillotine', { ...endless, cost: 9 }, { max: 80 }],
  ['wang-stock', '1 1\n10 20 4\n3 7 8', 'stock guillotine', { ...sheet, count: 4 }, { max: 8 }],
  ['hopper-stock', '1\n10 20 4\n1\n3 7', 'stock free', { ...sheet, count: 4 }, { max: 1 }],
  ['zdf', '1\n20\n0 7 3', 'length free', { length: null, width: 20, cost: 1 }, { id: '0', max: 1 }],
])('tells %s from the numbers, and says what it assumed', async (format, text, terms, first, piece) => {
  const notes: string[] = [];
  const job = await read(text, { problem: 1, onNote: (note) => notes.push(note) });
  expect([`${job.objective ?? 'value'} ${job.cuts}`, job.sheets[0], job.pieces[0]]).toEqual([
    terms,
    first,
    { ...size, ...piece },
  ]);
  expect(notes[0]).toMatch(new RegExp(`^read as ${format}: .* by convention .*--objective.*--cuts.*--rotate`));
  expect(await read(text, { problem: 1, format })).toEqual(job);
});

it.each([
  ['2\n10 20\n3 7 2\n4 4 1', 'gcut', ['lai']],
  ['2\n500 500\n300 200 90\n400 400 75', 'gcut', ['lai']],
  ['3\n10 20\n1 1 1\n2 2 1\n3 3 1', 'gcut', ['beng', 'lai']],
  ['3\n10 20\n30 30 9\n40 40 7\n3 3 1', 'gcut', ['beng', 'lai']],
  ['10 20\n4\n9 19 9\n9 18 9\n8 18 9\n8 17 9', 'atp', ['imahori']],
  ['100 200\n2\n3 7 11 20\n4 4 12 15', 'cw', ['hadchr']],
  ['2\n10 20\n30 7 3 2\n4 3 2 1', 'cgcut', ['morabito']],
])('reads %j as %s, and warns that it may be %s', async (text, format, others) => {
  const warnings: string[] = [];
  const onWarning = (warning) => warnings.push(warning);
  expect(await read(text, { onWarning })).toEqual(await read(text, { format, onWarning }));
  expect(warnings).toEqual([expect.stringContaining(`job.txt: is read as ${format} (rows of`)]);
  expect([...warnings[0].matchAll(/--format ([\w-]+)/g)].map(([, name]) => name)).toEqual(others);
});

it('reads a part list beside --sheet that has the shape of a rare layout, with a warning', async () => {
  const notes: string[] = [];
  const job = await read('600 400 2\n300 200\n250 100', { sheet: '2440x1220', onNote: (note) => notes.push(note) });
  expect(job.pieces.map(({ length, max }) => `${length} ${max}`)).toEqual(['600 2', '300 1', '250 1']);
  expect(notes[0]).toMatch(/is read as a part list; .* --format pinto/);
});

it.each([
  ['2\n10 20\n5 10 2\n5 5 4', ['gcut', 'lai']],
  ['10 20\n2\n3 7 1 35\n4 4 2 20', ['cw', 'hadchr']],
  ['10 20\n2\n3 7\n4 4', ['uu', 'pinto']],
  ['10 20\n3\n9 19 18\n9 18 14\n4 4 1', ['atp', 'uw', 'imahori']],
])('does not guess at %j, and offers only formats that read it', async (text, formats) => {
  const offered = (await refusal(read(text))).matchAll(/--format ([\w-]+)/g);
  expect([...offered].map(([, name]) => name)).toEqual(formats);
  for (const format of formats) expect((await read(text, { format })).pieces.length).toBeGreaterThan(1);
});

it('fits the sheets to the objective that is asked for', async () => {
  const order = await read('10 20\n1\n3 7 900', { objective: 'stock' });
  expect([order.sheets, order.pieces]).toEqual([[endless], [{ ...size, max: 900 }]]);
  const strip = await read('1\n10 20\n3 7', { objective: 'length' });
  expect(strip).toMatchObject({ sheets: [{ length: null, width: 10 }], pieces: [{ length: 7, width: 3 }] });
  expect((await read('1\n10 20\n3 7', { roll: 10 })).pieces).toEqual(strip.pieces);
});

it('reads the JSON of OR-Datasets', async () => {
  const item = { Length: 3, Height: 7, Demand: 1, DemandMax: 2, Value: 35 };
  const file = (...Items) => JSON.stringify({ Objects: [{ Length: 10, Height: 20, Stock: null, Cost: 9 }], Items });
  expect(await read(file(item, { ...item, Demand: 4, DemandMax: null }))).toEqual({
    objective: 'value',
    sheets: [{ ...sheet, cost: 9 }],
    pieces: [
      { ...size, value: 35, min: 1, max: 2 },
      { ...size, value: 35, max: 4 },
    ],
  });
  expect(await read(file(item), { objective: 'stock' })).toMatchObject({ sheets: [endless], pieces: [{ max: 1 }] });
  expect(await refusal(read(file({ ...item, Height: 0 })))).toMatch(
    /line 1, column \d+: Items\[0\].Height: must be more/,
  );
});

/** Saves a set of files under a name of its own, and reads the first. */
let sets = 0;
function readSet(files: Record<string, string>, options = {}) {
  const name = `set${++sets}`;
  const [first] = Object.entries(files).map(([kind, text]) => saved(text, `${name}_${kind}.csv`));
  return readJob(first, options);
}

it('counts a set of files as one', () => {
  const firsts = ['A1_batch.csv', 'a_items.csv', 'b_bins.csv'];
  const others = ['A1_defects.csv', 'global_param.csv', 'a_bins.csv', 'a_parameters.csv'];
  expect(withoutCompanions([...others, ...firsts])).toEqual(firsts);
});

describe('the glass of ROADEF/EURO 2018', () => {
  const batch = 'ITEM_ID;LENGTH_ITEM;WIDTH_ITEM;STACK;SEQUENCE\r\n0;900;300;0;2\r\n1;500;400;1;1\r\n2;700;200;0;1\r\n';
  const defects = 'DEFECT_ID;PLATE_ID;X;Y;WIDTH;HEIGHT\r\n0;1;90.0;85.0;2.0;4.0\r\n';

  it('has the rules, the defects, and each stack in its sequence', async () => {
    const { sheets, pieces, ...rules } = await readSet({ batch, defects });
    const saw = { minStrip: [100, 100], maxStrip: [3500], minWaste: 20, throughDefects: false, trimming: 'one' };
    expect(rules).toMatchObject({ objective: 'length', stages: 3, firstCut: 'across', rotate: true, saw });
    expect(pieces.map(({ id, length, stack }) => `${id} ${length} ${stack}`)).toEqual([
      '2 700 0',
      '1 500 1',
      '0 900 0',
    ]);
    const plate = { length: 6000, width: 3210, cost: 6000 };
    expect([sheets.length, ...sheets.slice(0, 2)]).toEqual([
      100,
      plate,
      { ...plate, defects: [{ x: 90, y: 85, length: 2, width: 4 }] },
    ]);
    expect((await readSet({ batch }, { format: 'roadef' })).sheets[1]).toEqual(plate);
  });

  it.each([
    [{ batch: `${batch}Total;2100;900;1;4`, defects }, /line 5: ITEM_ID must be a whole number/],
    [{ batch: `${batch}3;1.250;100;2;1`, defects }, /line 5: LENGTH_ITEM must be a whole number/],
    [{ batch: `Glass\n${batch}`, defects }, /line 1: must be the header/],
    [{ batch }, /_defects.csv is missing; give --format roadef/],
    [{ batch: `${batch}3;100;100;0;1`, defects }, /_batch.csv: line 5: stack 0 has SEQUENCE 1 twice/],
    [{ batch: `${batch}3;100;100;0`, defects }, /line 5: SEQUENCE must be a whole number/],
    [{ batch, defects: `${defects}1;100;1;1;1;1` }, /_defects.csv: line 3: PLATE_ID must be below 100/],
  ])('refuses a set that is not whole: %#', async (files, message) => {
    expect(await refusal(readSet(files))).toMatch(message);
  });

  it('follows global_param.csv', async () => {
    saved('NAME;VALUE\nnPlates;3\nmax1Cut;3000\n', 'global_param.csv');
    expect(await readSet({ batch, defects })).toMatchObject({ saw: { maxStrip: [3000] }, sheets: { length: 3 } });
  });
});

describe("PackingSolver's sets", () => {
  const [items, bins] = ['ID,WIDTH,HEIGHT,COPIES\n0,3,7,2\n', 'ID,WIDTH,HEIGHT\n0,10,20\n'];

  it('are a knapsack unless they or a flag say otherwise, and a part list beside --sheet', async () => {
    const pieces = [{ id: '0', ...size, max: 2 }];
    expect(await readSet({ items, bins })).toMatchObject({
      objective: 'value',
      cuts: 'free',
      rotate: true,
      sheets: [sheet],
      pieces,
    });
    expect((await readSet({ items, bins }, { objective: 'stock' })).sheets).toEqual([endless]);
    expect(await readSet({ items, bins: `${bins}1,8,8` })).toMatchObject({ objective: 'stock', sheets: [endless, {}] });
    expect(await readSet({ items, bins }, { sheet: '50x50' })).toMatchObject({
      objective: 'stock',
      cuts: 'guillotine',
    });
    for (const options of [{}, { objective: 'length' }]) {
      const roll = await readSet({ items, bins, parameters: 'NAME,VALUE\nobjective,open-dimension-x' }, options);
      expect(roll).toMatchObject({ objective: 'length', sheets: [{ length: null, width: 20 }], pieces });
    }
  });

  it('have every column and parameter that a job can state', async () => {
    const parameters = `NAME,VALUE objective,bin-packing-with-leftovers number_of_stages,3 cut_type,exact min2cut,2
      first_stage_orientation,horizontal maximum_distance_1_cuts,9 minimum_waste_length,1 cut_thickness,1 cut_through_defects,0`;
    expect(
      await readSet({
        items: 'WIDTH,HEIGHT,PROFIT,ORIENTED,STACK_ID\n3,7,35,1,4',
        bins: 'WIDTH,HEIGHT,COST,COPIES,LEFT_TRIM,LEFT_TRIM_TYPE\n10,20,9,5,1,S',
        defects: 'ID,BIN,X,Y,WIDTH,HEIGHT\n0,0,4,5,1,2',
        parameters: parameters.replaceAll(/\s+/g, '\n'),
      }),
    ).toEqual({
      name: `set${sets}`,
      objective: 'length',
      cuts: 'guillotine',
      stages: 3,
      firstCut: 'along',
      kerf: 1,
      rotate: true,
      saw: { minStrip: [null, 2], maxStrip: [9], minWaste: 1, throughDefects: false, trimming: 'none' },
      sheets: [{ ...sheet, cost: 9, count: 5, trim: { left: 1 }, defects: [{ x: 4, y: 5, length: 1, width: 2 }] }],
      pieces: [{ ...size, value: 35, rotate: false, stack: '4' }],
    });
  });

  it.each([
    [{ items: 'WIDTH,HEIGHT,WEIGHT\n3,7,5' }, /_items.csv: line 1: Skerry has no use for the column "WEIGHT"/],
    [{ items: `${items}1,3,5,7,2` }, /line 3: has 5 cells, but the header has 4/],
    [{ bins: 'WIDTH,HEIGHT,COPIES_MIN\n10,20,1' }, /_bins.csv: line 2: COPIES_MIN must be 0/],
    [{ defects: 'BIN,X,Y,WIDTH,HEIGHT\n1,0,0,1,1' }, /_defects.csv: line 2: BIN must be below 1/],
    [{ parameters: 'NAME,VALUE\ncut_type,homogenous' }, /line 2: Skerry has no cut_type "homogenous"/],
    [{ parameters: 'NAME,VALUE\nmaximum_number_2_cuts,1' }, /line 2: Skerry has no rule "maximum_number_2_cuts"/],
    [{ bins: `${bins}1,8,8`, parameters: 'NAME,VALUE\nobjective,BPP' }, /bins of several sizes in their order/],
  ])('are refused with what a job cannot state: %j', async (files, message) => {
    expect(await refusal(readSet({ items, bins, ...files }))).toMatch(message);
  });
});
